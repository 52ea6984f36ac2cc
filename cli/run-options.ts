/** The options of `selbox run`, and what they mean together. */
import type { Command } from "commander";
import type { Cabling, RadioTarget } from "../hal/pc/keeper-messages.js";
import { isSamePort, type ModemLine } from "../hal/pc/serial-line.js";
import { InputError } from "../lib/input-error.js";
import { type SettingTexts, secondsOption, setOption } from "./options.js";

const RIGCTLD_HOST = "127.0.0.1";
const RIGCTLD_PORT = 4532;
const LONGEST_DELAY_MS = 2000;

export interface RunOptions {
  readonly list?: boolean;
  readonly audio?: string;
  readonly audioOut?: string;
  readonly rx?: string;
  readonly tx?: string;
  readonly delay?: number;
  readonly ptt?: Cabling["ptt"];
  readonly radio?: RadioTarget;
  readonly gps?: string;
  readonly state?: string;
  readonly log?: string;
  readonly seconds?: number;
  readonly set?: SettingTexts;
}

export function parsePtt(text: string): Cabling["ptt"] {
  const [, line, path] = /^(rts|dtr):(.+)$/i.exec(text) ?? [];
  if (!path) throw new InputError("--ptt is rts:PORT or dtr:PORT; for the radio's own commands, set radio.ptt cat");
  return { line: line.toLowerCase() as ModemLine, path };
}

export function parseRadio(text: string): RadioTarget {
  if (!/^rigctld(:|$)/i.test(text)) {
    if (/^[\w.-]+:\d+$/.test(text)) throw new InputError(`for rigctld, give --radio rigctld:${text}`);
    return { kind: "serial", path: text };
  }
  const parts = /^rigctld(?::(?!\d+$)(?:\[(.+)\]|([^:]*)))?(?::(\d{1,5}))?$/i.exec(text);
  const port = Number(parts?.[3] ?? RIGCTLD_PORT);
  if (!parts || port < 1 || port > 65_535) throw new InputError("--radio is a serial port, or rigctld:HOST:PORT");
  return { kind: "rigctld", host: parts[1] ?? (parts[2] || RIGCTLD_HOST), port };
}

function parseDelay(text: string): number {
  const ms = Number(/^(\d+) ?(ms)?$/.exec(text)?.[1]);
  if (!(ms <= LONGEST_DELAY_MS)) throw new InputError(`--delay is from 0 to ${LONGEST_DELAY_MS} ms`);
  return ms;
}

export function addRunOptions(command: Command): Command {
  return command
    .option("--list", "list the sound cards and serial ports")
    .option("--audio <device>", "the sound card, by any part of its name (default: the system's)")
    .option("--audio-out <device>", "another card for the output")
    .option("--rx <stream>", "in place of a card: raw signed 16-bit mono at 8000 Hz to hear")
    .option("--tx <stream>", "and where to send the same")
    .option("--delay <ms>", "how much longer than usual the output takes to sound", parseDelay)
    .option("--ptt <line:port>", "key the radio by rts:PORT or dtr:PORT", parsePtt)
    .option("--radio <port>", "the radio's control port, or rigctld:HOST:PORT", parseRadio)
    .option("--gps <port>", "the serial port of a GPS receiver")
    .option("--state <folder>", "where settings, PIN and log are kept (default: your configuration folder)")
    .option("--log <file>", "append one JSON line for each event")
    .addOption(secondsOption("end after this long"))
    .addOption(setOption());
}

export function checkRunOptions({ audio, audioOut, rx, tx, gps, ptt, radio, set }: RunOptions): void {
  if ((rx === undefined) !== (tx === undefined)) throw new InputError("--rx and --tx go together");
  if (rx !== undefined && (audio ?? audioOut) !== undefined)
    throw new InputError("--audio cannot go with --rx and --tx");
  const radioPorts = [ptt?.path, radio?.kind === "serial" ? radio.path : undefined];
  if (gps !== undefined && radioPorts.some((path) => path !== undefined && isSamePort(path, gps)))
    throw new InputError(`${gps}: --gps needs a port of its own`);
  if (radio?.kind === "rigctld" && (set?.["radio.type"] ?? "rigctld") !== "rigctld")
    throw new InputError("with --radio rigctld, the radio's type is rigctld's business");
}

export function cablingOf({ ptt, radio }: RunOptions): Cabling {
  const shared = ptt && radio?.kind === "serial" && isSamePort(ptt.path, radio.path);
  return { ptt: shared ? { ...ptt, path: radio.path } : ptt, radio };
}

/** The settings that hold for this run alone. */
export function settingsOf({ ptt, radio, set }: RunOptions): SettingTexts | undefined {
  if (radio?.kind !== "rigctld") return set;
  return { "radio.type": "rigctld", "radio.ptt": ptt ? "line" : "cat", ...set };
}
