import { InputError } from "../../lib/input-error.js";

/** Audio in a form that is known, but that takes another decoder: ffmpeg, or a browser's. */
export class ForeignFormat extends InputError {
  /** `format` is its usual name, such as M4A. */
  constructor(readonly format: string) {
    super(`it is ${format}, which takes another decoder`);
  }
}
