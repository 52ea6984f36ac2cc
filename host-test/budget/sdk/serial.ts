import type { SerialOptions } from "../../../hal/esp32/device.js";
import { NativeSerial } from "./native.js";

export default class Serial extends NativeSerial {
  constructor({ port, baud, onReadable, onWritable }: SerialOptions) {
    super();
    this.open(port, baud, onReadable, onWritable);
  }
}
