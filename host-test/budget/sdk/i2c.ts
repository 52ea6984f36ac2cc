import type { AsyncI2c, Done } from "../../../hal/esp32/i2c/bus.js";
import { transfer } from "./native.js";

class Async implements AsyncI2c {
  readonly #address: number;

  constructor({ address }: { address: number }) {
    this.#address = address;
  }

  write(bytes: Uint8Array, done: Done): void {
    transfer(this.#address, false, bytes, done);
  }

  read(bytes: Uint8Array, done: Done): void {
    transfer(this.#address, true, bytes, done);
  }
}

export default { Async };
