import { VirtualSerial } from "../host/virtual-serial.js";
import { type DeviceNews, Link } from "./link.js";
import { openSerial, type SerialLine } from "./serial-line.js";

const UNREAD_BYTES = 4096;

/** A GPS receiver on a serial port. */
export class GpsPort extends VirtualSerial {
  readonly link: Link<SerialLine>;

  constructor(path: string, news: DeviceNews) {
    super(false);
    const onBytes = (bytes: string): void => {
      if (this.backlog < UNREAD_BYTES) this.send(bytes);
    };
    this.link = new Link(path, (onLost) => openSerial(path, { baud: this.baud, stopBits: 1 }, onBytes, onLost), news);
  }

  override setBaud(baud: number): void {
    super.setBaud(baud);
    this.link.current?.setBaud(baud);
  }
}
