/** A network's whole plan as text: one range of channels, or several with `+` between them. */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import {
  CHANNEL,
  type ChannelPlan,
  channelFrequencies,
  channelPlanNamed,
  customChannelPlan,
  megahertz,
  parseFrequencyHz,
  USUAL_STEP_HZ,
} from "./channel-plan.js";
import { echoed, parseField } from "./field.js";

/** So many fit the 120 characters of a setting. */
const MOST_RANGES = 4;
const WHOLE_STEPS_KHZ = frozen(["5", "10", "15", "20", "25", "30", "50"]);

/** Reads `regionet43`, `420` or `420,25`, which start from channel 0, or `1-99@420.0125`, from the range's first. */
function parseRange(text: string): ChannelPlan {
  if (/^[a-z]/i.test(text)) return channelPlanNamed(text);
  const at = text.indexOf("@");
  const [start, step, extra] = text.slice(at + 1).split(",");
  if (extra !== undefined) {
    throw new InputError("A plan is a name, or a base in MHz and a step in kHz, as in 420,12.5: decimals take a point");
  }
  const mayBeDecimals = Number(step) > 0 && Number(start) > 0 && !text.includes(".");
  if (mayBeDecimals && !(WHOLE_STEPS_KHZ as readonly string[]).includes(step)) {
    throw new InputError(
      `In a plan, a comma leads the step: write ${start}.${step} for MHz, or ${start}.0,${step} for steps of ${step} kHz`,
    );
  }
  const stepHz = step === undefined ? USUAL_STEP_HZ : parseFrequencyHz("Step", step, "kHz");
  const startHz = parseFrequencyHz(at < 0 ? "Base frequency" : "Frequency", start, "MHz");
  if (at < 0) return customChannelPlan(startHz, stepHz);

  const channels = text.slice(0, at);
  const [firstChannel, lastChannel = firstChannel, third] = channels.split("-").map((end) => parseField(CHANNEL, end));
  if (third !== undefined || lastChannel < firstChannel) {
    throw new InputError(`A range is its first channel and its last, as in 1-99, not ${echoed(channels)}`);
  }
  return { ...customChannelPlan(startHz - firstChannel * stepHz, stepHz), firstChannel, lastChannel };
}

export function parseRanges(text: string): ChannelPlan[] {
  const parts = text.replaceAll(" ", "").split("+");
  if (parts.length > MOST_RANGES) throw new InputError(`Give at most ${MOST_RANGES} ranges, not ${parts.length}`);
  const ranges: ChannelPlan[] = [];
  for (const part of parts) {
    const range = parseRange(part);
    const other = ranges.find(
      (each) => each.firstChannel <= range.lastChannel && range.firstChannel <= each.lastChannel,
    );
    if (other) {
      const shared = Math.max(other.firstChannel, range.firstChannel);
      throw new InputError(`Two ranges hold channel ${shared}: give each its own, as in 1-99@420.0125+100-199@445`);
    }
    ranges.push(range);
  }
  return ranges;
}

function showRange(range: ChannelPlan): string {
  const { name, firstChannel, lastChannel, stepHz } = range;
  if (name !== "custom") return name;
  const start = megahertz(channelFrequencies(range, firstChannel).forwardHz);
  if (firstChannel === CHANNEL.min && lastChannel === CHANNEL.max) return `${start},${stepHz / 1000}`;
  const channels = lastChannel === firstChannel ? firstChannel : `${firstChannel}-${lastChannel}`;
  return `${channels}@${start}${stepHz === USUAL_STEP_HZ ? "" : `,${stepHz / 1000}`}`;
}

export function showRanges(ranges: readonly ChannelPlan[]): string {
  return ranges.map(showRange).join("+");
}
