import type { Dsp, Kernel } from "../../lib/dsp/dsp.js";
import { NativeKernel } from "./native.js";

/** The kernels, linked into the image. */
export class NativeDsp implements Dsp {
  open(name: string, parameters: Int32Array): Kernel {
    const kernel = new NativeKernel();
    if (kernel.open(name, parameters)) return kernel;
    throw new RangeError(`kernel ${name} is unknown, or refused its parameters`);
  }
}
