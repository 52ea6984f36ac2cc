/** `id sitor`: ITU-R M.491 numbers and signals. */
import { foldText } from "../../lib/fold-text.js";
import { echoed } from "../../lib/identity/field.js";
import {
  callBlocks,
  checksumSignals,
  parseStationIdentity,
  type StationIdentity,
  signalsOfNumber,
  signalValues,
} from "../../lib/identity/m491.js";
import { InputError } from "../../lib/input-error.js";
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

/** A label says how many digits there are. Ship trackers drop the one or two zeros that lead an MMSI. */
function parseLabelled(text: string): StationIdentity {
  const match =
    /^(mmsi|sel ?call?|coast|ship|station|number)(?: ?(?:station|number|no|id))?(?:[ .:=#]+|(?=\d))(\d[\d .-]*|[a-z]{4}|[a-z]{7})$/i.exec(
      text,
    );
  if (!match) return parseStationIdentity(text);
  const label = match[1].toLowerCase();
  const value = match[2].replace(/[ .-]/g, "");
  const inDigits = value[0] <= "9";
  if (label === "mmsi" && inDigits && (value.length < 7 || value.length > 9))
    throw new InputError(`An MMSI has 9 digits, not ${echoed(value)}`);
  const identity = parseStationIdentity(label === "mmsi" && inDigits ? value.padStart(9, "0") : value);
  const kind = identity.number && stationKind(identity.number);
  if ((label === "coast" || label === "ship") && kind && kind !== "MMSI" && !kind.startsWith(label))
    throw new InputError(`${identity.number} is a ${kind}: a coast station has 4 digits and a ship 5, zeros included`);
  return identity;
}

export function answerSitor(words: readonly string[]): Finding {
  const { number, signals } = parseLabelled(foldText(words.join(" ")).trim());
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
