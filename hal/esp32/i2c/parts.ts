import type { Hal } from "../../ports.js";
import type { Bus } from "./bus.js";
import { Pcf8574Keypad } from "./pcf8574.js";
import { Ssd1306 } from "./ssd1306.js";

/** The ports of the parts that may be on the bus. A box works without them, so a bus that will not open gives none. */
export function openI2cParts(bus: Bus): Pick<Hal, "display" | "keypad"> {
  try {
    return { display: new Ssd1306(bus), keypad: new Pcf8574Keypad(bus) };
  } catch {
    return {};
  }
}
