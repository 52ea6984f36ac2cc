/** The identity calculators, as forms of the `id` command. Each starts from its example. */
import { CHANNEL_PLANS } from "../../lib/identity/channel-plan.js";
import type { Field, Form } from "./form.js";

function field(label: string, example: string, keyword?: string): Field {
  return { label, example, keyword };
}

function optional(label: string, keyword?: string, kind?: "words"): Field {
  return { label, keyword, kind, optional: true, example: "optional" };
}

const WACN = field("WACN (hex)", "47D89");
const SYSTEM_ID = field("System ID (hex)", "65C");
const LAB = optional("LAB", "lab");
const TYPE: Field = { label: "Type", choices: ["regional", "national"] };
const NETWORK = field("Network", "2");
const PLAN: Field = { label: "Plan", keyword: "plan", choices: CHANNEL_PLANS.map(({ name }) => name) };

export const IDENTITY_FORMS: Readonly<Record<string, readonly Form[]>> = {
  "Project 25": [
    { title: "P25: from a call sign", parts: ["p25", "call", field("Call sign", "KS2XBL")] },
    { title: "P25: from WACN and System ID", parts: ["p25", WACN, SYSTEM_ID, optional("Unit ID")] },
    {
      title: "P25: from a numbering entity",
      parts: ["p25", "sne", field("Manufacturer ID (hex)", "90"), field("Digit", "0"), field("Triplet", "123")],
    },
    { title: "P25: split a subscriber identity", parts: ["p25", "suid", field("SUID (hex)", "47D8965C0004D2")] },
    {
      title: "P25: network access codes",
      parts: ["p25", "nac", SYSTEM_ID, optional("Sites", "sites"), optional("NACs to avoid", "avoid", "words")],
    },
  ],
  "MPT 1327": [
    {
      title: "MPT: explain a system code",
      parts: [
        "mpt",
        field("System code (hex)", "2F09"),
        optional("Zone bits (LZ)", "lz"),
        optional("Area bits (LA)", "la"),
      ],
    },
    {
      title: "MPT: Tait regional site",
      parts: ["mpt", "regional", field("OPID", "94"), field("Site", "1", "site"), LAB],
    },
    {
      title: "MPT: Tait national site",
      parts: ["mpt", "national", field("Network", "0"), field("Node", "12", "node"), field("Site", "13", "site"), LAB],
    },
    { title: "MPT: build any system code", parts: ["mpt", TYPE, NETWORK, field("NDD", "5", "ndd"), LAB] },
    { title: "MPT: table of Tait site codes", parts: ["mpt", "table", TYPE, NETWORK] },
    { title: "MPT: what to program into radios", parts: ["mpt", "radio", TYPE, NETWORK] },
    { title: "MPT: from a dialled number", parts: ["mpt", "number", field("Dialled number", "243-2001-322")] },
    {
      title: "MPT: from prefix and ident",
      parts: ["mpt", "number", field("Prefix/ident", "43/124"), field("Fleet", "2001", "fleet")],
    },
    { title: "MPT: a channel's frequencies", parts: ["mpt", "channel", field("Channel", "600"), PLAN] },
    { title: "MPT: the channel on a frequency", parts: ["mpt", "frequency", field("MHz", "423.6")] },
  ],
  SITOR: [{ title: "SITOR: number or letters", parts: ["sitor", field("Number or letters", "32610")] }],
  Other: [
    {
      title: "Any id command",
      parts: [
        { label: "Kind", choices: ["p25", "mpt", "sitor"] },
        { label: "The rest of the command", kind: "words", example: "series VK" },
      ],
    },
  ],
};
