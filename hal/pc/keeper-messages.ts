/** What passes between a station and its keeper. */
import type { SerialFormat } from "../ports.js";
import type { ModemLine } from "./serial-line.js";

export type RadioTarget =
  | { readonly kind: "serial"; readonly path: string }
  | { readonly kind: "rigctld"; readonly host: string; readonly port: number };

/** A port that serves both has the same path in both. */
export interface Cabling {
  readonly ptt?: { readonly line: ModemLine; readonly path: string };
  readonly radio?: RadioTarget;
}

export type Order =
  | { readonly kind: "start"; readonly cabling: Cabling; readonly format: SerialFormat }
  | { readonly kind: "format"; readonly format: SerialFormat }
  | { readonly kind: "write"; readonly bytes: string }
  /** `unkey` is the radio's own command for that, or empty if it is not keyed by commands. */
  | { readonly kind: "hold"; readonly forMs: number; readonly unkey: string }
  | { readonly kind: "stop" };

export type Notice =
  | { readonly kind: "ready" }
  | { readonly kind: "failed"; readonly cause: string }
  | { readonly kind: "bytes"; readonly bytes: string }
  | { readonly kind: "device"; readonly device: string; readonly lostBy?: string };

export function radioName(target: RadioTarget): string {
  return target.kind === "serial" ? target.path : `rigctld at ${target.host}:${target.port}`;
}
