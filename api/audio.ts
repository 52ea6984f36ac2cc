import { MODE, type ModeEvent, type ModeName } from "../firmware/modes.js";
import { parseValue } from "../firmware/settings/setting.js";
import { INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";
import { Decoder } from "../sim/decoder.js";
import { encodeCommand, joinBlocks } from "../sim/encoder.js";
import { optionsOf, refuse, samplesOf, settingsOf, wordOf } from "./arguments.js";

export type Mode = ModeName;

/** The object that `selbox decode --json` prints. Its other fields depend on `mode` and `kind`. */
export interface SelboxEvent {
  /** Seconds into the audio, at the end of the call or word. */
  readonly t: number;
  readonly mode: Mode;
  readonly kind: string;
  /** In signed degrees, in an event that carries a position. */
  readonly lat?: number;
  readonly lon?: number;
  readonly [field: string]: unknown;
}

type KeysOf<Event> = Event extends unknown
  ? keyof { [Key in keyof Event as string extends Key ? never : Key]: 0 }
  : never;

/**
 * Stands for the kinds that later releases add, so that `kind` may be compared with any string. No check of `kind` rules
 * it out, so it takes the types of the known fields from the others.
 */
type LaterEvent = SelboxEvent & { readonly [Key in Exclude<KeysOf<ModeEvent>, "t" | "mode" | "kind">]: never };

/** Every event, with its own fields. A check of `kind`, and of `mode` for a `call`, tells them apart. */
export type DecodedEvent = ModeEvent | LaterEvent;

export interface DecoderOptions {
  /** 8000 to 192,000. */
  readonly rateHz: number;
  /** All of them, unless given. */
  readonly modes?: readonly Mode[];
  /** By name, with values as they are typed on the console. */
  readonly settings?: Readonly<Record<string, string>>;
  readonly onEvent: (event: DecodedEvent) => void;
}

export interface StreamDecoder {
  /** Takes mono audio in pieces of any size: 16-bit, or floats from -1 to 1. */
  push(samples: Int16Array | Float32Array): void;
  /** Reports what the end of the audio cut off, and frees the decoder. */
  end(): void;
}

/** The firmware's receivers, listening to a stream in constant memory. */
export function createDecoder(options: DecoderOptions): StreamDecoder {
  const { rateHz, modes, settings, onEvent } = optionsOf("The options", options);
  if (typeof onEvent !== "function") refuse("onEvent", "a function", onEvent);
  if (typeof rateHz !== "number") refuse("rateHz", "a number", rateHz);
  let decoder: Decoder | undefined = new Decoder({
    rateHz,
    modes: [modes ?? []].flat().map((mode) => parseValue(MODE, wordOf("mode", mode)) as Mode),
    settings: { ...settingsOf(settings), events: "json" },
    // Through JSON, so that an event is just what the command line prints, and shares nothing with the firmware.
    onReport: ({ event }) => event && onEvent(JSON.parse(JSON.stringify(event))),
  });
  return {
    push(samples) {
      if (!decoder) throw new InputError("the decoder has ended");
      decoder.push(samplesOf(samples));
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
  const { rateHz = INPUT_RATE_HZ, settings, gps, seconds } = optionsOf("The options", options);
  if (!Array.isArray(words)) refuse("The command", 'an array of words, such as ["selcall", "5678"]', words);
  if (typeof rateHz !== "number") refuse("rateHz", "a number", rateHz);
  if (gps !== undefined && typeof gps !== "string") refuse("gps", "a string", gps);
  if (seconds !== undefined && !(seconds >= 0)) throw new InputError("seconds must be a number, and not below 0");
  const typed = words.map((word) => wordOf("Each word", word));
  return joinBlocks(encodeCommand(typed, { rateHz, settings: settingsOf(settings), gps, seconds }));
}
