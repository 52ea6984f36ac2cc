/** A program in plain JavaScript can pass anything. What has one meaning is taken, and the rest gets an InputError. */
import { InputError } from "../lib/input-error.js";

/** By name, with values as they are typed on the console. A number, or true and false for `on` and `off`, serves too. */
export type SettingValues = Readonly<Record<string, string | number | boolean>>;

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  return typeof value === "object" ? (value.constructor?.name ?? "object") : typeof value;
}

export function refuse(name: string, wanted: string, value: unknown): never {
  throw new InputError(`${name} must be ${wanted}, not ${kindOf(value)}`);
}

export function optionsOf<Options extends object>(name: string, options: Options): Options {
  return typeof options === "object" && options !== null && !Array.isArray(options)
    ? options
    : refuse(name, "an object", options);
}

export function numberOf(name: string, value: number, least: number, most: number): number {
  if (typeof value !== "number") refuse(name, "a number", value);
  if (!(value >= least && value <= most)) throw new InputError(`${name} must be from ${least} to ${most}`);
  return value;
}

export function wordOf(name: string, value: unknown): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return typeof value === "string" || typeof value === "number" ? String(value) : refuse(name, "a string", value);
}

export function settingsOf(settings: SettingValues = {}): Record<string, string> {
  const entries = settings instanceof Map ? [...settings] : Object.entries(optionsOf("settings", settings));
  return Object.fromEntries(entries.map(([name, value]) => [name, wordOf(name, value)]));
}

/** By its tag, since an array from another realm, such as a test runner's, fails `instanceof`. */
export function arrayKindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** No sound card's overshoot reaches this, and 16-bit values that were put into floats pass it at once. */
const LOUDEST_FLOAT = 64;

/** Samples as floats from -1 to 1. */
export function samplesOf(samples: Int16Array | Float32Array): Float32Array {
  const kind = arrayKindOf(samples);
  if (kind === "Int16Array") return Float32Array.from(samples, (sample) => sample / 32768);
  if (kind === "Uint8Array" || kind === "ArrayBuffer") {
    throw new InputError("Samples must be an Int16Array or a Float32Array: bytes do not tell their format");
  }
  if (kind !== "Float32Array" && kind !== "Float64Array" && kind !== "Array") {
    refuse("Samples", "an Int16Array or a Float32Array", samples);
  }
  const floats = kind === "Float32Array" ? (samples as Float32Array) : Float32Array.from(samples);
  for (let i = 0; i < floats.length; i++) {
    if (Math.abs(floats[i]) > LOUDEST_FLOAT) {
      throw new InputError("Float samples run from -1 to 1: give 16-bit values as an Int16Array");
    }
  }
  return floats;
}
