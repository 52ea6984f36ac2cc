import { messageOf } from "../../lib/input-error.js";
import type { Hal, SerialPort } from "../ports.js";
import type { Device } from "./device.js";
import { openI2cParts } from "./i2c/parts.js";
import { Panel } from "./panel.js";
import { Radio } from "./radio.js";
import { radioControl } from "./radio-control.js";
import { Store } from "./store.js";
import { System } from "./system.js";
import { Uart } from "./uart.js";

const TICK_MS = 20;
const FAULT_RESTART_MS = 3000;

interface Firmware {
  tick(): void;
}

/**
 * Starts the firmware on the device's ports, and ticks it from a timer. The audio driver posts no messages, so the
 * console lives on if audio stops, and the machine's queue holds no more than the two UARTs' messages.
 */
export function run(device: Device, start: (hal: Hal) => Firmware): void {
  const { board, driver } = device;
  const console = new Uart(device, { port: 0, receive: board.pins.consoleRx, transmit: board.pins.consoleTx });
  try {
    const radio = new Radio(driver, board.pins);
    const { gpsRx, gpsTx } = board.pins;
    const gps = new Uart(device, { port: 1, receive: gpsRx, ...(gpsTx === undefined ? {} : { transmit: gpsTx }) });
    const firmware = start({
      clock: driver,
      audio: radio,
      ptt: radio,
      console,
      gps,
      radio: radioControl(device, gps),
      ...openI2cParts(device),
      panel: new Panel(device),
      store: new Store(device.keyValue),
      system: new System(device),
      dsp: device.dsp,
    });
    device.Timer.repeat(() => {
      radio.beginTick();
      firmware.tick();
    }, TICK_MS);
  } catch (error) {
    failToStart(device, console, error);
  }
}

/** XS restarts the chip on an uncaught exception, and a release build says nothing of why. */
function failToStart(device: Device, console: SerialPort, error: unknown): void {
  console.write(`ERROR: Cannot start: ${messageOf(error)}\r\n`);
  device.Timer.set(() => {
    throw error;
  }, FAULT_RESTART_MS);
}
