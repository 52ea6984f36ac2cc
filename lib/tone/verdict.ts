/** The odds of what one tone period holds, given how strong the call's tones are. */
import type { Line } from "../dsp/tones.js";
import { type Chain, SOLID, STRONG } from "./chain.js";

export interface Verdict {
  /** The odds of any tone against noise alone, and of the best one. */
  readonly odds: number;
  readonly bestOdds: number;
  readonly best: Line | undefined;
  /** The loudest line that is not the best, and that the call does not explain. */
  readonly stray: Line | undefined;
}

export const CERTAIN_ODDS = 1e20;

/** The chance that a tone is much quieter than the rest. */
const QUIET_TONE_CHANCE = 0.005;
/** Noise alone makes a line this strong, anywhere in the band, in about one look of 3,000. */
export const STRAY = 14.5;
/** A dip gives a tone sidebands, which turn up to this many cycles more or fewer in a period. */
const DIP_CYCLES = 4;
/** Below this lie hum, sub-audible tones and the pitch of voices. */
const LOWEST_STRAY_HZ = 380;

/** The likelihood of a line given a tone of about that `level` (Rice's law) or a quieter one, over that given noise. */
export function lineOdds(chain: Chain, line: Line, level: number): number {
  const heard = Math.min(chain.evidence(line), STRONG);
  if (!heard) return 0;
  if (heard === STRONG) return CERTAIN_ODDS;
  const expected = Math.min(level, STRONG);
  const product = 2 * Math.sqrt(heard * expected);
  const quiet = Math.min(level, 1000) / 4;
  const evenOdds = Math.exp(product - expected) / Math.sqrt(1 + 2 * Math.PI * product);
  const quietOdds = Math.exp((heard * quiet) / (1 + quiet)) / (1 + quiet);
  return chain.bank.chances[line.tone] * (evenOdds + QUIET_TONE_CHANCE * quietOdds);
}

/** Weighs the lines in the place of tone `index`. The tones on either side may spill in, and do not count. */
export function weigh(chain: Chain, lines: readonly Line[], index: number, level: number): Verdict {
  const before = chain.tones[index - 1]?.line.tone;
  const after = chain.tones[index + 1]?.line.tone;
  const others = lines.filter(
    (line) => line.tone !== before && line.tone !== after && !chain.echoes.isEcho(line, index),
  );
  let odds = 0;
  let bestOdds = 0;
  let best: Line | undefined;
  for (const line of others) {
    // Beside a solid tone, a quieter line is a harmonic or the like, however strong.
    if (best && (line.tone === best.tone || (best.strength >= SOLID && line.amplitude < 0.7 * best.amplitude)))
      continue;
    const these = lineOdds(chain, line, level);
    odds += these;
    if (these <= bestOdds) continue;
    best = line;
    bestOdds = these;
  }
  let stray: Line | undefined;
  for (const line of others) {
    if (line === best || line.strength < STRAY || line.hz < LOWEST_STRAY_HZ) continue;
    if (best && Math.abs(line.hz - best.hz) * chain.bank.toneMs < 1000 * DIP_CYCLES) continue;
    if (!stray || line.amplitude > stray.amplitude) stray = line;
  }
  return { odds, bestOdds, best, stray };
}
