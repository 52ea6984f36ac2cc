/** DTMF: sends keys, and rings for the box's own number. */

import { keyedNumbers, keySounds, parseKeys } from "../../lib/dtmf/keys.js";
import { DtmfReceiver, type KeySequence } from "../../lib/dtmf/receiver.js";
import { rounded } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { eventTime } from "../events.js";
import type { Listener, Mode, ModeDefinition, Services } from "../services.js";
import type { NumberSetting, TextSetting } from "../settings/setting.js";
import { soundsOf } from "../transmit/sounds-of.js";
import { type DtmfEvent, summariseDtmf } from "./events.js";

const DTMF_ID = frozen({
  name: "dtmf.id",
  kind: "text",
  initial: "",
  form: "keys 0 to 9 and A to D",
  help: "The DTMF number that this box rings for",
  normalise(text: string): string {
    if (/[*#]/.test(text)) throw new InputError("dtmf.id cannot hold * or #, which part numbers");
    return parseKeys(text);
  },
} satisfies TextSetting);

const DTMF_LENGTH = frozen({
  name: "dtmf.length",
  kind: "number",
  initial: 80,
  min: 40,
  max: 2000,
  unit: "ms",
  help: "How long each DTMF key is sent for",
} satisfies NumberSetting);

const DTMF_PAUSE = frozen({
  name: "dtmf.pause",
  kind: "number",
  initial: 80,
  min: 40,
  max: 2000,
  unit: "ms",
  help: "The silence that is sent between DTMF keys",
} satisfies NumberSetting);

const DTMF_TIMEOUT = frozen({
  name: "dtmf.timeout",
  kind: "number",
  initial: 1500,
  min: 100,
  max: 10_000,
  unit: "ms",
  help: "The time without a key that ends a received DTMF sequence",
} satisfies NumberSetting);

class DtmfMode implements Mode {
  readonly #box: Services;
  #receiver: DtmfReceiver | undefined;

  constructor(box: Services) {
    this.#box = box;
  }

  get working(): boolean {
    return this.#receiver?.busy ?? false;
  }

  listen(): Listener {
    const { dsp, inputRateHz, settings, transmitter } = this.#box;
    const receiver = new DtmfReceiver(dsp, inputRateHz, settings.get(DTMF_TIMEOUT), (keys) => this.#take(keys));
    this.#receiver = receiver;
    return {
      hear(samples: Int16Array, count: number, endMs: number): void {
        // Some radios feed what they send back to their own speaker.
        if (transmitter.lastKeyedMs < endMs - (1000 * count) / inputRateHz) receiver.hear(samples, count, endMs);
      },
      get busy(): boolean {
        return receiver.busy;
      },
      close: (): void => receiver.close(),
    };
  }

  #take({ keys, endMs, frequencyError, twistDb, keyMs }: KeySequence): void {
    const [to] = keyedNumbers(keys);
    const event: DtmfEvent = {
      t: eventTime(endMs),
      mode: "dtmf",
      kind: "keys",
      keys,
      worstFrequencyErrorPercent: rounded(100 * frequencyError, 1),
      twistDb: rounded(twistDb, 1),
      keyMs: Math.round(keyMs),
    };
    this.#box.reporter.call(event, `DTMF: ${keys}`, to === this.#box.settings.get(DTMF_ID) ? "ring" : "others");
  }
}

export const DTMF_MODE: ModeDefinition<Mode, DtmfEvent> = frozen({
  name: "dtmf",
  settings: [DTMF_ID, DTMF_LENGTH, DTMF_PAUSE, DTMF_TIMEOUT],
  receiverSettings: [DTMF_TIMEOUT],
  commands: [
    {
      name: "dtmf",
      forms: [["dtmf KEYS", "Send DTMF keys: 0 to 9, A to D, * and #"]],
      run({ settings, transmitter }: Services, words: readonly string[]): undefined {
        if (!words.length) throw new InputError("Give the keys to send");
        const sounds = keySounds(parseKeys(words.join("")), settings.get(DTMF_LENGTH), settings.get(DTMF_PAUSE));
        transmitter.send({ ...soundsOf(sounds), priority: "call", announce: true, from: settings.get(DTMF_ID) });
      },
    },
  ],
  create: (box: Services): Mode => new DtmfMode(box),
  summarise: summariseDtmf,
});
