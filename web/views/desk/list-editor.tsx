/** The form under a stored list, with which its entries are added and changed. */
import { type Signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { messageOf } from "../../../lib/input-error.js";
import { tryCommands } from "../../box/scratch.js";
import { type Field, type Form, isComplete, type Typed, wordsOf } from "../../forms/form.js";
import { useParts } from "../../parts.js";
import { Button, submitting } from "../controls/basic.js";
import { Fields } from "../controls/fields.js";

export const NAME: Field = { label: "Name" };

export interface ListEditor {
  readonly typed: Signal<Typed>;
  /** The name of the entry that is being changed. */
  readonly editing: Signal<string | undefined>;
  /** `channel` or `contact` */
  readonly command: string;
}

export function useListEditor(command: string): ListEditor {
  return { command, typed: useSignal<Typed>(new Map()), editing: useSignal<string | undefined>(undefined) };
}

/** `typed` fills the form, and `restore` is the command that stores the entry as it is. */
export function EntryButtons(props: {
  readonly editor: ListEditor;
  readonly typed: Typed;
  readonly restore: readonly string[];
}): JSX.Element {
  const { editor, typed, restore } = props;
  const { bench, notices } = useParts();
  const name = typed.get(NAME) ?? "";

  function edit(): void {
    editor.typed.value = typed;
    editor.editing.value = name;
    document.querySelector<HTMLElement>(`#${editor.command}-form input`)?.focus();
  }

  async function remove(): Promise<void> {
    await bench.run([editor.command, "delete", name]);
    notices.news(`Deleted ${name}.`, {
      label: "Undo",
      take: () => bench.run(restore).then(() => notices.news(`${name} is back.`)),
    });
  }

  return (
    <>
      <Button aria-label={`Edit ${name}`} onClick={edit}>
        Edit
      </Button>
      <Button aria-label={`Delete ${name}`} onClick={() => notices.attempt(remove())}>
        Delete
      </Button>
    </>
  );
}

/** `isSame` says whether the box takes two names for one. */
export function EntryForm(props: {
  readonly editor: ListEditor;
  readonly form: Form;
  readonly names: readonly string[];
  readonly isSame: (a: string, b: string) => boolean;
}): JSX.Element {
  const {
    editor: { command, typed, editing },
    form,
    names,
    isSame,
  } = props;
  const { bench } = useParts();
  const problem = useSignal("");
  const name = typed.value.get(NAME)?.trim() ?? "";
  const renamed = editing.value !== undefined && !isSame(editing.value, name) ? editing.value : undefined;
  const replaces = (editing.value === undefined || renamed) && names.some((each) => isSame(each, name));

  function reset(): void {
    typed.value = new Map();
    editing.value = undefined;
    problem.value = "";
  }

  /** The new name is stored before the old one goes, so that a refusal loses nothing. */
  async function store(): Promise<void> {
    try {
      const words = wordsOf(form, typed.value);
      // The console gives only the first few words of an error.
      tryCommands(bench.box, [words]);
      await bench.run(words);
      if (renamed && names.includes(renamed)) await bench.run([command, "delete", renamed]);
      reset();
    } catch (error) {
      problem.value = messageOf(error);
    }
  }

  if (bench.box.old.value)
    return <p class="warning">This box's firmware stores no {command}s. The Firmware tab installs one that does.</p>;
  return (
    <form id={`${command}-form`} class="stack" noValidate onSubmit={submitting(store)}>
      <h3>{editing.value === undefined ? `New ${command}` : `Change ${editing.value}`}</h3>
      <Fields form={form} typed={typed} />
      <p class="problem" aria-live="polite">
        {problem.value || undefined}
      </p>
      <div class="bar">
        <button type="submit" class="primary" disabled={!isComplete(form, typed.value)}>
          {replaces ? `Replace ${name}` : `Store ${command}`}
        </button>
        {editing.value !== undefined && <Button onClick={reset}>Cancel</Button>}
      </div>
    </form>
  );
}
