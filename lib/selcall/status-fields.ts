/**
 * The diagnostics in a status reply. No maker publishes a layout, so this one is our own. Its digits are the serial
 * number (8), the version (6), the supply in tenths of a volt (4), S/N in dB plus 50 (2) and VSWR in tenths (2), and
 * their parity follows. Zero volts or zero VSWR means that it is not measured.
 */
import { digits } from "../format.js";
import { InputError } from "../input-error.js";
import type { Diagnostics } from "./call.js";
import { fromPairs, parityOf, toPairs, withParity } from "./digit-pairs.js";

const SNR_BIAS_DB = 50;

function field(value: number, width: number): string {
  return digits(Math.max(0, Math.min(Math.round(value), 10 ** width - 1)), width);
}

export function writeDiagnostics({ serial, version, supplyVolts, requestSnrDb, vswr }: Diagnostics): number[] {
  const text = [
    serial,
    ...version.split(".").map((part) => field(Number(part), 2)),
    field((supplyVolts ?? 0) * 10, 4),
    field(requestSnrDb + SNR_BIAS_DB, 2),
    field((vswr ?? 0) * 10, 2),
  ].join("");
  if (!/^\d{22}$/.test(text)) throw new InputError("Diagnostics need a serial of 8 digits and a version such as 1.2.3");
  return withParity(toPairs(text));
}

export function readDiagnostics(symbols: readonly number[]): Diagnostics | undefined {
  const text = fromPairs(symbols.slice(0, -1));
  if (text?.length !== 22 || parityOf(symbols) !== 0) return undefined;
  return {
    serial: text.slice(0, 8),
    version: symbols.slice(4, 7).join("."),
    supplyVolts: Number(text.slice(14, 18)) / 10 || undefined,
    requestSnrDb: symbols[9] - SNR_BIAS_DB,
    vswr: symbols[10] / 10 || undefined,
  };
}
