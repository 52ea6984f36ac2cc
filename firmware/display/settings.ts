import { frozen } from "../../lib/frozen.js";
import { CODAN_TEXT, writeText } from "../../lib/selcall/text-fields.js";
import type { NumberSetting, Setting, TextSetting } from "../settings/setting.js";

export const DISPLAY_DIM: NumberSetting = frozen({
  kind: "number",
  name: "display.dim",
  initial: 60,
  min: 5,
  max: 3600,
  unit: "s",
  help: "How long after a key or a call the display dims",
});

function normalisePhrase(text: string): string {
  writeText(CODAN_TEXT, text);
  return text;
}

/** The first five are on the list's first page. */
export const PHRASES: readonly TextSetting[] = frozen(
  ["ALL OK", "ARRIVED", "DELAYED", "PLEASE CALL ME", "BROKEN DOWN", "LEAVING NOW", "NEED FUEL", "ROAD BLOCKED"].map(
    (initial, i): TextSetting => ({
      kind: "text",
      name: `phrase.${i + 1}`,
      initial,
      form: "a page's text",
      help: "A page that the keypad offers",
      normalise: normalisePhrase,
    }),
  ),
);

export const DISPLAY_SETTINGS: readonly Setting[] = frozen<Setting[]>([DISPLAY_DIM, ...PHRASES]);
