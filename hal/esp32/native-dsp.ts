import type { Dsp, Kernel } from "../../lib/dsp/dsp.js";
import { NativeKernel } from "./native.js";

class LinkedKernel implements Kernel {
  readonly #native = new NativeKernel();

  constructor(name: string, parameters: Int32Array) {
    if (!this.#native.open(name, parameters.buffer, parameters.byteOffset, parameters.length)) {
      throw new RangeError(`kernel ${name} is unknown, or refused its parameters`);
    }
  }

  process(samples: Int16Array, count: number, words: Int32Array): number {
    if (count > samples.length) throw new RangeError("bad sample count");
    return this.#native.process(
      samples.buffer,
      samples.byteOffset,
      count,
      words.buffer,
      words.byteOffset,
      words.length,
    );
  }

  control(operation: number, words: Int32Array): number {
    return this.#native.control(operation, words.buffer, words.byteOffset, words.length);
  }

  close(): void {
    this.#native.close();
  }
}

/** The kernels, linked into the image. */
export class NativeDsp implements Dsp {
  open(name: string, parameters: Int32Array): Kernel {
    return new LinkedKernel(name, parameters);
  }
}
