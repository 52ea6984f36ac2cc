/** Goes back to the box after a reload or a pulled cable, until the user disconnects it. */
import type { Signal } from "@preact/signals";
import { kept } from "../kept.js";
import type { Notices } from "../notices.js";
import type { Bench } from "./bench.js";

const NOT_BACK = "A box was connected when the page was last open, and is not now. Press Connect a box.";

/** A browser tells only the make and model of a port. */
function modelOf(port: SerialPort): string {
  return JSON.stringify(port.getInfo());
}

export class UsualPort {
  readonly #bench: Bench;
  /** Empty when no box is wanted. */
  readonly #model: Signal<string>;

  constructor(bench: Bench, notices: Notices) {
    this.#bench = bench;
    this.#model = kept("selbox.port", (found) => (typeof found === "string" ? found : ""), notices);
    if (!navigator.serial) return;
    if (this.#model.peek()) notices.stand("box", NOT_BACK);
    navigator.serial.addEventListener("connect", () => notices.attempt(this.#return()));
    notices.attempt(this.#return());
  }

  async connect(port: SerialPort): Promise<void> {
    await this.#bench.connect(port);
    if (this.#bench.uses(port)) this.#model.value = modelOf(port);
  }

  /** The port is then left alone. */
  forget(): void {
    this.#model.value = "";
  }

  /** Of two ports alike, the other may lead to a radio, so neither is tried. */
  async #return(): Promise<void> {
    await this.#bench.firstGreeting;
    const ports = (await navigator.serial.getPorts()).filter((port) => modelOf(port) === this.#model.peek());
    if (ports.length === 1 && this.#bench.connection.peek().kind === "page") await this.#bench.connect(ports[0]);
  }
}
