/** Mode A: the blocks that carry an identity (ITU-R M.491 and M.625). */
import { callBlocks, RQ } from "../identity/m491.js";
import { ALPHA, REPEAT, signalOf } from "./code.js";

/** The blocks of a call to these four or seven letters. */
export function callSignals(letters: string): number[][] {
  return blocksWith(letters, REPEAT);
}

/** The blocks in which a caller gives its own seven letters: those of a call, with α in place of RQ. */
export function identificationSignals(letters: string): number[][] {
  return blocksWith(letters, ALPHA);
}

function blocksWith(letters: string, marker: number): number[][] {
  return callBlocks(letters).map((block) => block.map((entry) => (entry === RQ ? marker : signalOf(entry))));
}
