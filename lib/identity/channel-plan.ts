/** MPT 1327 sends a channel as a 10-bit number (CHAN). A network's plan gives it frequencies, here in whole hertz. */
import { digits } from "../format.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { checked, echoed, type Field } from "./field.js";

export interface ChannelPlan {
  readonly name: string;
  readonly title: string;
  readonly firstChannel: number;
  readonly lastChannel: number;
  /** The forward frequency that channel 0 would have. */
  readonly baseHz: number;
  readonly stepHz: number;
  /** Return frequency less forward frequency, where known. */
  readonly offsetHz?: number;
  /** The regulator's channel number less CHAN, where they differ. */
  readonly officialShift?: number;
}

/** Forward is from the site to the radio. */
export interface ChannelFrequencies {
  readonly forwardHz: number;
  readonly returnHz: number | undefined;
}

export interface ChannelMatch {
  readonly channel: number;
  readonly direction: "forward" | "return";
}

export const CHANNEL: Field = frozen({ name: "Channel", min: 0, max: 1023 });
export const USUAL_STEP_HZ = 12_500;
const WIDEST_STEP_HZ = 1_000_000;
const HIGHEST_HZ = 2_000_000_000;

export const CHANNEL_PLANS: readonly ChannelPlan[] = frozen([
  {
    name: "band3-1",
    title: "UK Band III sub-band 1",
    firstChannel: 513,
    lastChannel: 1015,
    baseHz: 170_800_000,
    stepHz: USUAL_STEP_HZ,
    offsetHz: 8_000_000,
    officialShift: -455,
  },
  {
    name: "band3-2",
    title: "UK Band III sub-band 2",
    firstChannel: 1,
    lastChannel: 503,
    baseHz: 201_200_000,
    stepHz: USUAL_STEP_HZ,
    offsetHz: -8_000_000,
    officialShift: 57,
  },
  {
    name: "regionet43",
    title: "Regionet 43",
    firstChannel: 1,
    lastChannel: 799,
    baseHz: 420_000_000,
    stepHz: USUAL_STEP_HZ,
    offsetHz: -10_000_000,
  },
  {
    name: "regionet43-upper",
    title: "Regionet 43, upper band",
    firstChannel: 1,
    lastChannel: 239,
    baseHz: 445_000_000,
    stepHz: USUAL_STEP_HZ,
    offsetHz: -5_000_000,
  },
]);

export function channelPlanNamed(name: string): ChannelPlan {
  const plan = CHANNEL_PLANS.find((each) => each.name === name.toLowerCase());
  if (plan) return plan;
  throw new InputError(`Plan must be one of ${CHANNEL_PLANS.map((each) => each.name).join(", ")}, not ${echoed(name)}`);
}

export function customChannelPlan(baseHz: number, stepHz: number, offsetHz?: number): ChannelPlan {
  if (baseHz <= 0) throw new InputError(`Base frequency must be above 0 MHz, not ${megahertz(baseHz)}`);
  if (stepHz <= 0 || stepHz > WIDEST_STEP_HZ) {
    throw new InputError(`Step must be above 0 and at most 1000 kHz, not ${stepHz / 1000}`);
  }
  if (baseHz + (offsetHz ?? 0) <= 0) throw new InputError(`Offset must be above -${megahertz(baseHz)} MHz`);
  const title = "Custom plan";
  return { name: "custom", title, firstChannel: CHANNEL.min, lastChannel: CHANNEL.max, baseHz, stepHz, offsetHz };
}

export function planHasChannel(plan: ChannelPlan, channel: number): boolean {
  return Number.isInteger(channel) && channel >= plan.firstChannel && channel <= plan.lastChannel;
}

export function channelFrequencies(plan: ChannelPlan, channel: number): ChannelFrequencies {
  checked({ name: `Channel in plan ${plan.name}`, min: plan.firstChannel, max: plan.lastChannel }, channel);
  const forwardHz = plan.baseHz + channel * plan.stepHz;
  return { forwardHz, returnHz: plan.offsetHz === undefined ? undefined : forwardHz + plan.offsetHz };
}

/** The channels that use exactly this frequency. There are two where a plan's forward and return bands overlap. */
export function channelsAt(plan: ChannelPlan, frequencyHz: number): ChannelMatch[] {
  const fromBaseHz = frequencyHz - plan.baseHz;
  const matches: ChannelMatch[] = [{ channel: fromBaseHz / plan.stepHz, direction: "forward" }];
  if (plan.offsetHz) matches.push({ channel: (fromBaseHz - plan.offsetHz) / plan.stepHz, direction: "return" });
  return matches.filter(({ channel }) => planHasChannel(plan, channel));
}

/**
 * A comma may be a decimal mark, or may group thousands. `hzPerUnit` and `mostHz` settle which where the digits do not:
 * `423,600` MHz is out of range as thousands, and `12,500` Hz is no whole number as a decimal.
 */
function withoutCommas(name: string, number: string, hzPerUnit: number, mostHz: number): string {
  if (!number.includes(",")) return number;
  const asThousands = number.replaceAll(",", "");
  const asDecimal = number.replace(",", ".");
  if (!/^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(number)) return asDecimal;
  if (hzPerUnit === 1 || Number.isNaN(Number(asDecimal))) return asThousands;
  if (Math.abs(Number(asThousands)) * hzPerUnit > mostHz) return asDecimal;
  throw new InputError(`${name} ${number} may be ${asDecimal} or ${asThousands}: write it without the comma`);
}

/** Reads `423.6`, `423,6`, `-10MHz` or `12.5k` as whole hertz. A bare number is in `unit`; `name` is for the error. */
export function parseFrequencyHz(name: string, text: string, unit: "MHz" | "kHz"): number {
  const match = /^([-+]?[\d.,]+) ?(mhz|m|khz|k|hz)?$/i.exec(text.trim());
  const scale = (match?.[2] ?? unit)[0].toLowerCase();
  const hzPerUnit = scale === "m" ? 1e6 : scale === "k" ? 1e3 : 1;
  const number = match ? withoutCommas(name, match[1], hzPerUnit, unit === "kHz" ? WIDEST_STEP_HZ : HIGHEST_HZ) : "?";
  const hz = Math.round(Number(number) * hzPerUnit);
  if (Math.abs(hz) <= HIGHEST_HZ) return hz + 0;
  throw new InputError(`${name} must be a number of ${unit}, within ${HIGHEST_HZ / 1e6} MHz of 0, not ${echoed(text)}`);
}

/** Megahertz with four decimals, and more only where they are needed: `423.6000`, `423.60625`. */
export function megahertz(hz: number): string {
  const size = Math.abs(hz);
  return `${hz < 0 ? "-" : ""}${Math.floor(size / 1e6)}.${digits(size % 1e6, 6).replace(/0{1,2}$/, "")}`;
}
