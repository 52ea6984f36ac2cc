/** `id mpt table`, `free` and `radio`: planning a whole network under Tait's policy. */
import { hex } from "../../lib/format.js";
import { echoed, parseField } from "../../lib/identity/field.js";
import {
  buildSystemCode,
  NETWORK_TYPES,
  type NetworkType,
  parseSystemCode,
  splitSystemCode,
} from "../../lib/identity/system-code.js";
import { lowestFreeNetwork, TAIT_LAB, taitArea, taitTableSites } from "../../lib/identity/tait-policy.js";
import { InputError } from "../../lib/input-error.js";
import { SYNC_WORDS } from "../../lib/mpt/ccsc.js";
import { type Finding, finding, type Listing, type ListingEntry } from "./answer.js";
import { forbiddenWarnings, networkWarnings } from "./mpt-code.js";
import { listOf, Options, soleNumber } from "./options.js";

interface Network {
  readonly type: NetworkType;
  readonly network: number;
}

function parseType(word = ""): NetworkType {
  const type = word.toLowerCase();
  if (type === "regional" || type === "national") return type;
  throw new InputError(`Network type must be regional or national, not ${echoed(word)}`);
}

function parseNetwork(words: readonly string[]): Network {
  const type = parseType(words[0]);
  return { type, network: soleNumber(words.slice(1), NETWORK_TYPES[type].network) };
}

function* tableEntries({ type, network }: Network, csv: boolean): Generator<ListingEntry> {
  for (const place of taitTableSites(type)) {
    const { node, site } = place;
    const ndd = taitArea(place);
    const code = ndd === 0 ? undefined : buildSystemCode({ type, network, ndd, lab: TAIT_LAB });
    const sys = code === undefined ? undefined : hex(code, 4);
    const warnings = code === undefined ? ["do not use: area 0"] : forbiddenWarnings(code);
    const note = warnings.join("; ");
    const text = csv
      ? `${type},${network},${node ?? ""},${site},${ndd},${sys ?? ""},${note}`
      : `${node === undefined ? "" : column(node)}${column(site)}${column(ndd)}${sys ?? "----"}  ${note}`.trimEnd();
    yield { values: { sys, type, network, ndd, lab: TAIT_LAB, node, site, warnings }, text };
  }
}

function column(value: number): string {
  return `${String(value).padStart(4)}  `;
}

export function answerTable(words: readonly string[]): Listing {
  const options = new Options(words, ["csv"]);
  const csv = options.flag("csv");
  const { type, network } = parseNetwork(options.bare);
  const heading = csv
    ? ["type,network,node,site,ndd,sys,warning"]
    : [
        `System codes of ${type} ${NETWORK_TYPES[type].network.name} ${network} under Tait's policy, with LAB ${TAIT_LAB}`,
        ...networkWarnings(type, network).map((warning) => `Warning: ${warning}`),
        `${type === "national" ? "Node  " : ""}Site   NDD  SYS`,
      ];
  return { kind: "listing", heading, entries: tableEntries({ type, network }, csv), textOnly: csv };
}

/** A network number has at most three digits and a system code four, so a neighbour can be given by either. */
function parseNeighbour(type: NetworkType, text: string): Network {
  if (/^(0x|\$)?[0-9a-f]{4}h?$/i.test(text)) return splitSystemCode(parseSystemCode(text));
  return { type, network: parseField(NETWORK_TYPES[type].network, text) };
}

export function answerFree(words: readonly string[]): Finding {
  const type = parseType(words[0]);
  const taken = listOf(words.slice(1))
    .map((text) => parseNeighbour(type, text))
    .filter((neighbour) => neighbour.type === type)
    .map((neighbour) => neighbour.network);
  const network = lowestFreeNetwork(type, taken);
  return finding(
    { type, network, taken },
    [
      ["Taken", taken.join(" ") || "none", `by ${type} neighbours; the other type cannot clash`],
      [NETWORK_TYPES[type].network.name, network, "the lowest that is free"],
    ],
    networkWarnings(type, network),
  );
}

export function answerRadio(words: readonly string[]): Finding {
  const options = new Options(words, ["french"]);
  const family = options.flag("french") ? "french" : "normal";
  const { type, network } = parseNetwork(options.bare);
  const { nddBits, network: networkField } = NETWORK_TYPES[type];
  const sync = hex(SYNC_WORDS[family].control, 4);
  const synt = hex(SYNC_WORDS[family].traffic, 4);
  const fixed = {
    lz: 0,
    silLength: 0,
    homeZone: 0,
    acquisitionData: [],
    nddPreferences: [],
    multipleRegistration: false,
  };
  return finding(
    { type, network, la: nddBits, ...fixed, sync, synt },
    [
      ["Network type", type, `as for a Tait ${type === "national" ? "T1540" : "T1530"} network`],
      ["Network identity code", network, `the ${networkField.name} in every site's system code`],
      ["Area field length", nddBits, "LA: all of NDD, so that a radio registers at each new site"],
      ["Zone field length", fixed.lz, "LZ: no zones, as the network decides who may use a site"],
      ["SIL field length", fixed.silLength, "not used"],
      ["Home zone", fixed.homeZone, "the only zone"],
      ["Acquisition authorisation", "none", "list no zones and no areas"],
      ["NDD preference data", "none", "no site is preferred"],
      ["SYNC", sync, "control channel sync word"],
      ["SYNT", synt, "traffic channel sync word"],
      ["Multiple registration", "off", "Tait networks do not offer it"],
      ["Control category", "any", `every site sends LAB ${TAIT_LAB}`],
      ["Temporary registration", "on", "not in the radio: in the SCU and CCM of each site, if there are several"],
    ],
    networkWarnings(type, network),
  );
}
