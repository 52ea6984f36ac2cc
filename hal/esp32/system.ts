import type { SystemPort } from "../ports.js";
import type { Board } from "./board.js";
import type { Device, Driver } from "./device.js";

/** The values of `analog_input` in driver/chip.h. */
const SUPPLY = 1;
const FORWARD = 2;
const REFLECTED = 3;

export class System implements SystemPort {
  readonly serialNumber: string;
  readonly resetReason: string;
  readonly #driver: Driver;
  readonly #board: Board;

  constructor({ driver, board }: Device) {
    this.serialNumber = String(driver.serialNumber()).padStart(8, "0");
    this.resetReason = driver.resetReason();
    this.#driver = driver;
    this.#board = board;
  }

  supplyVolts(): number {
    return this.#driver.volts(SUPPLY) * this.#board.supplyDivider;
  }

  bridgeVolts(): ReturnType<SystemPort["bridgeVolts"]> {
    if (this.#board.pins.forward === undefined) return undefined;
    return { forward: this.#driver.volts(FORWARD), reflected: this.#driver.volts(REFLECTED) };
  }
}
