/** Whether tones that stand clear of the noise are also like a call, and not like speech, data or chance. */
import { FREQUENCY_TOLERANCE } from "./bank.js";
import { type Chain, frequencySpreadHz, SOLID, STRONG } from "./chain.js";
import type { Timing } from "./timing.js";
import { STRAY } from "./verdict.js";

const RARE_TONE_CHANCE = 0.01;
const MOST_ODDITIES = 3;
/** The power around the tones, over theirs. A dip or an echo brings up to this much; data and speech bring more. */
const MOST_CLUTTER = 0.55;
const MOST_KEYING_CLUTTER = 0.3;
/** De-emphasis tilts noise by up to this much between two digits. */
const MOST_NOISE_SPREAD = 12;
const CLUTTER_BANDWIDTH_HZ = 380;
/** Frequency-shift keying can pass for a call on two tones this close, so such a call must be strong or exact. */
const KEYING_SHIFT_HZ = 240;
const MOST_KEYING_ERROR_COST = 3;
/** Errors of this size make a call e times less likely to have come from a radio, up to a limit. */
const USUAL_TUNING_ERROR = 0.003;
const USUAL_PERIOD_ERROR = 0.025;
const MOST_ERROR_COST = 8;

/** What the sender's errors take from the odds against noise, as a natural logarithm. */
export function errorCost({ tuning, nominalPeriod }: Chain, { period }: Timing): number {
  return (
    Math.min(Math.abs(tuning - 1) / USUAL_TUNING_ERROR, MOST_ERROR_COST) +
    Math.min(Math.abs(period / nominalPeriod - 1) / USUAL_PERIOD_ERROR, MOST_ERROR_COST)
  );
}

/** The power around the tones over their own, less what noise could account for. */
function clutter({ tones, bank }: Chain): number {
  let own = 0;
  let around = 0;
  let squaredNoise = 0;
  for (const { line } of tones) {
    const noise = line.amplitude ** 2 / line.strength;
    own += noise * line.strength;
    around += noise * (line.nearbyStrength - line.strength);
    squaredNoise += noise * noise;
  }
  return (around - Math.sqrt((squaredNoise * CLUTTER_BANDWIDTH_HZ * bank.toneMs) / 1000)) / own;
}

/** Real noise is much the same under every tone. In speech, what passes for noise is the voice's other harmonics. */
function hasEvenNoise({ tones }: Chain): boolean {
  const powers = tones.map(({ line }) => line.amplitude ** 2 / line.strength);
  return Math.max(...powers) < MOST_NOISE_SPREAD * Math.min(...powers);
}

/** A weak call has no harmonics to show, so lines on tones that it does not use come from a voice. */
function hasStrays({ tones }: Chain): boolean {
  let strays = 0;
  for (const { lines, line: own } of tones) {
    for (const line of lines) {
      if (line === own || line.strength < STRAY) continue;
      if (!tones.some((tone) => Math.abs(tone.line.hz - line.hz) < FREQUENCY_TOLERANCE * line.hz)) strays++;
    }
  }
  return strays > 1;
}

/** The fewest tones of some strength that must be left out, for the rest to be two that lie close together. */
function unlikeKeying({ tones }: Chain, level: number): number {
  let fewest = tones.length;
  // If at most one is left out, then one of the first three neighbouring pairs is the two.
  for (let index = 0; index < 3; index++) {
    const a = tones[index].line;
    const b = tones[index + 1].line;
    if (Math.abs(a.hz - b.hz) > KEYING_SHIFT_HZ) continue;
    const others = tones.filter(({ line }) => line.tone !== a.tone && line.tone !== b.tone);
    const faint = others.length === 1 && others[0].line.strength < Math.min(level, STRONG) / 2;
    fewest = Math.min(fewest, faint ? 0 : others.length);
  }
  return fewest;
}

/**
 * A call may differ from what a radio's encoder sends in any one way, and a longer call in more. `level` is the mean
 * strength of the tones, and `crowded` says that something else sounded with one of them.
 */
export function isLikeCall(chain: Chain, timing: Timing, level: number, crowded: boolean): boolean {
  const { tones, bank, tuning } = chain;
  const { joints, period } = timing;
  if (level < STRONG && (!hasEvenNoise(chain) || hasStrays(chain))) return false;
  let scattered = false;
  let uneven = false;
  let rare = false;
  for (let index = 0; index < tones.length; index++) {
    const { line, periods } = tones[index];
    const hz = bank.tonesHz[line.tone];
    const length = (joints[index + 1] - joints[index]) / period;
    scattered ||= Math.abs(line.hz - tuning * hz) > 0.004 * hz + 3 * frequencySpreadHz(line.strength, bank.toneMs);
    uneven ||= periods === 1 && Math.abs(length - 1) > 0.15;
    rare ||= bank.chances[line.tone] < RARE_TONE_CHANCE;
  }
  const longFirst = uneven ? tones[0].periods > 1 : timing.longFirst;
  const longLast = uneven ? tones[tones.length - 1].periods > 1 : timing.longLast;
  // Fast data has lines further apart, and in noise two of them may seem to take turns.
  const twoTones = tones.every(({ line }, index) => line.tone === tones[index % 2].line.tone);
  if (twoTones && level < SOLID && errorCost(chain, timing) > 2 * MOST_KEYING_ERROR_COST) return false;
  const others = unlikeKeying(chain, level);
  if (others === 0 || (others === 1 && level < STRONG)) {
    const sure =
      level >= STRONG || ((others === 1 || level >= SOLID) && errorCost(chain, timing) < MOST_KEYING_ERROR_COST);
    return sure && !scattered && !uneven && clutter(chain) < MOST_KEYING_CLUTTER;
  }
  const oddities = [scattered, uneven, rare, longFirst, longLast, crowded].filter(Boolean).length;
  return oddities <= Math.min(tones.length - 3, MOST_ODDITIES) && clutter(chain) < MOST_CLUTTER;
}
