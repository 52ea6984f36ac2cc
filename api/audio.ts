import { MODE } from "../firmware/settings/box-settings.js";
import { parseValue } from "../firmware/settings/setting.js";
import { INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";
import { Decoder } from "../sim/decoder.js";
import { encodeCommand, joinBlocks } from "../sim/encoder.js";

export type Mode = "hf" | "mpt" | "tone" | "dtmf" | "sitor";

/** The object that `selbox decode --json` prints. Its other fields depend on `mode` and `kind`. */
export interface SelboxEvent {
  /** Seconds into the audio, at the end of the call or word. */
  readonly t: number;
  readonly mode: Mode;
  readonly kind: string;
  readonly [field: string]: unknown;
}

export interface DecoderOptions {
  /** 8000 to 192,000. */
  readonly rateHz: number;
  /** All of them, unless given. */
  readonly modes?: readonly Mode[];
  /** By name, with values as they are typed on the console. */
  readonly settings?: Readonly<Record<string, string>>;
  readonly onEvent: (event: SelboxEvent) => void;
}

export interface StreamDecoder {
  /** Takes mono audio in pieces of any size: 16-bit, or floats from -1 to 1. */
  push(samples: Int16Array | Float32Array): void;
  /** Reports what the end of the audio cut off, and frees the decoder. */
  end(): void;
}

/** The firmware's receivers, listening to a stream in constant memory. */
export function createDecoder({ rateHz, modes, settings, onEvent }: DecoderOptions): StreamDecoder {
  let decoder: Decoder | undefined = new Decoder({
    rateHz,
    modes: modes?.map((mode) => parseValue(MODE, mode) as Mode),
    settings: { ...settings, events: "json" },
    // Through JSON, so that an event is just what the command line prints, and shares nothing with the firmware.
    onReport: ({ event }) => event && onEvent(JSON.parse(JSON.stringify(event))),
  });
  return {
    push(samples) {
      if (!decoder) throw new InputError("the decoder has ended");
      decoder.push(samples instanceof Int16Array ? Float32Array.from(samples, (sample) => sample / 32768) : samples);
    },
    end() {
      decoder?.end();
      decoder = undefined;
    },
  };
}

export interface EncodeOptions {
  /** 8000, unless given. */
  readonly rateHz?: number;
  readonly settings?: Readonly<Record<string, string>>;
  /** NMEA sentences, of which the last fix is used. */
  readonly gps?: string;
  /** Stops the audio here. A signal with no end stops after 10 s unless this is given. */
  readonly seconds?: number;
}

/** The audio of one console command, given as words: `encode(["selcall", "5678"], { settings: { id: "1234" } })`. */
export function encode(words: readonly string[], options: EncodeOptions = {}): Int16Array {
  return joinBlocks(encodeCommand(words, { ...options, rateHz: options.rateHz ?? INPUT_RATE_HZ }));
}
