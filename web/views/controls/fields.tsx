/** The controls of a form. */
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { type Field, type Form, fieldsOf, type Typed, textOf } from "../../forms/form.js";
import { Check, CONTACT_NAMES, Labelled, Options, TextInput } from "./basic.js";

function FieldControl({ field, typed }: { readonly field: Field; readonly typed: Signal<Typed> }): JSX.Element {
  const { label, kind, choices, digits, example, optional } = field;
  const value = textOf(field, typed.value);
  const take = (text: string): void => {
    typed.value = new Map(typed.value).set(field, text);
  };
  if (kind === "flag") return <Check label={label} on={value !== ""} onChange={(on) => take(on ? "on" : "")} />;
  // A browser offers to save a password, but not a one-time code.
  const secret = kind === "pin" && ({ type: "password", autocomplete: "one-time-code" } as const);
  return (
    <Labelled label={label} wide={kind === "text" || kind === "words"}>
      {choices ? (
        <select aria-label={label} value={value} onChange={({ currentTarget }) => take(currentTarget.value)}>
          <Options values={choices} />
        </select>
      ) : (
        <TextInput
          {...secret}
          value={value}
          onText={take}
          inputMode={digits || secret ? "numeric" : "text"}
          list={kind === "station" ? CONTACT_NAMES : undefined}
          placeholder={example}
          aria-required={!optional}
        />
      )}
    </Labelled>
  );
}

export function Fields({ form, typed }: { readonly form: Form; readonly typed: Signal<Typed> }): JSX.Element {
  return (
    <div class="fields">
      {fieldsOf(form).map((field) => (
        <FieldControl key={`${field.label} ${field.kind}`} field={field} typed={typed} />
      ))}
    </div>
  );
}

interface ChooserProps<Kind extends Form> {
  readonly label: string;
  readonly groups: Readonly<Record<string, readonly Kind[]>>;
  readonly chosen: Kind;
  readonly onChoice: (form: Kind) => void;
}

export function FormChooser<Kind extends Form>({ label, groups, chosen, onChoice }: ChooserProps<Kind>): JSX.Element {
  const forms = Object.values(groups).flat();
  return (
    <Labelled label={label} wide>
      <select
        aria-label={label}
        value={chosen.title}
        onChange={({ currentTarget }) => onChoice(forms[currentTarget.selectedIndex])}
      >
        {Object.entries(groups).map(([group, members]) => (
          <optgroup key={group} label={group}>
            <Options values={members.map(({ title }) => title)} />
          </optgroup>
        ))}
      </select>
    </Labelled>
  );
}
