/** `id mpt number`: MPT 1343 dialled numbers to addresses, and back. */
import {
  addressOfDialledNumber,
  baseIdent,
  type DialledNumber,
  dialledNumbersOf,
  FLEET,
  formatDialledNumber,
  memberRangeOf,
  parseDialledNumber,
  parseRadioAddress,
} from "../../lib/identity/dialled-number.js";
import { InputError } from "../../lib/input-error.js";
import { type Finding, finding, joined, type Row } from "./answer.js";
import { Options, refuseExtra } from "./options.js";

function memberText(number: DialledNumber): string {
  const { kind, digits } = memberRangeOf(number.member);
  return `${kind} ${number.member} of a fleet that dials ${digits} digits`;
}

function explainNumber(number: DialledNumber): Finding {
  const { numberPrefix, fleet, member } = number;
  const { prefix, ident } = addressOfDialledNumber(number);
  const { kind, digits, first } = memberRangeOf(member);
  const base = baseIdent(fleet);
  const dialled = formatDialledNumber(number);
  const address = `${prefix}/${ident}`;
  const bitFields = [
    { name: "PFIX", bits: 7, value: prefix },
    { name: "IDENT", bits: 13, value: ident },
  ];
  return finding({ number: dialled, address, prefix, ident, fleet, kind, digits, bitFields }, [
    ["Number", dialled, memberText(number)],
    ["Prefix", prefix, `${numberPrefix} - 200`],
    ["Base ident", base, `where the fleet starts: 2 x (${fleet} - 2000)`],
    ["Ident", ident, `${base} + (${member} - ${first})`],
    ["Address", address, "as sent on air"],
  ]);
}

function fromAddress(text: string, options: Options): Finding {
  const address = parseRadioAddress(text);
  const fleet = options.required("fleet", FLEET);
  options.exclude("unit", ["group"]);
  const kind = options.flag("unit") ? "unit" : options.flag("group") ? "group" : undefined;
  const digits = options.number("digits", { name: "Digits", min: 2, max: 3 });
  const candidates = dialledNumbersOf(address, fleet, { kind, digits });
  const listed = finding({ candidates: candidates.map(formatDialledNumber) }, []);
  if (candidates.length === 1) return joined(explainNumber(candidates[0]), listed);

  const { prefix, ident } = address;
  const rows = candidates.map((number): Row => ["Number", formatDialledNumber(number), `if ${memberText(number)}`]);
  const ambiguous = finding(
    { address: `${prefix}/${ident}`, prefix, ident, fleet },
    [["Address", `${prefix}/${ident}`, `fleet ${fleet} starts at ident ${baseIdent(fleet)}`], ...rows],
    ['the address fits several numbers: add "unit" or "group", and "digits 2" or "digits 3"'],
  );
  return joined(ambiguous, listed);
}

export function answerNumber(words: readonly string[]): Finding {
  const options = new Options(words, ["prefix", "ident", "fleet", "unit", "group", "digits"]);
  const prefix = options.text("prefix");
  if (prefix === undefined) {
    if (options.has("ident")) throw new InputError('Prefix is missing: give "prefix N", 0 to 127');
    const text = options.bare.join(" ");
    return text.split("/").length === 2
      ? fromAddress(text, options)
      : explainNumber(parseDialledNumber(words.join(" ")));
  }
  refuseExtra(options.bare, 0);
  if (options.has("ident")) return fromAddress(`${prefix}/${options.text("ident")}`, options);
  options.exclude("unit", ["group"]);
  const member = options.text("unit") ?? options.text("group");
  if (!member) throw new InputError('Give "ident N" with a prefix as sent on air, or "unit N" or "group N" as dialled');
  const number = parseDialledNumber(`${prefix}-${options.required("fleet", FLEET)}-${member}`);
  const { kind } = memberRangeOf(number.member);
  if (!options.has(kind)) throw new InputError(`${member} is the number of a ${kind}`);
  return explainNumber(number);
}
