/** The odds of what one tone period holds, given how strong the call's tones are. */
import type { Line } from "../dsp/tones/tones.js";
import { type Chain, SOLID, STRONG } from "./chain.js";

export interface Verdict {
  /** The odds of any tone against noise alone, and of the best one. */
  readonly odds: number;
  readonly bestOdds: number;
  readonly best: Line | undefined;
  /** The loudest line that is not the best, and that the call does not explain. */
  readonly stray: Line | undefined;
}

/** The odds of a strong tone. */
export const CERTAIN_ODDS = 1e20;

/** The chance that a tone is much quieter than the rest. */
const QUIET_TONE_CHANCE = 0.005;
/** Noise alone makes a line this strong, anywhere in the band, in about one look of 3,000. */
export const STRAY = 14.5;
/** Beside a tone with these odds, a line under that strength adds next to no doubt. */
const SURE_ODDS = 2000;
const SLIGHT_STRENGTH = 6;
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
  let odds = 0;
  let bestOdds = 0;
  let best: Line | undefined;
  let strays: Line[] | undefined;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    const { tone, strength } = line;
    // Lines come strongest first, and these could not matter.
    if (bestOdds > SURE_ODDS && strength < SLIGHT_STRENGTH) break;
    if (tone === before || tone === after || chain.echoes.isEcho(line, index)) continue;
    if (strength >= STRAY && line.hz >= LOWEST_STRAY_HZ) strays = [...(strays ?? []), line];
    // Beside a solid tone, a quieter line is a harmonic or the like, however strong.
    if (best && (tone === best.tone || (best.strength >= SOLID && line.amplitude < 0.7 * best.amplitude))) continue;
    const these = lineOdds(chain, line, level);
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
    if (best && Math.abs(line.hz - best.hz) * toneMs < 1000 * DIP_CYCLES) continue;
    if (!loudest || line.amplitude > loudest.amplitude) loudest = line;
  }
  return loudest;
}
