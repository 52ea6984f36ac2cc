import { BLOCK_MS } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";
import { checkRate } from "./resampler.js";
import { rethrow, VirtualBox } from "./virtual-box.js";

/** How much is recorded of a transmission that never ends, such as a control channel. */
const ENDLESS_SECONDS = 10;
/** Other programs' decoders need some silence to finish a call. */
const RUN_OUT_MS = 200;
const GPS_PIECE = 160;

export interface EncoderOptions {
  readonly rateHz: number;
  readonly settings?: Readonly<Record<string, string>>;
  /** NMEA bytes, all read before the command runs, so that the last fix is the one sent. */
  readonly gps?: string;
  /** Stops the recording here. */
  readonly seconds?: number;
}

function readGps(box: VirtualBox, nmea: string): void {
  for (let at = 0; at < nmea.length; at += GPS_PIECE) {
    box.hal.gps.inject(nmea.slice(at, at + GPS_PIECE));
    box.box.gps.tick(box.nowMs, true);
    box.box.gps.fix();
  }
}

/**
 * What a box sends for one console command, in blocks, from when PTT first rises until just after it last drops.
 * A bad command throws an InputError before the first block.
 */
export function* encodeCommand(words: readonly string[], options: EncoderOptions): Generator<Int16Array> {
  const { rateHz, settings, gps, seconds } = options;
  checkRate(rateHz);
  const box = new VirtualBox({ settings: { lbt: "off", ...settings }, outputRateHz: rateHz, onFault: rethrow });
  const { transmitter } = box.box;
  try {
    readGps(box, gps ?? "");
    box.box.execute(words);
    let recordedMs = 0;
    // Silence is held back, since only a later transmission shows that it was a pause.
    const silence: number[] = [];
    do {
      const keyed = box.hal.ptt.isKeyed();
      const block = box.step();
      if (keyed) {
        for (const length of silence.splice(0)) yield new Int16Array(length);
        yield block;
      } else if (recordedMs > 0) silence.push(block.length);
      if (keyed || recordedMs > 0) recordedMs += BLOCK_MS;
      const endless = transmitter.keyed && transmitter.settled;
      if (recordedMs > 0 && recordedMs >= (seconds ?? (endless ? ENDLESS_SECONDS : Infinity)) * 1000) return;
    } while (!box.idle || transmitter.keyed);
    if (recordedMs === 0) throw new InputError(`${words[0].toLowerCase()} sends no audio`);
    yield new Int16Array(Math.round((rateHz * RUN_OUT_MS) / 1000));
  } finally {
    box.close();
  }
}

export function joinBlocks(blocks: Iterable<Int16Array>): Int16Array {
  const all = [...blocks];
  const samples = new Int16Array(all.reduce((length, block) => length + block.length, 0));
  let at = 0;
  for (const block of all) {
    samples.set(block, at);
    at += block.length;
  }
  return samples;
}
