/** A simulated MPT 1327 radio and its user, joined to a site by audio alone. It runs wherever the firmware does. */
import type { Dsp } from "../../lib/dsp/dsp.js";
import { MptReceiver } from "../../lib/mpt/receiver.js";
import { RATE_HZ } from "../channel/audio.js";
import { Random } from "../channel/random.js";
import type { Programming } from "./link.js";
import { type Personality, RadioUnit } from "./unit.js";
import { RadioUser } from "./user.js";

export { RADIO_FAULT_TABLE, RADIO_FAULTS, type RadioFault } from "./faults.js";

export interface RadioOptions extends Programming, Partial<Omit<Personality, keyof Programming>> {
  readonly dsp: Dsp;
  /** With false, nobody answers the radio or obeys the console. */
  readonly attended?: boolean;
  /** For its choice of slots. */
  readonly seed?: number;
  /** Is given what the radio would show its user. */
  onDisplay?(text: string): void;
}

const DEFAULTS = {
  address: { prefix: 43, ident: 124 },
  groups: [7007],
  serial: { maker: 2, model: 5, check: 0, serial: 32746 },
  registered: false,
};
/** A block with a sample above this holds a signal. */
const SQUELCH = 300;

export class SimulatedRadio {
  /** Its controls, for a test that plays the user itself. */
  readonly unit: RadioUnit;
  readonly #receiver: MptReceiver;
  readonly #user: RadioUser | undefined;
  #samples = 0;

  constructor(options: RadioOptions) {
    const personality = { ...DEFAULTS, ...options };
    const unit = new RadioUnit(personality, new Random(options.seed ?? 1), (text) => options.onDisplay?.(text));
    this.unit = unit;
    this.#user = options.attended === false ? undefined : new RadioUser(unit, personality.groups[0]);
    this.#receiver = new MptReceiver(options.dsp, RATE_HZ, {
      direction: "forward",
      onWord: (heard) => unit.hear(heard),
      onBadWord: (endMs) => unit.hearBadWord(endMs),
    });
  }

  /** Takes 20 ms of the site's audio at 8000 Hz, and gives the radio's own for the same 20 ms. */
  step(heard: Int16Array): Int16Array {
    const startMs = (this.#samples * 1000) / RATE_HZ;
    this.#samples += heard.length;
    const endMs = (this.#samples * 1000) / RATE_HZ;
    this.unit.tick(
      endMs,
      heard.some((sample) => sample > SQUELCH),
    );
    this.#receiver.hear(heard, heard.length, endMs);
    this.#user?.tick(endMs);
    return this.unit.link.transmitter.render(startMs, heard.length);
  }

  /** Shows its user a line of the box's console, in text or JSON. */
  read(consoleLine: string): void {
    this.#user?.read(consoleLine);
  }

  close(): void {
    this.#receiver.close();
  }
}
