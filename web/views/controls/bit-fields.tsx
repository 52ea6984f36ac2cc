import type { JSX } from "preact";
import type { BitField } from "../../../lib/identity/field.js";
import { counted } from "../../notices.js";

/** Fields wider than this are easier to read in hex as well. */
const WIDEST_PLAIN_BITS = 8;

function Bits({ name, bits, value }: BitField): JSX.Element {
  const digits = [...value.toString(2).padStart(bits, "0")];
  const inHex = bits > WIDEST_PLAIN_BITS ? ` · ${value.toString(16).toUpperCase()}h` : "";
  return (
    <li class={name ? undefined : "fixed"} title={`${name || "Fixed"}: ${counted(bits, "bit")}`}>
      <span class="legend">{name}</span>
      <span class="bits">{digits.map((digit) => (digit === "1" ? <b>1</b> : <span>0</span>))}</span>
      <span class="value">{name && `${value}${inHex}`}</span>
    </li>
  );
}

/** A packed value as a row of boxes, the most significant bit first. A field with no name is of fixed bits. */
export function BitFields({ fields }: { readonly fields: readonly BitField[] }): JSX.Element {
  return (
    <ol class="bit-fields" aria-label="Bit fields">
      {fields.map(Bits)}
    </ol>
  );
}
