/** `id sitor`: ITU-R M.491 numbers and signals. */
import {
  callBlocks,
  checksumSignals,
  parseStationIdentity,
  signalsOfNumber,
  signalValues,
} from "../../lib/identity/m491.js";
import { type Finding, finding, type Row } from "./answer.js";

function stationKind(number: string): string {
  if (number.length === 9) return "MMSI";
  return number.length === 4 ? "coast station" : "ship station";
}

function signalsMeaning(number: string, values: readonly number[]): string {
  if (number.length === 9) return `the number in base 20: ${values.join(" ")}`;
  if (number.length === 4) return "each digit 0 to 9 as a letter of VXQKMPCYFS";
  const sets = values.map((value) => (value < 10 ? 1 : 2)).join("");
  return `the first digit picks sets ${sets} for the others (1 is VXQKMPCYFS, 2 is TBUEOIRZDA)`;
}

function whyNoNumber(values: readonly number[]): string {
  if (values.includes(-1)) return "M.491 never uses G, H, J, L, N or W";
  if (values.length === 4) return "no number has more than two letters from TBUEOIRZDA";
  return `the last number, 999999999, is ${signalsOfNumber("999999999")}`;
}

export function answerSitor(words: readonly string[]): Finding {
  const { number, signals } = parseStationIdentity(words.join(" "));
  const values = signalValues(signals);
  const blocks = callBlocks(signals);
  const checksum = signals.length === 7 ? checksumSignals(signals) : undefined;

  const rows: Row[] = [
    number ? ["Number", number, `${number.length} digits: ${stationKind(number)}`] : ["Number", "none"],
    ["Signals", signals, number && signalsMeaning(number, values)],
  ];
  blocks.forEach((block, index) => {
    const meaning = index === 0 ? "a mode A call sends these blocks in turn, one each 450 ms" : undefined;
    rows.push([`Block ${index + 1}`, block.join(" "), meaning]);
  });
  if (checksum) rows.push(["Checksum", checksum, "CK1 to CK3 of M.625, with which this station answers a call"]);

  return finding(
    { number, signals, station: number && stationKind(number), blocks, checksum },
    rows,
    number ? [] : [`${signals} stands for no number: ${whyNoNumber(values)}`],
  );
}
