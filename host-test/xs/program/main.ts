/** replay BUNDLE CUES INPUT LOG OUTPUT: what XS runs for the comparison with Node. */
import { textOf } from "../../../hal/esp32/native.js";
import { replay } from "../player.js";
import { readFile, writeFile } from "./native.js";

const CUES = 2;
const INPUT = 3;
const LOG = 4;
const OUTPUT = 5;

export default function main(): void {
  const cues = JSON.parse(textOf(readFile(CUES)));
  const { log, output } = replay({ cues, input: new Int16Array(readFile(INPUT)) });
  writeFile(LOG, log);
  writeFile(OUTPUT, output.buffer);
}
