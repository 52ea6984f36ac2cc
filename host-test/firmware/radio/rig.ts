import type { StorePort } from "../../../hal/ports.js";
import { SimulatedTransceiver, type TransceiverType } from "../../../sim/transceiver/index.js";
import { Station } from "../../support/station.js";

export const CHANNELS = ["LOW 4010", "MID 7045.5", "HIGH 11612 lsb"];

/** A simulated radio that keeps a diary. */
export class WatchedTransceiver extends SimulatedTransceiver {
  /** All that the box has sent it. */
  bytes = "";
  /** Each frequency that it was put on. */
  readonly visits: number[] = [];

  override write(bytes: string): void {
    this.bytes += bytes;
    super.write(bytes);
  }

  override tune(hz: number): boolean {
    if (hz !== this.hz) this.visits.push(hz);
    return super.tune(hz);
  }
}

interface RigOptions {
  readonly type?: TransceiverType;
  readonly channels?: readonly string[];
  readonly store?: StorePort;
  readonly radio?: WatchedTransceiver;
}

/** A box with a radio and stored channels. */
export class Rig extends Station {
  readonly radio: WatchedTransceiver;
  /** The frequencies on which the radio has transmitted. */
  readonly sentOn = new Set<number>();

  constructor(settings: Record<string, string> = {}, options: RigOptions = {}) {
    const { type = "icom", channels = CHANNELS, store, radio = new WatchedTransceiver(type) } = options;
    super({ id: "1234", "hf.preamble": "1", "radio.type": type, ...settings }, { transceiver: radio, store });
    this.radio = radio;
    for (const channel of channels) this.ask(`channel add ${channel}`);
    this.clear();
  }

  /** What it has said of its radio. */
  get radioNews(): string[] {
    return this.lines.filter((line) => line.startsWith("RADIO:")).map((line) => line.split(",")[0]);
  }

  override hear(input?: Int16Array): void {
    super.hear(input);
    if (this.keyed) this.sentOn.add(this.radio.hz);
  }
}
