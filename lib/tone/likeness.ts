/** Whether tones that stand clear of the noise are also like a call, and not like speech, data or chance. */
import type { Line } from "../dsp/tones/tones.js";
import type { Bank } from "./bank.js";
import { type Chain, frequencySdHz } from "./chain.js";
import { FEWEST_TONES, USUAL_DIGITS } from "./numbers.js";
import type { Timing } from "./timing.js";
import {
  CLEAR_ESN0,
  KEYING_SHIFT_HZ,
  MAX_CLUTTER_POWER_RATIO,
  MAX_FREQUENCY_ERROR,
  MAX_KEYING_CLUTTER_POWER_RATIO,
  MAX_KEYING_PENALTY_NATS,
  MAX_NOISE_TILT_POWER_RATIO,
  MAX_ODDITIES,
  MAX_PENALTY_NATS,
  MAX_SHORT_KEYING_PENALTY_NATS,
  MAX_STRAYS,
  MAX_TWO_TONE_PENALTY_NATS,
  OFF_TUNE_ERROR,
  PERIOD_ERROR_PER_NAT,
  RARE_TONE_PRIOR,
  SCATTER_ERROR,
  SCATTER_SDS,
  STRAY_ESN0,
  STRONG_ESN0,
  TUNING_ERROR_PER_NAT,
  UNEVEN_ERROR,
} from "./tuning.js";

/** The band over which the kernel adds up `nearbyEsn0`. */
const CLUTTER_BANDWIDTH_HZ = 380;

/** What the sender's errors take from the call's log-likelihood ratio. */
export function penaltyNats({ tuning, nominalPeriod }: Chain, { period }: Timing): number {
  return (
    Math.min(Math.abs(tuning - 1) / TUNING_ERROR_PER_NAT, MAX_PENALTY_NATS) +
    Math.min(Math.abs(period / nominalPeriod - 1) / PERIOD_ERROR_PER_NAT, MAX_PENALTY_NATS)
  );
}

/** Whether the power around the lines, less what noise could account for, is over that share of their own. */
export function isCluttered(lines: readonly Line[], bank: Bank, powerRatio: number): boolean {
  let own = 0;
  let around = 0;
  let squaredNoise = 0;
  for (const line of lines) {
    const noise = line.amplitude ** 2 / line.esn0;
    own += noise * line.esn0;
    around += noise * (line.nearbyEsn0 - line.esn0);
    squaredNoise += noise * noise;
  }
  return around - Math.sqrt((squaredNoise * CLUTTER_BANDWIDTH_HZ * bank.toneMs) / 1000) >= powerRatio * own;
}

/** Real noise is much the same under every tone. In speech, what passes for noise is the voice's other harmonics. */
function hasEvenNoise({ tones }: Chain): boolean {
  const powers = tones.map(({ line }) => line.amplitude ** 2 / line.esn0);
  return Math.max(...powers) < MAX_NOISE_TILT_POWER_RATIO * Math.min(...powers);
}

/** A weak call has no harmonics to show, so lines on tones that it does not use come from a voice. */
function hasStrays({ tones }: Chain): boolean {
  let strays = 0;
  for (const { lines, line: own } of tones) {
    for (const line of lines) {
      if (line === own || line.esn0 < STRAY_ESN0) continue;
      if (!tones.some((tone) => Math.abs(tone.line.hz - line.hz) < MAX_FREQUENCY_ERROR * line.hz)) strays++;
    }
  }
  return strays > MAX_STRAYS;
}

/** The fewest tones, faint ones apart, that must be left out, for the rest to be two that lie close together. */
function unlikeKeying({ tones }: Chain, meanEsn0: number): number {
  let fewest = tones.length;
  // If at most one is left out, then one of the first three neighbouring pairs is the two.
  for (let index = 0; index < 3; index++) {
    const a = tones[index].line;
    const b = tones[index + 1].line;
    if (Math.abs(a.hz - b.hz) > KEYING_SHIFT_HZ) continue;
    const others = tones.filter(({ line }) => line.tone !== a.tone && line.tone !== b.tone);
    const faint = others.length === 1 && others[0].line.esn0 < Math.min(meanEsn0, STRONG_ESN0) / 2;
    fewest = Math.min(fewest, faint ? 0 : others.length);
  }
  return fewest;
}

/**
 * A call may differ from what a radio's encoder sends in any one way, and a longer call in more. `meanEsn0` is the mean
 * Es/N0 of the tones, and `crowded` says that something else sounded with one of them.
 */
export function isLikeCall(chain: Chain, timing: Timing, meanEsn0: number, crowded: boolean): boolean {
  const { tones, bank, tuning } = chain;
  const { joints, period } = timing;
  if (meanEsn0 < STRONG_ESN0 && (!hasEvenNoise(chain) || hasStrays(chain))) return false;
  // Tones of 20 ms are as short as bits and syllables, and lie closer than a spectrum of them can part.
  const brief = bank.sets[0].otherLength;
  if (brief && (meanEsn0 < CLEAR_ESN0 || tones.length < USUAL_DIGITS)) return false;
  const lines = tones.map(({ line }) => line);
  let scattered = false;
  let uneven = false;
  let rare = false;
  for (let index = 0; index < tones.length; index++) {
    const { line, periods } = tones[index];
    const hz = bank.tonesHz[line.tone];
    const length = (joints[index + 1] - joints[index]) / period;
    scattered ||=
      Math.abs(line.hz - tuning * hz) > SCATTER_ERROR * hz + SCATTER_SDS * frequencySdHz(line.esn0, bank.toneMs);
    uneven ||= periods === 1 && Math.abs(length - 1) > UNEVEN_ERROR;
    rare ||= bank.priors[line.tone] === RARE_TONE_PRIOR;
  }
  const longFirst = uneven ? tones[0].periods > 1 : timing.longFirst;
  const longLast = uneven ? tones[tones.length - 1].periods > 1 : timing.longLast;
  // Fast data has lines further apart, and in noise two of them may seem to take turns.
  const twoTones = tones.every(({ line }, index) => line.tone === tones[index % 2].line.tone);
  if (twoTones && meanEsn0 < CLEAR_ESN0 && penaltyNats(chain, timing) > MAX_TWO_TONE_PENALTY_NATS) return false;
  const others = unlikeKeying(chain, meanEsn0);
  if (others === 0 || (others === 1 && meanEsn0 < STRONG_ESN0)) {
    const penalty = penaltyNats(chain, timing);
    if ((brief || tones.length < USUAL_DIGITS) && penalty > MAX_SHORT_KEYING_PENALTY_NATS) return false;
    const sure =
      meanEsn0 >= STRONG_ESN0 || ((others === 1 || meanEsn0 >= CLEAR_ESN0) && penalty < MAX_KEYING_PENALTY_NATS);
    return sure && !scattered && !uneven && !isCluttered(lines, bank, MAX_KEYING_CLUTTER_POWER_RATIO);
  }
  const offTune = Math.abs(tuning - 1) > OFF_TUNE_ERROR;
  const oddities = [offTune, twoTones, scattered, uneven, rare, longFirst, longLast, crowded].filter(Boolean).length;
  return (
    oddities <= Math.min(1 + tones.length - FEWEST_TONES, brief ? 1 : MAX_ODDITIES) &&
    !isCluttered(lines, bank, MAX_CLUTTER_POWER_RATIO)
  );
}
