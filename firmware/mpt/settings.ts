import { hex } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { CHANNEL } from "../../lib/identity/channel-plan.js";
import { parseRanges, showRanges } from "../../lib/identity/channel-ranges.js";
import { parseSystemCode } from "../../lib/identity/system-code.js";
import type { ChoiceSetting, NumberSetting, Setting, TextSetting } from "../settings/setting.js";
import { parseFleets, showFleets } from "./monitor/directory.js";

export const MPT_SYS = frozen({
  kind: "text",
  name: "mpt.sys",
  help: "The test site's system code",
  initial: "0009",
  form: "0000 to 7FFF in hex",
  normalise: (text: string): string => hex(parseSystemCode(text), 4),
} satisfies TextSetting);

export const MPT_CHANNEL = frozen({
  kind: "number",
  name: "mpt.channel",
  help: "The test site's control channel number",
  initial: 1,
  min: CHANNEL.min,
  max: CHANNEL.max,
} satisfies NumberSetting);

export const MPT_SYNC = frozen({
  kind: "choice",
  name: "mpt.sync",
  help: "The sync word: C4D7, or B433 as in France",
  choices: ["normal", "french"],
} satisfies ChoiceSetting<"normal" | "french">);

export const MPT_DIRECTION = frozen({
  kind: "choice",
  name: "mpt.direction",
  help: "Whose words the monitor hears: a site's (forward) or the radios' (return)",
  choices: ["forward", "return"],
} satisfies ChoiceSetting<"forward" | "return">);

export const MPT_PLAN = frozen({
  kind: "text",
  name: "mpt.plan",
  help: "The channel plan by which the monitor shows frequencies",
  initial: "",
  form: "a plan's name, BASE_MHZ[,STEP_KHZ] from channel 0, or FIRST-LAST@MHZ[,STEP_KHZ]; + joins ranges",
  normalise: (text: string): string => showRanges(parseRanges(text)),
} satisfies TextSetting);

export const MPT_FLEETS = frozen({
  kind: "text",
  name: "mpt.fleets",
  help: "The fleets whose addresses the monitor shows as dialled numbers",
  initial: "",
  form: "the highest number of each, as in 243-2001-399,243-5500-919",
  normalise: (text: string): string => showFleets(parseFleets(text)),
} satisfies TextSetting);

export const MPT_SETTINGS: readonly Setting[] = frozen([
  MPT_SYS,
  MPT_CHANNEL,
  MPT_SYNC,
  MPT_DIRECTION,
  MPT_PLAN,
  MPT_FLEETS,
]);
