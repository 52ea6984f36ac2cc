/** `id p25`: call signs, numbering entities and subscriber identities. */
import { hex, quoted } from "../../lib/format.js";
import { markedHexDigits } from "../../lib/identity/field.js";
import {
  buildSuid,
  CALL_SIGN_CHARACTERS_KEPT,
  type P25Reading,
  type P25System,
  parseCallSign,
  rad50Values,
  readSystem,
  reservedUnitMeaning,
  SNE,
  SNE_DIGIT,
  type SneNumber,
  type Subscriber,
  SYSTEM_ID,
  splitSuid,
  subscriberBitFields,
  systemBitFields,
  systemOfCallSign,
  systemOfSne,
  UNIT_ID,
  WACN,
} from "../../lib/identity/p25.js";
import { manufacturerName, parseManufacturer } from "../../lib/identity/p25-manufacturers.js";
import { characterValues, RAD50_VALUE, tripletOf, tripletValue } from "../../lib/identity/rad50.js";
import { InputError } from "../../lib/input-error.js";
import { type Answer, type Finding, finding, joined } from "./answer.js";
import { withPlainLabels } from "./labels.js";
import { numberAt, refuseExtra, soleNumber } from "./options.js";
import { hasNumberLabel, P25_SPELLINGS, readLabelled } from "./p25-labels.js";
import { answerNac, nacWarnings } from "./p25-nac.js";
import { answerSeries, holderFinding } from "./p25-series.js";

function systemFinding(system: P25System): Finding {
  const [n1, n2] = rad50Values(system);
  const wacn = hex(system.wacn, 5);
  const systemId = hex(system.systemId, 3);
  const spelling = (value: number): string => {
    const triplet = tripletOf(value);
    return triplet === undefined ? `above ${RAD50_VALUE.max}, so no RAD50 triplet` : `${quoted(triplet)} in RAD50`;
  };
  return finding(
    { wacn, systemId, nac: systemId, n1, n2, bitFields: systemBitFields(system) },
    [
      ["N1", n1, spelling(n1)],
      ["N2", n2, spelling(n2)],
      ["WACN", wacn, "wide area network, 20 bits in hex: N1, then the top 4 bits of N2"],
      ["System ID", systemId, "system within it, 12 bits in hex: the rest of N2"],
      ["NAC", systemId, "network access code: by default the System ID"],
    ],
    nacWarnings([system.systemId]),
  );
}

function sneFinding({ sne, digit, triplet }: SneNumber): Finding {
  const manufacturer = manufacturerName(sne);
  return finding({ sne: hex(sne, 2), digit, triplet, manufacturer, form: "sne" }, [
    ["SNE", hex(sne, 2), `numbering entity, by manufacturer ID: ${manufacturer ?? "maker not known"}`],
    ["Digit", digit, "its sequence digit: N1 = 48000 + 6 x SNE + digit"],
    ["Triplet", quoted(triplet), "three characters of its own choice: N2"],
  ]);
}

function readingFinding(reading: P25Reading): Finding {
  switch (reading.form) {
    case "sne":
      return sneFinding(reading);
    case "call-sign": {
      const { callSign, form } = reading;
      const warnings = [`${callSign} is only a possibility: a system may use any numbers`];
      if (callSign.length === CALL_SIGN_CHARACTERS_KEPT)
        warnings.push("a seventh character, if there was one, is lost");
      const spelt = finding({ callSign, form }, [["Call sign", callSign, "possible: what N1 and N2 spell"]], warnings);
      return joined(spelt, holderFinding(callSign));
    }
    case "text": {
      const { text, form } = reading;
      const why = text[0] === "0" ? `, and its numbering entity would be above ${hex(SNE.max, 2)}` : "";
      return finding({ text, form }, [["Text", quoted(text), "what N1 and N2 spell"]], [`this is no call sign${why}`]);
    }
    case "none":
      return finding({ form: reading.form }, [], ["these numbers spell no text, so no call sign or numbering entity"]);
  }
}

function explainSystem(system: P25System): Finding {
  return joined(readingFinding(readSystem(system)), systemFinding(system));
}

function explainSubscriber(subscriber: Subscriber): Finding {
  const { unitId } = subscriber;
  const suid = buildSuid(subscriber);
  const reserved = reservedUnitMeaning(unitId);
  const unit = finding(
    { unitId: String(unitId), unitIdHex: hex(unitId, 6), suid, bitFields: subscriberBitFields(subscriber) },
    [
      ["Unit ID", unitId, `radio within the system, 24 bits: ${hex(unitId, 6)} in hex`],
      ["SUID", suid, "subscriber identity, 56 bits: WACN, System ID, unit ID"],
    ],
    reserved ? [`unit ID ${hex(unitId, 6)} (hex) is not for a radio: it means ${reserved}`] : [],
  );
  return joined(explainSystem(subscriber), unit);
}

function fromCallSign(words: readonly string[]): Finding {
  refuseExtra(words, 1);
  const callSign = parseCallSign(words[0] ?? "");
  const kept = callSign.slice(0, CALL_SIGN_CHARACTERS_KEPT);
  const given = finding(
    { callSign, form: "call-sign" },
    [["Call sign", callSign, "characters 1 to 3 give N1, and 4 to 6 give N2"]],
    kept === callSign ? [] : [`the seventh character is lost: every call sign that starts ${kept} gets these numbers`],
  );
  return joined(joined(given, holderFinding(callSign)), systemFinding(systemOfCallSign(callSign)));
}

