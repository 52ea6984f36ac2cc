/**
 * The radio's side of a control protocol. These are written from the radios' command references and share no code with
 * lib/radio, so that a mistake there is not made twice.
 */

export type RadioMode = "usb" | "lsb" | "cw";

/** What a protocol can read and change. */
export interface Controls {
  readonly hz: number;
  readonly mode: RadioMode;
  readonly data: boolean;
  /** By command. */
  keyed: boolean;
  /** Returns whether the radio covers that frequency. */
  tune(hz: number): boolean;
  setMode(mode: RadioMode, data: boolean): void;
}

export interface Dialect {
  /** How many of these bytes make the first command, or 0 if it is not whole yet. */
  commandLength(bytes: string): number;
  /** Obeys one command, and gives the answer, if any. */
  obey(command: string, radio: Controls): string;
  /** What the radio says of its own accord, if it can. */
  news?(radio: Controls): string;
  /** Whether the line sends back all that is put on it. */
  readonly echoes?: boolean;
}

/** The mode that has that code in a table. */
export function modeOf(codes: Readonly<Record<RadioMode, string>>, code: string): RadioMode | undefined {
  return (["usb", "lsb", "cw"] as const).find((mode) => codes[mode] === code);
}

export function hexOf(bytes: string): string {
  return Array.from(bytes, (byte) => byte.charCodeAt(0).toString(16).padStart(2, "0")).join("");
}

export function bytesOf(hex: string): string {
  return hex.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16)));
}
