/** A TS-590 and an FT-991. */
import { type Controls, type Dialect, modeOf } from "./dialect.js";

const MODES = { lsb: "1", usb: "2", cw: "3" };
const YAESU_DATA_MODES = { lsb: "8", usb: "C", cw: "3" };
const ERROR = "?;";

/** What control programs ask when they open the port, with answers that never change. */
const KENWOOD_FIXED: Readonly<Record<string, string>> = { "ID;": "ID021;", "PS;": "PS1;", "FV;": "FV2.00;" };
const YAESU_FIXED: Readonly<Record<string, string>> = {
  "ID;": "ID0570;",
  "PS;": "PS1;",
  "AI;": "AI0;",
  "AI0;": "",
  "EX032;": "EX0321;",
  "EX0321;": "",
  "VS;": "VS0;",
  "FT;": "FT0;",
  "NA0;": "NA00;",
  "SH0;": "SH000;",
};

function commandLength(bytes: string): number {
  return bytes.indexOf(";") + 1;
}

/** `FA`, which both makers have, with a frequency of so many digits. */
function frequency(command: string, digits: number, radio: Controls): string {
  if (command === "FA;") return `FA${String(radio.hz).padStart(digits, "0")};`;
  return command.length === digits + 3 && radio.tune(Number(command.slice(2, -1))) ? "" : ERROR;
}

function kenwoodStatus({ hz, keyed, mode }: Controls): string {
  return `IF${String(hz).padStart(11, "0")}     +000000000${Number(keyed)}${MODES[mode]}0000000;`;
}

function yaesuMode({ mode, data }: Controls): string {
  return (data ? YAESU_DATA_MODES : MODES)[mode];
}

function yaesuStatus(radio: Controls): string {
  return `IF001${String(radio.hz).padStart(9, "0")}+000000${yaesuMode(radio)}00000;`;
}

export const KENWOOD: Dialect = {
  commandLength,
  obey(command, radio) {
    if (command.startsWith("FA")) return frequency(command, 11, radio);
    if (command === "MD;") return `MD${MODES[radio.mode]};`;
    if (command === "DA;") return `DA${Number(radio.data)};`;
    if (command === "IF;") return kenwoodStatus(radio);
    if (command in KENWOOD_FIXED) return KENWOOD_FIXED[command];
    const mode = /^MD.;$/.test(command) ? modeOf(MODES, command[2]) : undefined;
    if (mode) radio.setMode(mode, radio.data);
    else if (/^DA[01];$/.test(command)) radio.setMode(radio.mode, command[2] === "1");
    else if (/^(TX[01]?|RX);$/.test(command)) radio.keyed = command[0] === "T";
    else return ERROR;
    return "";
  },
  news: kenwoodStatus,
};

export const YAESU: Dialect = {
  commandLength,
  obey(command, radio) {
    if (command.startsWith("FA")) return frequency(command, 9, radio);
    if (command === "MD0;") return `MD0${yaesuMode(radio)};`;
    if (command === "TX;") return `TX${Number(radio.keyed)};`;
    if (command === "IF;") return yaesuStatus(radio);
    if (command in YAESU_FIXED) return YAESU_FIXED[command];
    const code = /^MD0.;$/.test(command) ? command[3] : "";
    const mode = modeOf(MODES, code) ?? modeOf(YAESU_DATA_MODES, code);
    if (mode) radio.setMode(mode, !modeOf(MODES, code));
    else if (/^TX[01];$/.test(command)) radio.keyed = command[2] === "1";
    else return ERROR;
    return "";
  },
  news: yaesuStatus,
};
