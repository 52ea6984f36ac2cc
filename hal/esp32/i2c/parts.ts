import type { ClockPort, Hal } from "../../ports.js";
import type { Pins } from "../board.js";
import type { AsyncI2cClass } from "./bus.js";
import { Pcf8574Keypad } from "./pcf8574.js";
import { Ssd1306 } from "./ssd1306.js";

/** What the parts need of the `Device`. */
export interface I2cDevice {
  readonly I2C?: AsyncI2cClass;
  readonly board: { readonly pins: Pick<Pins, "sda" | "scl"> };
  readonly driver: ClockPort;
}

/** The ports of the parts that may be on the bus. A box works without them, so a bus that will not open gives none. */
export function openI2cParts({ I2C, board, driver }: I2cDevice): Pick<Hal, "display" | "keypad"> {
  const { sda, scl } = board.pins;
  if (!I2C || sda === undefined || scl === undefined) return {};
  const bus = { I2C, sda, scl, clock: driver };
  try {
    return { display: new Ssd1306(bus), keypad: new Pcf8574Keypad(bus) };
  } catch {
    return {};
  }
}
