import type { RadioPort, SerialFormat } from "../ports.js";
import type { Device, RadioUart } from "./device.js";
import { FIFO_BYTES, ReceiveQueue } from "./receive-queue.js";
import type { Uart } from "./uart.js";

interface Wiring {
  readonly port: 1 | 2;
  readonly transmit: number;
  readonly receive: number;
  /** The GPS's port, where the two share a UART. */
  readonly displaced?: Uart;
}

/** The radio's control socket, on pins of its own or on the GPS's. Undefined if the board has neither to send on. */
export function radioControl(device: Device, gps: Uart): RadioPort | undefined {
  const { radioTx, radioRx, gpsTx, gpsRx } = device.board.pins;
  if (radioTx !== undefined && radioRx !== undefined)
    return new RadioControl(device, { port: 2, transmit: radioTx, receive: radioRx });
  if (gpsTx === undefined) return undefined;
  return new RadioControl(device, { port: 1, transmit: gpsTx, receive: gpsRx, displaced: gps });
}

class RadioControl implements RadioPort {
  readonly displacesGps: boolean;
  readonly #uart: RadioUart;
  readonly #wiring: Wiring;
  readonly #received: ReceiveQueue;
  #isOpen = false;

  constructor(device: Device, wiring: Wiring) {
    this.displacesGps = wiring.displaced !== undefined;
    this.#uart = device.radioUart;
    this.#wiring = wiring;
    this.#received = new ReceiveQueue(device);
    device.driver.pullUp(wiring.receive);
  }

  open({ baud, stopBits }: SerialFormat): void {
    const { port, transmit, receive, displaced } = this.#wiring;
    this.#finish();
    displaced?.suspend();
    this.#uart.open(port, transmit, receive, baud, stopBits);
    this.#isOpen = true;
  }

  close(): void {
    this.#finish();
    this.#wiring.displaced?.resume();
  }

  read(limit: number): string {
    if (!this.#isOpen) return "";
    const received = this.#received;
    const bytes = this.#uart.read();
    if (bytes !== undefined) received.put(bytes);
    return received.text === "" ? "" : received.take(limit);
  }

  write(text: string): number {
    if (!this.#isOpen) return text.length;
    const count = Math.min(text.length, FIFO_BYTES);
    const bytes = new Uint8Array(count);
    for (let i = 0; i < count; i++) bytes[i] = text.charCodeAt(i);
    return this.#uart.write(bytes.buffer);
  }

  /** Opening a UART empties it, and the last thing written may be the order that drops PTT. */
  #finish(): void {
    if (this.#isOpen) this.#uart.drain();
    this.#isOpen = false;
    this.#received.text = "";
  }
}