function fromSne(typed: readonly string[]): Finding {
  // A triplet may hold spaces, or spell a label, so the last word stays as it is.
  const isValue = (word: string): boolean => !/^(mfid|sne|digit|triplet):?$/i.test(word);
  const words = typed.filter((word, at) => at === typed.length - 1 || isValue(word));
  if (words.length < 3) {
    throw new InputError("Give MFID (00 to FF in hex), DIGIT (0 to 5) and TRIPLET, as in id p25 sne 90 0 123");
  }
  refuseExtra(words, 3);
  const number = { sne: parseManufacturer(words[0]), digit: numberAt(words, 1, SNE_DIGIT), triplet: words[2] };
  return explainSystem(systemOfSne(number));
}

function fromRad50(words: readonly string[]): Finding {
  const byValue = words[0]?.toLowerCase() === "value";
  if (words.length === 0) throw new InputError(`Give a triplet, or "value N" with N from 0 to ${RAD50_VALUE.max}`);
  if (!byValue) refuseExtra(words, 1);
  const value = byValue ? soleNumber(words.slice(1), RAD50_VALUE) : tripletValue(words[0]);
  const triplet = tripletOf(value) ?? "";
  const [x, y, z] = characterValues(triplet);
  return finding({ triplet, value }, [
    ["Triplet", quoted(triplet), "space is 0, A to Z 1 to 26, $ 27, . 28, ? 29, 0 to 9 30 to 39"],
    ["Value", value, `1600 x ${x} + 40 x ${y} + ${z}`],
  ]);
}

/** Decoders print `BEE00.14C`, `BEE00-14C` or `BEE0014C`. Eight digits are too long to be a call sign. */
function numberParts(words: readonly string[]): string[] {
  const parts = words
    .join(" ")
    .trim()
    .split(/ *[-.:/,] *| +/);
  const digits = markedHexDigits(parts[0]) ?? parts[0];
  return /^[0-9a-f]{8}$/i.test(digits) && parts.length === 1 ? [digits.slice(0, 5), digits.slice(5)] : parts;
}

function systemIn(parts: readonly string[]): P25System {
  return { wacn: numberAt(parts, 0, WACN), systemId: numberAt(parts, 1, SYSTEM_ID) };
}

function fromSuid(parts: readonly string[]): Finding {
  if (parts.length === 1) return explainSubscriber(splitSuid(parts[0]));
  refuseExtra(parts, 3);
  return explainSubscriber({ ...systemIn(parts), unitId: numberAt(parts, 2, UNIT_ID) });
}

function fromBareWords(words: readonly string[]): Finding {
  const parts = numberParts(words);
  const [first] = parts;
  if (parts.length > 2 || (parts.length === 1 && /^(0x|\$)?[0-9a-f]{9,}h?$/i.test(first))) return fromSuid(parts);
  if (parts.length === 2 || /^(0x|\$)[0-9a-f]+$/i.test(first)) return explainSystem(systemIn(parts));
  const asCallSign = fromCallSign(parts);
  if (!/^[0-9a-f]{5}h?$/i.test(first)) return asCallSign;
  return joined(asCallSign, finding({}, [], ["read as a call sign: for a WACN, add the System ID, 000 to FFF in hex"]));
}

function fromLabelled(plain: readonly string[]): Finding {
  const { wacn, systemId, unitId, warnings } = readLabelled(plain);
  const found =
    unitId === undefined ? explainSystem({ wacn, systemId }) : explainSubscriber({ wacn, systemId, unitId });
  return joined(found, finding({}, [], warnings));
}

/** A word that stands alone is the call sign itself, though it be WACN or SIGN. */
function afterCallSignLabel(words: readonly string[]): readonly string[] | undefined {
  const text = words.join(" ").trim();
  const rest = text.replace(/^(call([ _-]?sign)?[ :=]+)+(?=[^ :=])/i, "");
  return rest === text ? undefined : rest.split(" ");
}

export function answerP25(words: readonly string[]): Answer {
  const rest = words.slice(1);
  switch (words[0]?.toLowerCase()) {
    case undefined:
      throw new InputError("Give a call sign, a WACN and System ID, or one of sne, suid, nac, series and rad50");
    case "sne":
      return fromSne(rest);
    case "series":
      return answerSeries(rest);
    case "rad50":
      return fromRad50(rest);
  }
  const callSign = afterCallSignLabel(words);
  if (callSign || words[0].toLowerCase() === "call") return fromCallSign(callSign ?? rest);
  const plain = withPlainLabels(words, P25_SPELLINGS);
  if (plain[0] === "nac" && !plain.includes("wacn"))
    return answerNac(plain.filter((word) => word !== "nac" && word !== "sysid"));
  const isSuid = plain[0] === "suid";
  if (isSuid) plain.shift();
  if (hasNumberLabel(plain)) return fromLabelled(plain);
  return isSuid ? fromSuid(numberParts(plain)) : fromBareWords(words);
}
