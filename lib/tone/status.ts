/** Finds status tones: the one to three that some radios send after a call, beyond a pause. */
import type { Line, Stretch } from "../dsp/tones/tones.js";
import { type Chain, frequencySdHz, type Steps, type Tone } from "./chain.js";
import { isCluttered } from "./likeness.js";
import { MOST_STATUS_TONES } from "./numbers.js";
import { weigh } from "./odds.js";
import {
  CROWDING_RATIO,
  HELD_RATIO,
  MAX_CLUTTER_POWER_RATIO,
  MAX_ECHO_PERIODS,
  MAX_ERROR_PROBABILITY,
  MAX_LENGTH_ERROR,
  MAX_MISSED_STATUS_ODDS,
  MAX_STATUS_FREQUENCY_ERROR,
  MAX_STATUS_PAUSE_PERIODS,
  MAX_STATUS_TONE_PERIODS,
  MIN_PAUSE_PERIODS,
  MIN_STATUS_RATIO,
  SCATTER_SDS,
  STATUS_ODDS,
  STRONG_ESN0,
  TONE_BEYOND_ODDS,
} from "./tuning.js";

/** The call that they would follow. */
export interface CallEnd {
  readonly end: number;
  /** In samples. */
  readonly period: number;
  readonly meanEsn0: number;
}

interface Period {
  readonly tone?: Tone;
  /** Whether anything else sounds there. */
  readonly crowded: boolean;
  /** Of any tone, however faint. */
  readonly odds: number;
}

/** The pause is searched in steps of this many periods, so that some look holds three quarters of any tone. */
const SEARCH_STEP_PERIODS = 0.5;

/** A tone that is much softer than the same one in the call is its echo, however the call itself sounded. */
function isAudible({ tones }: Chain, line: Line): boolean {
  if (tones.every((tone) => line.amplitude < MIN_STATUS_RATIO * tone.line.amplitude)) return false;
  const source = tones.slice(-MAX_ECHO_PERIODS).find((tone) => tone.line.tone === line.tone);
  return !source || line.amplitude > HELD_RATIO * source.line.amplitude;
}

/** The period from `start`. It has a tone if the odds of that reach `leastOdds`. */
function lookAt(chain: Chain, call: CallEnd, start: number, leastOdds: number): Period {
  const end = start + call.period;
  const lines = chain.look(start, end, call.meanEsn0 >= STRONG_ESN0).filter((line) => isAudible(chain, line));
  const { best, bestOdds, odds, stray } = weigh(chain, lines, chain.tones.length + 1, call.meanEsn0);
  const crowded = stray !== undefined && stray.amplitude > CROWDING_RATIO * (best?.amplitude ?? 0);
  if (!best || bestOdds < leastOdds) return { crowded, odds };
  return {
    tone: { start, end, line: best, lines, periods: 1 },
    crowded: crowded || odds - bestOdds > MAX_ERROR_PROBABILITY * bestOdds,
    odds,
  };
}

/** Where the first tone beyond the pause lies. */
function* findFirst(chain: Chain, call: CallEnd): Steps<Stretch | undefined> {
  for (let pause = SEARCH_STEP_PERIODS; pause <= MAX_STATUS_PAUSE_PERIODS; pause += SEARCH_STEP_PERIODS) {
    const start = call.end + pause * call.period;
    yield start + call.period;
    const { tone } = lookAt(chain, call, start, TONE_BEYOND_ODDS);
    if (!tone) continue;
    // A strong tone is seen as soon as its edge is, and one search reaches only half a period.
    let found: Stretch = tone;
    for (let searches = 2; searches > 0; searches--) {
      const from = found.start;
      yield from + 1.5 * call.period;
      found = chain.edges(from, from + call.period, tone.line, 0);
    }
    return found;
  }
  return undefined;
}

/** Whether it comes from the call's own encoder, and not from a voice or a beep. */
function isLikeCallTone(chain: Chain, { line }: Tone): boolean {
  const hz = chain.tuning * chain.bank.tonesHz[line.tone];
  const error = Math.abs(line.hz - hz) - SCATTER_SDS * frequencySdHz(line.esn0, chain.bank.toneMs);
  return error < MAX_STATUS_FREQUENCY_ERROR * hz && !isCluttered([line], chain.bank, MAX_CLUTTER_POWER_RATIO);
}

/**
 * Whether the tones are all that was sent. A faded tone would leave a part of the status, or of the caller's number,
 * to pass for a status.
 */
function* areComplete(chain: Chain, call: CallEnd, tones: readonly Tone[], next: Period): Steps<boolean> {
  if (!tones.length || next.crowded || next.odds > MAX_MISSED_STATUS_ODDS) return false;
  const last = tones[tones.length - 1];
  yield last.end + 2 * call.period;
  const beyond = lookAt(chain, call, last.end + call.period, TONE_BEYOND_ODDS).tone;
  if (beyond && beyond.line.amplitude > HELD_RATIO * last.line.amplitude) return false;
  const before = tones[0].start - call.period;
  if (before - call.end < MIN_PAUSE_PERIODS * call.period) return true;
  yield 0;
  return lookAt(chain, call, before, TONE_BEYOND_ODDS).odds <= MAX_MISSED_STATUS_ODDS;
}

/** None, if nothing follows the call, or more tones than a status has, or anything else. */
export function* findStatus(chain: Chain, call: CallEnd): Steps<readonly Tone[]> {
  const first = yield* findFirst(chain, call);
  if (!first || first.start - call.end < MIN_PAUSE_PERIODS * call.period) return [];
  const tones: Tone[] = [];
  for (let start = first.start; tones.length <= MOST_STATUS_TONES; ) {
    yield start + 1.5 * call.period;
    const next = lookAt(chain, call, start, tones.length ? TONE_BEYOND_ODDS : STATUS_ODDS);
    const { tone, crowded } = next;
    const last = tones[tones.length - 1];
    const again = tone !== undefined && tone.line.tone === last?.line.tone;
    if (again && tone.line.amplitude < HELD_RATIO * last.line.amplitude) return tones;
    if (!tone) return (yield* areComplete(chain, call, tones, next)) ? tones : [];
    if (crowded || !isLikeCallTone(chain, tone)) return [];
    yield 0;
    const found = chain.place(tone.line, start, 1);
    if (again) last.end = found.end;
    else tones.push({ ...tone, start: found.start, end: found.end });
    const periods = (found.end - (again ? last : found).start) / call.period;
    if (periods < 1 - MAX_LENGTH_ERROR || periods > MAX_STATUS_TONE_PERIODS) return [];
    start = found.end;
  }
  return [];
}
