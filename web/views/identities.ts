/** The identity calculators. They need nothing of a box, so the page asks the firmware's code directly. */
import type { Answer } from "../../firmware/identity/answer.js";
import { answerMpt } from "../../firmware/identity/mpt.js";
import { answerP25 } from "../../firmware/identity/p25.js";
import { answerSitor } from "../../firmware/identity/sitor.js";
import type { BitField } from "../../lib/identity/field.js";
import { messageOf } from "../../lib/input-error.js";
import { lineOf } from "../box/console-line.js";
import { element, fill, tableRow } from "../dom.js";
import { Fields, formChooser } from "../forms/form.js";
import { IDENTITY_FORMS } from "../forms/identities.js";
import { bitFields } from "./bit-fields.js";

const FAMILIES: Readonly<Record<string, (words: readonly string[]) => Answer>> = {
  p25: answerP25,
  mpt: answerMpt,
  sitor: answerSitor,
};

function nodesOf(found: Answer): (HTMLElement | undefined)[] {
  if (found.kind === "listing") {
    const lines = [...found.heading, ...Array.from(found.entries, ({ text }) => text)];
    return [element("pre", { class: "listing", tabindex: 0 }, lines.join("\n"))];
  }
  const fields = found.values.bitFields as readonly BitField[] | undefined;
  const rows = found.rows.map(([label, value, meaning]) => tableRow([label, String(value), meaning]));
  return [
    fields && bitFields(fields),
    element("table", { class: "findings" }, element("tbody", {}, ...rows)),
    ...found.warnings.map((warning) => element("p", { class: "warning" }, warning)),
  ];
}

export function identitiesView(): HTMLElement {
  const fieldsNode = element("div", { class: "fields" });
  const verdict = element("output", { class: "verdict" });
  const result = element("div", { class: "stack" });
  let fields: Fields;

  function calculate(): void {
    result.replaceChildren();
    try {
      const words = fields.words();
      fill(result, ...nodesOf(FAMILIES[words[0]](words.slice(1))));
      verdict.textContent = lineOf(["id", ...words]);
    } catch (error) {
      verdict.textContent = messageOf(error);
    }
    verdict.classList.toggle("bad", !result.hasChildNodes());
  }

  const chooser = formChooser("Calculator", IDENTITY_FORMS, (form) => {
    fields = new Fields(form);
    fields.fillWithExamples();
    fill(fieldsNode, ...fields.nodes);
    calculate();
  });
  fieldsNode.addEventListener("input", calculate);
  return element("div", { class: "stack" }, chooser, fieldsNode, verdict, result);
}
