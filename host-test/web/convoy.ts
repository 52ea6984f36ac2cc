/** A base station and its vehicles on the air. The base's console is the device on a serial port. */
import { MemoryStore } from "../../hal/host/memory-store.js";
import { Air } from "../../sim/air.js";
import { Station } from "../support/station.js";
import type { Device } from "./fake-port.js";

type Settings = Readonly<Record<string, string>>;

export const BASE = { id: "1234", "gps.fixed": "-23.7,133.88" };
/** The commands that the first release lacks. */
const NEWER_COMMANDS = /(^|\r)(events|progress|alarm|channel|contact|fleet|radio)\b/g;
const BRISK = { "hf.preamble": "1", "hf.wait": "10" };

/** Time passes only while a box is answering, and in `run`. */
export class Convoy implements Device {
  readonly store = new MemoryStore();
  readonly air = new Air([]);
  base: Station;
  /** The base hears nothing that is sent at another speed. */
  baud = 9600;
  /** All that the base has been sent. */
  received = "";
  /** Makes the base refuse what the first release does not know. */
  old = false;
  /** Takes what the base says of its own accord. */
  onText: (text: string) => unknown = () => {};

  constructor(settings: Settings = {}) {
    this.base = this.#powerUp();
    for (const [name, value] of Object.entries({ ...BASE, ...BRISK, ...settings }))
      this.base.box.execute(["set", name, value]);
  }

  vehicle(id: string, settings: Settings = {}): Station {
    const vehicle = new Station({ id, ...BRISK, ...settings });
    this.air.add(vehicle);
    return vehicle;
  }

  take(bytes: string, baud: number): string {
    if (baud !== this.baud) return "";
    const { hal, box } = this.base;
    this.received += bytes;
    this.baud = Number(/^set console.baud (\d+)/.exec(bytes)?.[1] ?? baud);
    hal.console.send(this.old ? bytes.replace(NEWER_COMMANDS, "$1no$2") : bytes);
    this.air.runUntil(() => hal.console.backlog === 0 && box.console.idle);
    return this.#said();
  }

  /** Runs the air for that long, or else until all is quiet. */
  async run(seconds?: number): Promise<void> {
    if (seconds === undefined) this.air.settle();
    else this.air.run(seconds);
    await this.onText(this.#said());
  }

  restart(): void {
    this.air.remove(this.base);
    this.base.close();
    this.base = this.#powerUp();
  }

  #powerUp(): Station {
    const base = new Station({}, { store: this.store });
    base.box.console.echo = true;
    this.air.add(base);
    return base;
  }

  #said(): string {
    const { text } = this.base;
    this.base.clear();
    return text;
  }
}
