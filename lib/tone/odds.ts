/** The odds of what one tone period holds, given how strong the call's tones are. */
import type { Line } from "../dsp/tones/tones.js";
import type { Chain } from "./chain.js";
import {
  CLEAR_ESN0,
  DIP_SIDEBAND_CYCLES,
  MAX_QUIET_REFERENCE_ESN0,
  MIN_STRAY_HZ,
  NEGLIGIBLE_ESN0,
  QUIET_TONE_POWER_RATIO,
  QUIET_TONE_PRIOR,
  RIVAL_RATIO,
  STRAY_ESN0,
  STRONG_ESN0,
  SURE_TONE_ODDS,
} from "./tuning.js";

export interface PeriodOdds {
  /** The odds of any tone against noise alone, and of the best one. */
  readonly odds: number;
  readonly bestOdds: number;
  readonly best: Line | undefined;
  /** The loudest line that is not the best, and that the call does not explain. */
  readonly stray: Line | undefined;
}

/** The odds of a strong tone. */
const CERTAIN_ODDS = 1e20;

/**
 * The likelihood of a line given a tone of about that `meanEsn0` (Rice's law) or a quieter one, over that given noise.
 */
export function lineOdds(chain: Chain, line: Line, meanEsn0: number): number {
  const heard = Math.min(chain.esn0For(line), STRONG_ESN0);
  if (!heard) return 0;
  if (heard === STRONG_ESN0) return CERTAIN_ODDS;
  const expected = Math.min(meanEsn0, STRONG_ESN0);
  const product = 2 * Math.sqrt(heard * expected);
  const quiet = QUIET_TONE_POWER_RATIO * Math.min(meanEsn0, MAX_QUIET_REFERENCE_ESN0);
  const evenOdds = Math.exp(product - expected) / Math.sqrt(1 + 2 * Math.PI * product);
  const quietOdds = Math.exp((heard * quiet) / (1 + quiet)) / (1 + quiet);
  return chain.bank.priors[line.tone] * (evenOdds + QUIET_TONE_PRIOR * quietOdds);
}

/** Weighs the lines in the place of tone `index`. The tones on either side may spill in, and do not count. */
export function weigh(chain: Chain, lines: readonly Line[], index: number, meanEsn0: number): PeriodOdds {
  const before = chain.tones[index - 1]?.line.tone;
  const after = chain.tones[index + 1]?.line.tone;
  let odds = 0;
  let bestOdds = 0;
  let best: Line | undefined;
  let strays: Line[] | undefined;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    const { tone, esn0 } = line;
    // Lines come strongest first, and these could not matter.
    if (bestOdds > SURE_TONE_ODDS && esn0 < NEGLIGIBLE_ESN0) break;
    if (tone === before || tone === after || chain.echoes.isEcho(line, index)) continue;
    if (esn0 >= STRAY_ESN0 && line.hz >= MIN_STRAY_HZ) strays = [...(strays ?? []), line];
    // Beside a clear tone, a quieter line is a harmonic or the like, however strong.
    if (best && (tone === best.tone || (best.esn0 >= CLEAR_ESN0 && line.amplitude < RIVAL_RATIO * best.amplitude)))
      continue;
    const these = lineOdds(chain, line, meanEsn0);
    odds += these;
    if (these <= bestOdds) continue;
    best = line;
    bestOdds = these;
  }
  return { odds, bestOdds, best, stray: strays && loudestApart(strays, best, chain.bank.toneMs) };
}

function loudestApart(lines: readonly Line[], best: Line | undefined, toneMs: number): Line | undefined {
  let loudest: Line | undefined;
  for (const line of lines) {
    if (best && Math.abs(line.hz - best.hz) * toneMs < 1000 * DIP_SIDEBAND_CYCLES) continue;
    if (!loudest || line.amplitude > loudest.amplitude) loudest = line;
  }
  return loudest;
}
