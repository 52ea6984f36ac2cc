/** `id mpt channel`, `frequency` and `plans`: channel numbers to frequencies, and back. */
import {
  CHANNEL,
  CHANNEL_PLANS,
  type ChannelPlan,
  channelFrequencies,
  channelsAt,
  customChannelPlan,
  megahertz,
  parseFrequencyHz,
  planHasChannel,
  USUAL_STEP_HZ,
} from "../../lib/identity/channel-plan.js";
import { parseRanges } from "../../lib/identity/channel-ranges.js";
import { InputError } from "../../lib/input-error.js";
import { type Finding, finding, joined, type Row } from "./answer.js";
import { Options, refuseExtra, soleNumber } from "./options.js";

function frequencyIn(options: Options, name: string, label: string, unit: "MHz" | "kHz"): number | undefined {
  const text = options.text(name);
  return text === undefined ? undefined : parseFrequencyHz(label, text, unit);
}

/** The ranges that the options name or describe. `channel` is the one whose forward frequency `at` gives. */
function rangesIn(options: Options, channel = 0): readonly ChannelPlan[] {
  options.exclude("plan", ["base", "at", "step", "offset"]);
  options.exclude("base", ["at"]);
  const name = options.text("plan");
  if (name !== undefined) return parseRanges(name);

  const stepHz = frequencyIn(options, "step", "Step", "kHz") ?? USUAL_STEP_HZ;
  const atHz = frequencyIn(options, "at", "Frequency", "MHz");
  const baseHz = atHz === undefined ? frequencyIn(options, "base", "Base", "MHz") : atHz - channel * stepHz;
  if (baseHz !== undefined) return [customChannelPlan(baseHz, stepHz, frequencyIn(options, "offset", "Offset", "MHz"))];
  const names = CHANNEL_PLANS.map((plan) => plan.name).join(", ");
  throw new InputError(`Plan is missing: give "base MHZ", or "plan NAME" with one of ${names}`);
}

function signedMegahertz(hz: number): string {
  return `${hz < 0 ? "" : "+"}${megahertz(hz)} MHz`;
}

function explainChannel(plan: ChannelPlan, channel: number): Finding {
  const { baseHz, stepHz, offsetHz, officialShift } = plan;
  const { forwardHz, returnHz } = channelFrequencies(plan, channel);
  const chan4 = channel & 0xf;
  const officialChannel = officialShift === undefined ? undefined : channel + officialShift;
  const rows: Row[] = [
    ["Plan", plan.name, plan.title],
    ["Channel", channel, `CHAN as sent on air; an aloha carries its low four bits, CHAN4 ${chan4}`],
    ["Base", `${megahertz(baseHz)} MHz`, "where channel 0 would be"],
    ["Forward", `${megahertz(forwardHz)} MHz`, `site to radio: base + ${channel} x ${stepHz / 1000} kHz`],
  ];
  if (returnHz !== undefined) {
    rows.push([
      "Return",
      `${megahertz(returnHz)} MHz`,
      `radio to site: forward ${signedMegahertz(returnHz - forwardHz)}`,
    ]);
  }
  if (officialChannel !== undefined) rows.push(["Official", officialChannel, "the regulator's number for the channel"]);
  return finding(
    { channel, forwardHz, returnHz, plan: plan.name, baseHz, stepHz, offsetHz, chan4, officialChannel },
    rows,
  );
}

export function answerChannel(words: readonly string[]): Finding {
  const options = new Options(words, ["plan", "base", "at", "step", "offset"]);
  const channel = soleNumber(options.bare, CHANNEL);
  const ranges = rangesIn(options, channel);
  const plan = ranges.length === 1 ? ranges[0] : ranges.find((range) => planHasChannel(range, channel));
  if (plan) return explainChannel(plan, channel);
  const spans = ranges.map(({ firstChannel, lastChannel }) => `${firstChannel} to ${lastChannel}`).join(" or ");
  throw new InputError(`Channel in this plan must be ${spans}, not ${channel}`);
}

function forwardBand(plan: ChannelPlan): string {
  const edge = (channel: number): string => megahertz(channelFrequencies(plan, channel).forwardHz);
  return `${edge(plan.firstChannel)} to ${edge(plan.lastChannel)} MHz in steps of ${plan.stepHz / 1000} kHz`;
}

function bands(plan: ChannelPlan): string {
  return `forward ${forwardBand(plan)}${plan.offsetHz ? `, return ${signedMegahertz(plan.offsetHz)}` : ""}`;
}

export function answerFrequency(words: readonly string[]): Finding {
  const options = new Options(words, ["plan", "base", "step", "offset"]);
  const frequencyHz = parseFrequencyHz("Frequency", options.bare.join(" "), "MHz");
  const given = options.bare.length < words.length ? rangesIn(options) : undefined;
  const [match, other] = (given ?? CHANNEL_PLANS).flatMap((plan) =>
    channelsAt(plan, frequencyHz).map((found) => ({ ...found, plan })),
  );
  const frequency = `${megahertz(frequencyHz)} MHz`;
  if (!match) {
    throw new InputError(
      given
        ? `Frequency must be on a channel (${given.map(bands).join("; ")}), not ${frequency}`
        : `Frequency ${frequency} is in no plan of id mpt plans: give "base MHZ"`,
    );
  }
  const asked = finding(
    { direction: match.direction },
    [["Frequency", frequency, `a ${match.direction} frequency`]],
    other ? [`${frequency} is also the ${other.direction} frequency of channel ${other.channel}`] : [],
  );
  return joined(asked, explainChannel(match.plan, match.channel));
}

export function answerPlans(words: readonly string[]): Finding {
  refuseExtra(words, 0);
  return finding(
    { plans: CHANNEL_PLANS },
    CHANNEL_PLANS.map((plan): Row => [plan.name, `${plan.firstChannel} to ${plan.lastChannel}`, bands(plan)]),
  );
}
