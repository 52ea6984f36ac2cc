/** One stretch of transmitted audio. Sounds follow each other with no gap and no jump in phase. */
export type Sound =
  | { readonly kind: "silence"; readonly ms: number }
  /** With `secondHz`, two tones share the level equally. */
  | { readonly kind: "tone"; readonly hz: number; readonly secondHz?: number; readonly ms: number }
  /** The low `count` bits (1 to 32) of `bits`, highest first. */
  | { readonly kind: "fsk"; readonly modem: FskModem; readonly bits: number; readonly count: number };

export interface FskModem {
  readonly zeroHz: number;
  readonly oneHz: number;
  readonly baud: number;
}

export function durationMs(sound: Sound): number {
  return sound.kind === "fsk" ? (sound.count * 1000) / sound.modem.baud : sound.ms;
}
