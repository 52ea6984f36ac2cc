import type { InputLevel } from "../../firmware/input-meter.js";
import { BLOCK_MS } from "../../hal/host/virtual-audio.js";

/** Eleven minutes at full detail, in 7 MB. */
const MOST_ROWS = 32_768;

/** The stronger of two rows in each bin, written over the first. */
export function keepStronger(row: Uint8Array, other: Uint8Array): Uint8Array {
  for (let bin = 0; bin < row.length; bin++) if (other[bin] > row[bin]) row[bin] = other[bin];
  return row;
}

/** The spectra of some audio, in bounded memory: live audio forgets its start, and a long recording gets coarser. */
export class Trace {
  /** A recording's level. */
  level: InputLevel | undefined;
  /** When the audio was last anything but digital silence. */
  soundUntilSeconds = Number.NEGATIVE_INFINITY;
  #rows: Uint8Array[] = [];
  #blocksARow = 1;
  #blocks = 0;
  #forgottenRows = 0;

  /** Live audio has no name. */
  constructor(readonly fileName?: string) {}

  get rowSeconds(): number {
    return (this.#blocksARow * BLOCK_MS) / 1000;
  }

  get startSeconds(): number {
    return this.#forgottenRows * this.rowSeconds;
  }

  get endSeconds(): number {
    return (this.#blocks * BLOCK_MS) / 1000;
  }

  /** Rows are counted from time 0. */
  row(index: number): Uint8Array | undefined {
    return this.#rows[index - this.#forgottenRows];
  }

  /** Takes one row for each block of audio. */
  add(rows: readonly Uint8Array[]): void {
    for (const row of rows) {
      if (this.#blocks % this.#blocksARow !== 0) keepStronger(this.#rows[this.#rows.length - 1], row);
      else {
        if (this.#rows.length === MOST_ROWS) this.#makeRoom();
        this.#rows.push(row);
      }
      this.#blocks++;
      if (row.some((step) => step > 0)) this.soundUntilSeconds = this.endSeconds;
    }
  }

  #makeRoom(): void {
    const rows = this.#rows;
    if (this.fileName === undefined) {
      this.#forgottenRows += rows.splice(0, MOST_ROWS / 8).length;
    } else {
      this.#rows = Array.from({ length: MOST_ROWS / 2 }, (_, i) => keepStronger(rows[2 * i], rows[2 * i + 1]));
      this.#blocksARow *= 2;
    }
  }
}
