/** `id p25 nac`: network access codes that avoid interferers. */
import { hex } from "../../lib/format.js";
import { parseField } from "../../lib/identity/field.js";
import { SYSTEM_ID } from "../../lib/identity/p25.js";
import { NAC, nacChoices, nacFitsSystem, specialNacMeaning } from "../../lib/identity/p25-nac.js";
import { InputError } from "../../lib/input-error.js";
import { type Finding, finding, type Row } from "./answer.js";
import { Options, soleNumber } from "./options.js";

function nacText(nac: number): string {
  return hex(nac, 3);
}

export function nacWarnings(nacs: readonly number[]): string[] {
  return nacs.filter(specialNacMeaning).map((nac) => `NAC ${nacText(nac)} is ${specialNacMeaning(nac)}`);
}

export function answerNac(words: readonly string[]): Finding {
  const options = new Options(words, ["avoid", "sites"]);
  const systemId = soleNumber(options.bare, SYSTEM_ID);
  const interferers = options.list("avoid").map((text) => parseField(NAC, text));
  const avoided = interferers.filter((nac) => nacFitsSystem(nac, systemId));
  const choices = nacChoices(systemId, avoided);
  if (choices.length === 0) {
    const block = hex(systemId >> 4, 2);
    throw new InputError(`No NAC is left: System ID ${nacText(systemId)} may use only ${block}0 to ${block}F`);
  }
  const siteCount = options.number("sites", { name: "Sites, at one free NAC each,", min: 1, max: choices.length });
  const sites = siteCount && choices.slice(0, siteCount).map((nac, index) => ({ site: index + 1, nac: nacText(nac) }));

  const [best] = choices;
  const rows: Row[] = [
    ["System ID", nacText(systemId), "also the default NAC, of which only the last hex digit may change"],
    ["NAC", nacText(best), best === systemId ? "the default is free" : "the best of the choices"],
    ["Choices", choices.map(nacText).join(" ")],
  ];
  if (avoided.length > 0) rows.push(["Avoided", avoided.map(nacText).join(" "), "used by interferers"]);
  for (const { site, nac } of sites || []) rows.push([`Site ${site}`, nac]);

  return finding(
    { systemId: nacText(systemId), nac: nacText(best), choices: choices.map(nacText), sites },
    rows,
    nacWarnings(choices.includes(systemId) ? choices : [systemId, ...choices]),
  );
}
