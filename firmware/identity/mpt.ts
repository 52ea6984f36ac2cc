/** `id mpt`: picks the form. */
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import type { Answer } from "./answer.js";
import { type Spellings, withPlainLabels } from "./labels.js";
import { answerChannel, answerFrequency, answerPlans } from "./mpt-channel.js";
import { answerBuild, answerCode } from "./mpt-code.js";
import { answerFree, answerRadio, answerTable } from "./mpt-network.js";
import { answerNumber } from "./mpt-number.js";

const SPELLINGS: Spellings = frozen({
  sys: "sys",
  sysid: "sys",
  syscode: "sys",
  system: "sys",
  systemid: "sys",
  systemcode: "sys",
  systemidentitycode: "sys",
  sic: "sys",
  hex: "sys",
  dec: "decimal",
  ch: "channel",
  chan: "channel",
  channelnumber: "channel",
  freq: "frequency",
  spacing: "step",
  address: "number",
  diallednumber: "number",
  dialednumber: "number",
  pfix: "prefix",
  fleetnumber: "fleet",
});
const KEYWORDS = frozen(
  "opid net network node site ndd lab lz la decimal channel frequency number prefix ident fleet".split(" "),
);

/** OPID is a regional network's number and NET a national one's, so either label gives the type too. */
function withoutNetworkLabel(words: string[]): string[] {
  const at = words.findIndex((word) => word === "opid" || word === "net" || word === "network");
  if (at < 0) return words;
  const label = words[at];
  const implied = label === "opid" ? "regional" : label === "net" ? "national" : undefined;
  const stated = ["regional", "national"].find((type) => type === words[at - 1]?.toLowerCase());
  if (stated && implied && stated !== implied)
    throw new InputError(`${label.toUpperCase()} numbers a ${implied} network, not a ${stated} one`);
  if (!stated && !implied) throw new InputError('Network type is missing: give regional or national before "network"');
  return [...words.slice(0, at), ...(stated ? [] : [implied as string]), ...words.slice(at + 1)];
}

/** Megahertz with a unit or with decimals. `243.2001 322` and `243.2001322` are dialled numbers. */
function startsAsFrequency(text: string): boolean {
  return /^([\d.,]+ ?[km]hz|\d+[.,]\d{1,5}( [a-z]|$))/i.test(text);
}

/** An address such as 43/124, or the prefix and fleet of a dialled number. No system code looks like either. */
function startsAsAddress(text: string): boolean {
  return /^(\d+\/|\d{3}[-. ]*\d{4})/.test(text);
}

export function answerMpt(typed: readonly string[]): Answer {
  const words = withoutNetworkLabel(withPlainLabels(typed, SPELLINGS, KEYWORDS));
  const form = words[0]?.toLowerCase();
  const rest = words.slice(1);
  switch (form) {
    case undefined:
      throw new InputError(
        "Give a system code (0000 to 7FFF in hex), or one of regional, national, table, free, radio, number, channel, frequency and plans",
      );
    case "regional":
    case "national":
      return answerBuild(form, rest);
    case "table":
      return answerTable(rest);
    case "free":
      return answerFree(rest.filter((word) => word !== "sys"));
    case "radio":
      return answerRadio(rest);
    case "number":
      return answerNumber(rest);
    case "prefix":
    case "ident":
    case "fleet":
      return answerNumber(words);
    case "sys":
      return answerCode(rest);
    case "channel":
      return answerChannel(rest);
    case "frequency":
      return answerFrequency(rest);
    case "plans":
      return answerPlans(rest);
    default:
      if (startsAsFrequency(words.join(" "))) return answerFrequency(words);
      return startsAsAddress(words.join(" ")) ? answerNumber(words) : answerCode(words);
  }
}
