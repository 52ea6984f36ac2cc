/** What the page and its workers say to each other. A worker runs either the live box or one job. */

import type { BoxEvent } from "../../firmware/events.js";
import type { InputLevel } from "../../firmware/input-meter.js";
import type { AudioChunk } from "../../sim/audio/pcm.js";
import type { RadioFault } from "../../sim/mpt-radio/faults.js";
import type { Loss } from "../audio/loss.js";

export type SettingTexts = Readonly<Record<string, string>>;
export type StoreEntries = readonly (readonly [key: string, text: string])[];

/** What the live box's audio is joined to. While a real box has the page, it is `idle`, and hears nothing. */
export type Wiring =
  | { readonly kind: "sound-card" }
  | { readonly kind: "idle" }
  | { readonly kind: "simulated-radio"; readonly fault?: RadioFault };

export type LiveOrder =
  | { readonly kind: "boot"; readonly store: StoreEntries }
  | { readonly kind: "type"; readonly text: string }
  | { readonly kind: "key"; readonly key: string }
  | { readonly kind: "card"; readonly port: MessagePort; readonly rateHz: number }
  | { readonly kind: "wire"; readonly wiring: Wiring };

/** The live box's display. */
export interface Screen {
  /** As the display holds them: a byte is a column of eight, the lowest bit on top. */
  readonly dots: Uint8Array;
  readonly dimmed: boolean;
  readonly lines: readonly string[];
}

export type LiveReport =
  | { readonly kind: "screen"; readonly screen: Screen }
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "stored"; readonly store: StoreEntries }
  | { readonly kind: "lost"; readonly loss: Loss }
  | { readonly kind: "spectra"; readonly rows: Uint8Array[]; readonly level: InputLevel };

export type Job =
  | {
      readonly kind: "decode";
      readonly file: File;
      /** The file's audio, if the browser had to decode it. */
      readonly audio?: AudioChunk;
      readonly settings: SettingTexts;
    }
  | { readonly kind: "encode"; readonly words: readonly string[]; readonly settings: SettingTexts }
  | { readonly kind: "sample" };

export interface Progress {
  readonly kind: "progress";
  /** How much of the file has been read, from 0 to 1. */
  readonly share: number;
  /** These are what is new since the last report. */
  readonly rows: Uint8Array[];
  readonly events: BoxEvent[];
  readonly warnings: string[];
  /** Of the whole file so far. */
  readonly level: InputLevel;
}

export type JobReport =
  | Progress
  | { readonly kind: "done"; readonly wav?: Uint8Array<ArrayBuffer> }
  | { readonly kind: "failed"; readonly message: string }
  /** The file is in a format that takes the browser's own decoder, which workers lack. */
  | { readonly kind: "foreign"; readonly format: string };
