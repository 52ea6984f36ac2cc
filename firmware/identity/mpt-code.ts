/** `id mpt SYS`, `id mpt regional` and `id mpt national`: one system code, built or explained. */
import { hex } from "../../lib/format.js";
import { buildNdd, type NddLengths, nddLengthFields, nddPartFields, splitNdd } from "../../lib/identity/ndd.js";
import {
  buildSystemCode,
  LAB,
  LAB_MEANINGS,
  NETWORK_TYPES,
  type NetworkType,
  SYS,
  type SystemCode,
  splitSystemCode,
  systemCodeBitFields,
} from "../../lib/identity/system-code.js";
import {
  LAST_PRINTED_REGIONAL_SITE,
  NODE,
  SITES,
  TAIT_LAB,
  taitNdd,
  taitSiteOf,
} from "../../lib/identity/tait-policy.js";
import { InputError } from "../../lib/input-error.js";
import { ccscOf, falseSyncBit, SYNC_WORDS, type SyncFamily } from "../../lib/mpt/ccsc.js";
import { codewordToHex } from "../../lib/mpt/check-bits.js";
import { type Finding, finding, joined, type Row } from "./answer.js";
import { Options, refuseExtra, soleNumber } from "./options.js";

const AREA_0_WARNING = "area 0 lets radios use the site without registering, so Tait's policy never uses it";

/** Why MPT 1327 forbids the code with one sync word or the other, if it does. */
export function forbiddenWarnings(sys: number): string[] {
  const warnings: string[] = [];
  for (const family of ["normal", "french"] as const) {
    const sync = SYNC_WORDS[family].control;
    const bit = falseSyncBit(sys, sync);
    if (bit === undefined) continue;
    const name = family === "french" ? "French" : family;
    warnings.push(`MPT 1327 forbids ${hex(sys, 4)} with ${name} sync: its CCSC holds ${hex(sync, 4)} from bit ${bit}`);
  }
  return warnings;
}

export function networkWarnings(type: NetworkType, network: number): string[] {
  return type === "national" && network > 1
    ? ["Tait counts NET 2 and 3 as usable, but others list them as reserved"]
    : [];
}

function fieldsFinding(sys: number, code: SystemCode): Finding {
  const { type, network, ndd, lab } = code;
  const bitFields = systemCodeBitFields(code);
  const binary = bitFields.map(({ bits, value }) => value.toString(2).padStart(bits, "0")).join(" ");
  const [flag, networkField, nddField] = bitFields;
  const warnings = networkWarnings(type, network);
  if (lab === 0) warnings.push("LAB 0 is reserved and admits no radio category; LAB 1 admits all");
  return finding(
    { sys: hex(sys, 4), type, network, ndd, lab, labMeaning: LAB_MEANINGS[lab], decimal: sys, bitFields },
    [
      ["SYS", hex(sys, 4), `system code in hex: ${sys} in decimal, ${binary} in bits`],
      ["Type", type, `the first bit is ${flag.value}`],
      [networkField.name, network, `which ${type} network, ${networkField.bits} bits`],
      ["NDD", ndd, `network dependent data, ${nddField.bits} bits: which site`],
      ["LAB", lab, `who may use this control channel: ${LAB_MEANINGS[lab]}`],
    ],
    warnings,
  );
}

function taitFinding({ type, ndd }: SystemCode): Finding {
  const place = taitSiteOf(type, ndd);
  if (!place) return finding({}, [], [AREA_0_WARNING]);
  const { node, site } = place;
  if (node !== undefined) {
    return finding({ node, site }, [
      ["Node", node, "under Tait's policy, where NDD = (node mod 32) x 16 + (site mod 16)"],
      ["Site", site, "on that node"],
    ]);
  }
  return finding(
    { site },
    [["Site", site, "under Tait's policy, where NDD is the site number, or 10 for site 0"]],
    site > LAST_PRINTED_REGIONAL_SITE ? [`Tait's regional table ends at site ${LAST_PRINTED_REGIONAL_SITE}`] : [],
  );
}

