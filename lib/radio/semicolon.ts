/** Kenwood's protocol and Yaesu's newer one: two letters, arguments of fixed width, and `;`. Orders get no answer. */
import { digits } from "../format.js";
import { frozen } from "../frozen.js";
import type { Answer, Expected, Protocol } from "./protocol.js";

const KENWOOD_DIGITS = 11;
const YAESU_DIGITS = 9;

/** The argument of the newest whole answer to that command. */
function argumentOf(heard: string, command: string, width: number): string | undefined {
  for (let at = heard.lastIndexOf(command); at >= 0; at = at > 0 ? heard.lastIndexOf(command, at - 1) : -1) {
    const start = at + command.length;
    if (heard[start + width] === ";") return heard.slice(start, start + width);
  }
  return undefined;
}

function find(heard: string, expected: Expected, frequencyDigits: number, modeCommand: string): Answer | undefined {
  if (expected === "mode") {
    const code = argumentOf(heard, modeCommand, 1);
    if (code !== undefined) return { kind: "mode", code };
  } else {
    const hz = Number(argumentOf(heard, "FA", frequencyDigits));
    if (Number.isInteger(hz) && hz > 0) return { kind: "frequency", hz };
  }
  return heard.includes("?;") ? { kind: "busy" } : undefined;
}

function frame(request: string): string {
  return `${request};`;
}

export const KENWOOD: Protocol = frozen<Protocol>({
  baud: 9600,
  stopBits: 1,
  acks: "never",
  endsInSilence: false,
  modes: { lsb: "1", usb: "2", lsbData: "1", usbData: "2" },
  setFrequency: (hz) => `FA${digits(hz, KENWOOD_DIGITS)}`,
  setMode: (code) => `MD${code}`,
  dataSwitch: ["DA0", "DA1"],
  key: "TX",
  keyData: "TX1",
  unkey: "RX",
  askFrequency: "FA",
  askMode: "MD",
  frame,
  find: (heard, expected) => find(heard, expected, KENWOOD_DIGITS, "MD"),
});

export const YAESU: Protocol = frozen<Protocol>({
  baud: 4800,
  stopBits: 2,
  acks: "never",
  endsInSilence: false,
  modes: { lsb: "1", usb: "2", lsbData: "8", usbData: "C" },
  setFrequency: (hz) => `FA${digits(hz, YAESU_DIGITS)}`,
  setMode: (code) => `MD0${code}`,
  key: "TX1",
  keyData: "TX1",
  unkey: "TX0",
  askFrequency: "FA",
  askMode: "MD0",
  frame,
  find: (heard, expected) => find(heard, expected, YAESU_DIGITS, "MD0"),
});
