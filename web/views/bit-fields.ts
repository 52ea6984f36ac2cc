import type { BitField } from "../../lib/identity/field.js";
import { element } from "../dom.js";

/** Fields wider than this are easier to read in hex as well. */
const WIDEST_PLAIN_BITS = 8;

/** A packed value as a row of boxes, the most significant bit first. A field with no name is of fixed bits. */
export function bitFields(fields: readonly BitField[]): HTMLElement {
  const boxes = fields.map(({ name, bits, value }) => {
    const digits = [...value.toString(2).padStart(bits, "0")];
    const inHex = bits > WIDEST_PLAIN_BITS ? ` · ${value.toString(16).toUpperCase()}h` : "";
    return element(
      "li",
      { class: name ? undefined : "fixed", title: `${name || "Fixed"}: ${bits} bit${bits === 1 ? "" : "s"}` },
      element("span", { class: "legend" }, name),
      element("span", { class: "bits" }, ...digits.map((digit) => element(digit === "1" ? "b" : "span", {}, digit))),
      element("span", { class: "value" }, name && `${value}${inHex}`),
    );
  });
  return element("ol", { class: "bit-fields", "aria-label": "Bit fields" }, ...boxes);
}