function partsFinding({ type, ndd }: SystemCode, lengths: NddLengths): Finding {
  const { zoneBits, areaBits } = lengths;
  const { zone, area, rest } = splitNdd(type, ndd, lengths);
  const restBits = NETWORK_TYPES[type].nddBits - areaBits;
  const rows: Row[] = [
    zoneBits ? ["Zone", zone, `the top ${zoneBits} bits of NDD (LZ)`] : ["Zone", "none", "LZ is 0"],
    areaBits ? ["Area", area, `the top ${areaBits} bits of NDD (LA), zone included`] : ["Area", "none", "LA is 0"],
  ];
  if (restBits) rows.push(["Rest", rest, `the low ${restBits} bits of NDD: the free and SIL fields`]);
  return finding(
    { lz: zoneBits, la: areaBits, zone, area, rest },
    rows,
    areaBits && area === 0 ? [AREA_0_WARNING] : [],
  );
}

function ccscFinding(sys: number): Finding {
  const word = (family: SyncFamily): string => codewordToHex(ccscOf(sys, SYNC_WORDS[family].control));
  const ccsc = word("normal");
  const ccscFrench = word("french");
  return finding(
    { ccsc, ccscFrench },
    [
      ["CCSC", ccsc, "control channel system codeword: SYS, completion, preamble, sync"],
      ["French", ccscFrench, "the same with French sync"],
    ],
    forbiddenWarnings(sys),
  );
}

/** Tait's policy has no zones and an area that fills the NDD. Under other lengths, a node and site would mislead. */
function explainCode(sys: number, lengths: NddLengths | undefined): Finding {
  const code = splitSystemCode(sys);
  const place = lengths ? partsFinding(code, lengths) : taitFinding(code);
  return joined(joined(fieldsFinding(sys, code), place), ccscFinding(sys));
}

function lengthsIn(options: Options, type: NetworkType): NddLengths {
  const fields = nddLengthFields(type);
  return {
    zoneBits: options.number("lz", fields.zoneBits) ?? 0,
    areaBits: options.number("la", fields.areaBits) ?? fields.areaBits.max,
  };
}

export function answerCode(words: readonly string[]): Finding {
  const options = new Options(words, ["decimal", "lz", "la"]);
  const decimal = options.number("decimal", { name: "System code in decimal", min: SYS.min, max: SYS.max });
  if (decimal !== undefined) refuseExtra(options.bare, 0);
  const sys = decimal ?? soleNumber(options.bare, SYS);
  const hasLengths = options.has("lz") || options.has("la");
  return explainCode(sys, hasLengths ? lengthsIn(options, splitSystemCode(sys).type) : undefined);
}

function nddIn(options: Options, type: NetworkType, lengths: NddLengths | undefined): number {
  if (options.has("ndd")) return options.required("ndd", NETWORK_TYPES[type].ndd);
  if (lengths) {
    const fields = nddPartFields(type, lengths);
    if (options.has("zone")) options.required("lz", nddLengthFields(type).zoneBits);
    const zone = options.number("zone", fields.zone);
    const area = zone === undefined ? options.required("area", fields.area) : options.number("area", fields.area);
    return buildNdd(type, { zone, area, rest: options.number("rest", fields.rest) }, lengths);
  }
  if (type === "regional" && options.has("node"))
    throw new InputError('A regional network has no nodes: give "site N"');
  const node = type === "national" ? options.required("node", NODE) : undefined;
  return taitNdd({ node, site: options.required("site", SITES[type]) });
}

export function answerBuild(type: NetworkType, words: readonly string[]): Finding {
  const parts = ["zone", "area", "rest"];
  const partsAndLengths = [...parts, "lz", "la"];
  const options = new Options(words, ["node", "site", "ndd", "lab", ...partsAndLengths]);
  for (const name of ["node", "site"]) options.exclude(name, ["ndd", ...partsAndLengths]);
  options.exclude("ndd", parts);

  const network = soleNumber(options.bare, NETWORK_TYPES[type].network);
  const lengths = partsAndLengths.some((name) => options.has(name)) ? lengthsIn(options, type) : undefined;
  const ndd = nddIn(options, type, lengths);
  return explainCode(buildSystemCode({ type, network, ndd, lab: options.number("lab", LAB) ?? TAIT_LAB }), lengths);
}
