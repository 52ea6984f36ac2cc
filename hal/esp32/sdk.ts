import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import Serial from "embedded:io/serial";
import keyValue from "embedded:storage/key-value";
import config from "mc/config";
import Timer from "timer";
import type { Device, DigitalClass } from "./device.js";
import { NativeDriver, NativeRadioUart, textOf } from "./native.js";
import { NativeDsp } from "./native-dsp.js";

/** The chip that this image runs on. */
export function thisDevice(): Device {
  return {
    board: config.board,
    driver: new NativeDriver(),
    radioUart: new NativeRadioUart(),
    dsp: new NativeDsp(),
    Serial,
    Digital: Digital as DigitalClass,
    I2C: (I2C as unknown as { Async: Device["I2C"] }).Async,
    keyValue,
    Timer,
    textOf,
    bytesOf: (ascii) => ArrayBuffer.fromString(ascii),
  };
}
