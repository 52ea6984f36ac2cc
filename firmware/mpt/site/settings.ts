import { frozen } from "../../../lib/frozen.js";
import { CHANNEL } from "../../../lib/identity/channel-plan.js";
import { parseField } from "../../../lib/identity/field.js";
import { parseSystemCode } from "../../../lib/identity/system-code.js";
import type { Policy, SiteConfig } from "../../../lib/mpt/site/types.js";
import type { ChoiceSetting, NumberSetting, Setting, SettingsReader, TextSetting } from "../../settings/setting.js";
import { MPT_CHANNEL, MPT_SYNC, MPT_SYS } from "../settings.js";

const MPT_TRAFFIC = frozen({
  kind: "text",
  name: "mpt.traffic",
  help: "The channel that the test site grants, if not the control channel's own number",
  initial: "",
  form: "0 to 1023",
  normalise: (text: string): string => String(parseField(CHANNEL, text)),
} satisfies TextSetting);

/** The box answers up to 3 slots late, and may have another radio's answer to send first. WT 4 allows 4. */
const MPT_WT = frozen({
  kind: "number",
  name: "mpt.wt",
  help: "The WT that the test site announces: 4, 5, 6 or 7 lets it answer 4, 5, 10 or 15 slots late",
  initial: 6,
  min: 4,
  max: 7,
} satisfies NumberSetting);

const MPT_CALLS = frozen({
  kind: "choice",
  name: "mpt.calls",
  help: "How the test site answers a radio's call",
  choices: ["grant", "ring", "queue", "busy", "absent", "refuse"],
} satisfies ChoiceSetting<Policy["calls"]>);

const MPT_REGISTER = frozen({
  kind: "choice",
  name: "mpt.register",
  help: "How the test site answers a registration",
  choices: ["accept", "deny", "fail"],
} satisfies ChoiceSetting<Policy["registrations"]>);

const MPT_DELAY = frozen({
  kind: "number",
  name: "mpt.delay",
  help: "The audio delay of the transmitter and receiver together, taken off a radio's measured timing",
  initial: 0,
  min: 0,
  max: 250,
  unit: "ms",
  fractions: true,
} satisfies NumberSetting);

export const MPT_WAIT = frozen({
  kind: "number",
  name: "mpt.wait",
  help: "How long the test site waits for a person at the radio",
  initial: 30,
  min: 5,
  max: 600,
  unit: "s",
} satisfies NumberSetting);

const MPT_CALL_LIMIT = frozen({
  kind: "number",
  name: "mpt.calltime",
  help: "How long the test site lets a call last",
  initial: 60,
  min: 5,
  max: 3600,
  unit: "s",
} satisfies NumberSetting);

export const MPT_LIMIT = frozen({
  kind: "number",
  name: "mpt.limit",
  help: "How long the test site keeps the transmitter keyed before it turns itself off",
  initial: 60,
  min: 1,
  max: 1440,
  unit: "min",
} satisfies NumberSetting);

export const SITE_SETTINGS: readonly Setting[] = frozen([
  MPT_TRAFFIC,
  MPT_WT,
  MPT_CALLS,
  MPT_REGISTER,
  MPT_DELAY,
  MPT_WAIT,
  MPT_CALL_LIMIT,
  MPT_LIMIT,
]);

export function siteConfig(settings: SettingsReader): SiteConfig {
  const traffic = settings.get(MPT_TRAFFIC);
  return {
    sys: parseSystemCode(settings.get(MPT_SYS)),
    channel: settings.get(MPT_CHANNEL),
    sync: settings.get(MPT_SYNC),
    wt: settings.get(MPT_WT),
    calls: settings.get(MPT_CALLS),
    registrations: settings.get(MPT_REGISTER),
    trafficChannel: traffic === "" ? undefined : Number(traffic),
    callLimitMs: settings.get(MPT_CALL_LIMIT) * 1000,
    pathDelayMs: settings.get(MPT_DELAY),
  };
}
