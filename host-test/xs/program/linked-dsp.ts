/** Takes the place of hal/host/wasm-dsp.ts, so that the host HAL reaches the kernels as the chip does. */
import { NativeDsp } from "../../../hal/esp32/native-dsp.js";
import type { Dsp } from "../../../lib/dsp/dsp.js";

export function hostDsp(): Dsp {
  return new NativeDsp();
}
