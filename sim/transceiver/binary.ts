/** An IC-7300 and an FT-817. Commands are handled as hex, in which packed decimal reads as plain digits. */
import { bytesOf, type Controls, type Dialect, hexOf, modeOf } from "./dialect.js";

const ICOM_MODES = { lsb: "00", usb: "01", cw: "03" };
const FT817_MODES = { lsb: "00", usb: "01", cw: "02" };
const FT817_DATA = "0a";
const GOOD = "fb";
const NO_GOOD = "fa";

function reversed(hex: string): string {
  return (hex.match(/../g) ?? []).reverse().join("");
}

function icomFrequency(radio: Controls): string {
  return reversed(String(radio.hz).padStart(10, "0"));
}

function icomAnswer(body: string, radio: Controls): string {
  if (body === "03") return `03${icomFrequency(radio)}`;
  if (body === "04") return `04${ICOM_MODES[radio.mode]}01`;
  if (body === "1a06") return radio.data ? "1a060101" : "1a060000";
  if (body === "1c00") return radio.keyed ? "1c0001" : "1c0000";
  if (/^05\d{10}$/.test(body)) return radio.tune(Number(reversed(body.slice(2)))) ? GOOD : NO_GOOD;
  const mode = body.startsWith("06") ? modeOf(ICOM_MODES, body.slice(2, 4)) : undefined;
  if (mode) radio.setMode(mode, false);
  else if (/^1a060[01]0[0-3]$/.test(body)) radio.setMode(radio.mode, body[5] === "1");
  else if (/^1c000[01]$/.test(body)) radio.keyed = body[5] === "1";
  else if (body !== "0700") return NO_GOOD;
  return GOOD;
}

export function icom(address: number): Dialect {
  const own = address.toString(16).padStart(2, "0");
  return {
    echoes: true,
    commandLength: (bytes) => bytes.indexOf("\xFD") + 1,
    obey(command, radio) {
      const [, to, from, body] = /^(?:..)*?(?:fe){2,}(..)(..)(.+)fd$/.exec(hexOf(command)) ?? [];
      return to === own ? bytesOf(`fefe${from}${own}${icomAnswer(body, radio)}fd`) : "";
    },
    // Its own transceive broadcast, and another radio on the bus that refuses something.
    news: (radio) => bytesOf(`fefe00${own}00${icomFrequency(radio)}fdfefee0dffafd`),
  };
}

function ft817Answer(argument: string, command: string, radio: Controls): string {
  const code = argument.slice(0, 2);
  switch (command) {
    case "01":
      radio.tune(Number(argument) * 10);
      return "00";
    case "03":
      return String(Math.round(radio.hz / 10)).padStart(8, "0") + (radio.data ? FT817_DATA : FT817_MODES[radio.mode]);
    case "07":
      radio.setMode(modeOf(FT817_MODES, code) ?? "usb", code === FT817_DATA);
      return "00";
    case "08":
    case "88": {
      const already = radio.keyed === (command === "08");
      radio.keyed = command === "08";
      return already ? "f0" : "00";
    }
    case "f7":
      return radio.keyed ? "20" : "ff";
    case "bb":
      return "0000";
    default:
      return "00";
  }
}

export const FT817: Dialect = {
  commandLength: (bytes) => (bytes.length < 5 ? 0 : 5),
  obey: (command, radio) => bytesOf(ft817Answer(hexOf(command.slice(0, 4)), hexOf(command[4]), radio)),
};
