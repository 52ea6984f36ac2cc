/** What the simulated box hears and is sent, from files, live streams or a simulated radio. */
import { setTimeout } from "node:timers/promises";
import { MPT_CHANNEL, MPT_SYNC, MPT_SYS } from "../firmware/mpt/settings.js";
import { BLOCK_MS } from "../hal/host/virtual-audio.js";
import type { VirtualSerial } from "../hal/host/virtual-serial.js";
import { inputBlocks } from "../sim/input-blocks.js";
import { type RadioFault, SimulatedRadio } from "../sim/mpt-radio/index.js";
import { uartText } from "../sim/text.js";
import type { VirtualBox } from "../sim/virtual-box.js";
import { audioOf } from "./audio-input.js";
import { openSource } from "./files.js";

const GPS_BACKLOG_BYTES = 1024;
/** A live stream that brings nothing for this long has stalled, and the box goes on in silence. */
const STALL_MS = 1000;

/** Something that the box is fed from. */
export interface Feed {
  /** Whether `feed` has something to do now. */
  readonly due: boolean;
  feed(): Promise<void>;
}

/** On the real clock a slow source must not stop the box, so it is left to come in its own time. */
export class BackgroundFeed implements Feed {
  readonly #source: Feed;
  #busy = false;
  #failure: unknown;

  constructor(source: Feed) {
    this.#source = source;
  }

  get due(): boolean {
    return !this.#busy && this.#source.due;
  }

  async feed(): Promise<void> {
    if (this.#failure) throw this.#failure;
    this.#busy = true;
    this.#source
      .feed()
      .catch((error: unknown) => {
        this.#failure = error;
      })
      .finally(() => {
        this.#busy = false;
      });
  }
}

export class GpsFeed implements Feed {
  readonly #port: VirtualSerial;
  #text: AsyncGenerator<string> | undefined;

  constructor(path: string, port: VirtualSerial) {
    this.#text = uartText(openSource(path).bytes);
    this.#port = port;
  }

  get due(): boolean {
    return this.#text !== undefined && this.#port.backlog < GPS_BACKLOG_BYTES;
  }

  async feed(): Promise<void> {
    while (this.#text && this.due) {
      const next = await this.#text.next();
      if (next.done) this.#text = undefined;
      else this.#port.send(next.value);
    }
  }
}

export class AudioFeed implements Feed {
  /** A live stream comes at the pace of its own sound card. */
  readonly live: boolean;
  ended = false;
  readonly #runs: AsyncGenerator<Int16Array[], undefined>;
  #blocks: Int16Array[] = [];
  #next = 0;

  constructor(path: string, rawRateHz: number, realtime: boolean) {
    const source = openSource(path);
    this.live = source.size === undefined;
    this.#runs = inputBlocks(audioOf(path, source, { rawRateHz, unpadded: realtime }));
  }

  get due(): boolean {
    return !this.ended && this.#next >= this.#blocks.length;
  }

  async feed(): Promise<void> {
    const run = await this.#runs.next();
    this.#blocks = run.value ?? [];
    this.#next = 0;
    this.ended = run.done === true;
  }

  take(): Int16Array | undefined {
    return this.#blocks[this.#next++];
  }
}

/** A live stream on the real clock: it sets the box's pace for as long as it flows. */
export class LiveFeed implements Feed {
  readonly #source: Feed;
  #pending: Promise<void> | undefined;

  constructor(source: Feed) {
    this.#source = source;
  }

  get due(): boolean {
    return this.#pending !== undefined || this.#source.due;
  }

  async feed(): Promise<void> {
    const patienceMs = this.#pending ? BLOCK_MS : STALL_MS;
    this.#pending ??= this.#source.feed();
    if (await Promise.race([this.#pending.then(() => true), setTimeout(patienceMs, false)])) this.#pending = undefined;
  }
}

/** An MPT 1327 radio on the bench. It is programmed from the box's settings when the box first transmits. */
export class BenchRadio {
  readonly #fault: RadioFault | undefined;
  #radio: SimulatedRadio | undefined;
  #unread = "";

  constructor(fault: RadioFault | undefined) {
    this.#fault = fault;
  }

  answer({ box, hal }: VirtualBox, sent: Int16Array): Int16Array | undefined {
    if (hal.ptt.isKeyed()) {
      this.#radio ??= new SimulatedRadio({
        dsp: hal.dsp,
        sys: Number.parseInt(box.settings.get(MPT_SYS), 16),
        channel: box.settings.get(MPT_CHANNEL),
        sync: box.settings.get(MPT_SYNC),
        fault: this.#fault,
      });
    }
    return this.#radio?.step(sent);
  }

  /** Its user reads the console, and obeys the prompts of `mpt test`. */
  read(text: string): void {
    const lines = (this.#unread + text).split("\r\n");
    this.#unread = lines.pop() ?? "";
    for (const line of lines) this.#radio?.read(line);
  }
}
