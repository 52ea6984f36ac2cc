/** A station's audio: a sound card or a pair of streams, joined to the box's input. */
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { BLOCK_MS, BLOCK_SAMPLES, INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import type { AudioInput } from "../hal/pc/audio-input.js";
import type { OutputTiming } from "../hal/pc/audio-output.js";
import { AudioStreams, openInput, STREAM_TIMING } from "../hal/pc/audio-streams.js";
import type { DeviceNews } from "../hal/pc/link.js";
import type { AudioDevice } from "../hal/pc/pc-hal.js";
import { CARD_TIMING, SoundCard } from "../hal/pc/sound-card.js";
import { CARD_RATE_HZ, DEFAULT_CARD } from "../hal/pc/sound-systems.js";
import { InputError } from "../lib/input-error.js";
import { PcmReader, SAMPLE_FORMS } from "../sim/audio/pcm.js";
import { Resampler } from "../sim/resampler.js";
import { checkNotAnInput, fileError, STREAM, withFile } from "./files.js";
import type { RunOptions } from "./run-options.js";

/** A source that runs ahead is made to wait, so that it cannot fill the memory. */
const MOST_BACKLOG_MS = 5000;

export interface StationAudio {
  readonly device: AudioDevice;
  start(input: AudioInput): Promise<void>;
  stop(): Promise<void>;
}

export interface AudioWatcher {
  readonly news: DeviceNews;
  readonly running: () => boolean;
  /** A stream cannot be opened again. */
  readonly fail: (error: unknown) => void;
}

/** Raw bytes at that rate, as the box's samples. */
async function* samplesOf(bytes: Readable, rateHz: number, input: AudioInput): AsyncGenerator<Int16Array> {
  const reader = new PcmReader(rateHz, SAMPLE_FORMS.pcm16, 1);
  const resampler = new Resampler(rateHz);
  for await (const piece of bytes) {
    yield resampler.push(reader.push(piece).channels[0]);
    while (input.backlogMs > MOST_BACKLOG_MS) await setTimeout(BLOCK_MS);
  }
}

/** Plays a file at the pace of the clock. */
async function* paced(pieces: AsyncIterable<Int16Array>): AsyncGenerator<Int16Array> {
  let dueMs = performance.now();
  for await (const samples of pieces) {
    for (let at = 0; at < samples.length; at += BLOCK_SAMPLES) {
      const block = samples.subarray(at, at + BLOCK_SAMPLES);
      dueMs += (1000 * block.length) / INPUT_RATE_HZ;
      if (dueMs > performance.now()) await setTimeout(dueMs - performance.now());
      yield block;
    }
  }
}

function delayed(timing: OutputTiming, extraMs = 0): OutputTiming {
  return { ...timing, delayMs: timing.delayMs + extraMs };
}

function cardAudio(
  { audio = DEFAULT_CARD, audioOut = audio, delay }: RunOptions,
  { news }: AudioWatcher,
): StationAudio {
  const card = new SoundCard({ input: audio, output: audioOut }, delayed(CARD_TIMING, delay), news);
  async function listen(bytes: Readable, input: AudioInput): Promise<void> {
    for await (const samples of samplesOf(bytes, CARD_RATE_HZ, input)) input.push(samples);
  }
  // When its audio breaks off, the card itself tells why.
  return {
    device: card,
    start: (input) => card.start((bytes) => listen(bytes, input).catch(() => {})),
    stop: () => card.stop(),
  };
}

function streamAudio(rx: string, tx: string, delay: number | undefined, { running, fail }: AudioWatcher): StationAudio {
  checkNotAnInput(tx, [rx]);
  const streams = new AudioStreams(delayed(STREAM_TIMING, delay));
  const { bytes, isFile } = withFile(rx, () => openInput(rx));
  const rxName = `the audio input (${rx === STREAM ? "standard input" : rx})`;
  const txName = `the audio output (${tx === STREAM ? "standard output" : tx})`;
  async function listen(input: AudioInput): Promise<void> {
    const pieces = samplesOf(bytes, INPUT_RATE_HZ, input);
    for await (const samples of isFile ? paced(pieces) : pieces) {
      streams.noteInput();
      input.push(samples);
    }
    while (input.backlogMs > 0) await setTimeout(BLOCK_MS);
  }
  return {
    device: streams,
    async start(input) {
      await streams
        .openOutput(tx, running, (error) => fail(fileError(`lost ${txName}`, error)))
        .catch((error: unknown) => {
          throw fileError(tx, error);
        });
      listen(input).then(
        () => fail(new InputError(`${rxName} has ended`)),
        (error: unknown) => fail(fileError(`lost ${rxName}`, error)),
      );
    },
    stop: () => streams.stop(),
  };
}

export function stationAudio(options: RunOptions, watcher: AudioWatcher): StationAudio {
  const { rx, tx, delay } = options;
  return rx === undefined || tx === undefined ? cardAudio(options, watcher) : streamAudio(rx, tx, delay, watcher);
}
