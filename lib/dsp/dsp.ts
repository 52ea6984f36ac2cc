/**
 * The one interface between TypeScript and the C kernels (kernel.h is its other half). A kernel takes and gives 16-bit
 * samples and 32-bit words; its own header says what the words mean, and a thin class beside it hides them.
 * The arrays given to `process` and `control` must not be top-level constants, which on the chip lie in flash.
 */

/** The most samples that one call of `process` may carry. */
export const MAX_BLOCK_SAMPLES = 512;

/** The most words that one call may carry. */
export const MAX_WORDS = 1024;

export interface Kernel {
  /**
   * Runs over `count` samples: a receiver reads them and leaves them unchanged, a sender fills them.
   * A receiver returns how many `words` it wrote.
   */
  process(samples: Int16Array, count: number, words: Int32Array): number;
  /** Asks for one of the kernel's operations. `words` carries the arguments in and the results out. */
  control(operation: number, words: Int32Array): number;
  /** Frees the kernel's state, which lives outside the JavaScript heap. */
  close(): void;
}

export interface Dsp {
  /** Starts the kernel of that name in kernels.c. Throws if there is none, or if it refuses the parameters. */
  open(name: string, parameters: Int32Array): Kernel;
}

/** Frequencies and rates cross the boundary in thousandths of a hertz, since true rates are not whole numbers. */
export function milliHz(hz: number): number {
  return Math.round(hz * 1000);
}
