/** The identity calculators. They need nothing of a box, so the page asks the firmware's code directly. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Answer } from "../../../firmware/identity/answer.js";
import { answerMpt } from "../../../firmware/identity/mpt.js";
import { answerP25 } from "../../../firmware/identity/p25.js";
import { answerSitor } from "../../../firmware/identity/sitor.js";
import type { BitField } from "../../../lib/identity/field.js";
import { messageOf } from "../../../lib/input-error.js";
import { lineOf } from "../../box/console-line.js";
import { examplesOf, type Form, type Typed, wordsOf } from "../../forms/form.js";
import { IDENTITY_FORMS } from "../../forms/identities.js";
import { Verdict } from "../controls/basic.js";
import { BitFields } from "../controls/bit-fields.js";
import { Fields, FormChooser } from "../controls/fields.js";

const FAMILIES: Readonly<Record<string, (words: readonly string[]) => Answer>> = {
  p25: answerP25,
  mpt: answerMpt,
  sitor: answerSitor,
};

/** A listing is made as it is read, and may throw then, so this is no component. */
function findings(found: Answer): JSX.Element {
  if (found.kind === "listing") {
    const lines = [...found.heading, ...Array.from(found.entries, ({ text }) => text)];
    return (
      // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
      <pre class="listing" tabIndex={0}>
        {lines.join("\n")}
      </pre>
    );
  }
  const fields = found.values.bitFields as readonly BitField[] | undefined;
  return (
    <>
      {fields && <BitFields fields={fields} />}
      <table class="findings">
        <tbody>
          {found.rows.map(([label, value, meaning]) => (
            <tr>
              <td>{label}</td>
              <td>{String(value)}</td>
              <td>{meaning}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {found.warnings.map((warning) => (
        <p class="warning">{warning}</p>
      ))}
    </>
  );
}

function calculate(form: Form, typed: Typed): JSX.Element {
  try {
    const words = wordsOf(form, typed);
    return (
      <>
        <Verdict text={lineOf(["id", ...words])} />
        {findings(FAMILIES[words[0]](words.slice(1)))}
      </>
    );
  } catch (error) {
    return <Verdict text={messageOf(error)} tone="bad" />;
  }
}

export function IdentitiesView(): JSX.Element {
  const form = useSignal(Object.values(IDENTITY_FORMS)[0][0]);
  const typed = useSignal(examplesOf(form.peek()));
  function choose(next: Form): void {
    form.value = next;
    typed.value = examplesOf(next);
  }
  return (
    <div class="stack">
      <FormChooser label="Calculator" groups={IDENTITY_FORMS} chosen={form.value} onChoice={choose} />
      <Fields form={form.value} typed={typed} />
      {calculate(form.value, typed.value)}
    </div>
  );
}
