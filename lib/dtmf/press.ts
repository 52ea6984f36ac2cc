/** One press of a key, and how far it is like one and unlike speech, music or data. */
import { DTMF_BAND_HZ, type DtmfSegment, type DtmfTone } from "../dsp/dtmf/dtmf.js";
import {
  ALIKE_LENGTH_RATIO,
  ALIKE_LEVEL_DB,
  ECHO_DROP_DB,
  FREE_RINGING_POWER_RATIO,
  FREQUENCY_PENALTY,
  MAX_ECHO_MS,
  MAX_FREQUENCY_ERROR,
  MAX_TWIST_DB,
  MIN_CANDIDATE_LLR_NATS,
  MIN_KEY_LLR_NATS,
  MIN_KEY_MS,
  NOISE_PENALTY,
  ONSET_PENALTY,
  OUTSIDE_PENALTY,
  PERFECT_KEY_LLR_NATS,
  type Penalty,
  RELEASE_PENALTY,
  RESIDUAL_PENALTY,
  RINGING_NATS,
  TWIST_NATS_PER_DB,
} from "./tuning.js";

/**
 * Steady noise has this many times the power of its quietest window: in the band, and in the wider rest of the audio.
 */
const NOISE_OVER_QUIETEST = 1.6;
const OUTSIDE_NOISE_OVER_QUIETEST = 1.3;
/** The 16 ms beside a segment let in as much noise as this bandwidth. */
const FLANK_BANDWIDTH_HZ = 62.5;

export interface Press {
  readonly key: number;
  readonly startMs: number;
  readonly endMs: number;
  /** Of both tones, against one step of a 16-bit sample. */
  readonly levelDb: number;
  /** The column over the row. */
  readonly twistDb: number;
  /** Of the tone that is further off, as a share of its frequency. */
  readonly frequencyError: number;
  /** In nats: by itself, and what its company adds. */
  readonly llr: number;
  companyLlr: number;
}

function powerOf({ row, column }: DtmfSegment): number {
  return (row.amplitude * row.amplitude + column.amplitude * column.amplitude) / 2;
}

export function levelDbOf(segment: DtmfSegment): number {
  return 10 * Math.log10(powerOf(segment));
}

/** Two segments of one press, as one. */
export function joinSegments(first: DtmfSegment, second: DtmfSegment): DtmfSegment {
  const samples = first.samples + second.samples;
  const mean = (a: number, b: number): number => (a * first.samples + b * second.samples) / samples;
  const joinTones = (a: DtmfTone, b: DtmfTone): DtmfTone => ({
    error: mean(a.error, b.error),
    amplitude: mean(a.amplitude, b.amplitude),
    amplitudeBefore: a.amplitudeBefore,
    amplitudeAfter: b.amplitudeAfter,
  });
  return {
    ...first,
    samples,
    row: joinTones(first.row, second.row),
    column: joinTones(first.column, second.column),
    residualRms: mean(first.residualRms, second.residualRms),
    outsideRms: mean(first.outsideRms, second.outsideRms),
  };
}

function penaltyNats({ nats, knee }: Penalty, size: number): number {
  return size > 0 ? nats * Math.log(1 + size / knee) : 0;
}

/** A tone's power beside the press, less what noise of that density puts there, over its power within. */
function flankShare(beside: number, within: number, noiseDensity: number): number {
  return Math.max(beside * beside - 2 * noiseDensity * FLANK_BANDWIDTH_HZ, 0) / (within * within);
}

function llrOf(segment: DtmfSegment, keyMs: number, twistDb: number): number {
  const { row, column } = segment;
  const power = powerOf(segment);
  const residual = segment.residualRms ** 2;
  // Where the audio begins with a key, the quietest window holds the key.
  const density = Math.min(NOISE_OVER_QUIETEST * segment.quietestRms ** 2, residual) / DTMF_BAND_HZ;
  const weakerEnergy = (Math.min(row.amplitude, column.amplitude) ** 2 * keyMs) / 2000;
  const outside = segment.outsideRms ** 2 - OUTSIDE_NOISE_OVER_QUIETEST * segment.quietestOutsideRms ** 2;
  const before =
    flankShare(row.amplitudeBefore, row.amplitude, density) +
    flankShare(column.amplitudeBefore, column.amplitude, density);
  const rowAfter = flankShare(row.amplitudeAfter, row.amplitude, density);
  const columnAfter = flankShare(column.amplitudeAfter, column.amplitude, density);
  return (
    PERFECT_KEY_LLR_NATS -
    penaltyNats(FREQUENCY_PENALTY, row.error ** 2) -
    penaltyNats(FREQUENCY_PENALTY, column.error ** 2) -
    penaltyNats(ONSET_PENALTY, before / 2) -
    penaltyNats(RELEASE_PENALTY, (rowAfter + columnAfter) / 2) -
    RINGING_NATS * Math.max(Math.min(rowAfter, columnAfter) - FREE_RINGING_POWER_RATIO, 0) -
    penaltyNats(RESIDUAL_PENALTY, residual / power) -
    penaltyNats(OUTSIDE_PENALTY, outside / power) -
    penaltyNats(NOISE_PENALTY, density / weakerEnergy) -
    TWIST_NATS_PER_DB * Math.abs(twistDb)
  );
}

/** Undefined if it is outside the limits of Q.24, or too unlike a key for any company to help. */
export function pressOf(segment: DtmfSegment, startMs: number, endMs: number): Press | undefined {
  const { key, row, column } = segment;
  const frequencyError = Math.abs(row.error) > Math.abs(column.error) ? row.error : column.error;
  if (endMs - startMs < MIN_KEY_MS || Math.abs(frequencyError) > MAX_FREQUENCY_ERROR) return undefined;
  const twistDb = 20 * Math.log10(column.amplitude / row.amplitude);
  if (Math.abs(twistDb) > MAX_TWIST_DB) return undefined;
  const llr = llrOf(segment, endMs - startMs, twistDb);
  if (llr < MIN_CANDIDATE_LLR_NATS) return undefined;
  return { key, startMs, endMs, levelDb: levelDbOf(segment), twistDb, frequencyError, llr, companyLlr: 0 };
}

export function isKey(press: Press): boolean {
  return press.llr + press.companyLlr >= MIN_KEY_LLR_NATS;
}

export function isEchoOf(source: Press, press: Press): boolean {
  if (press.key !== source.key || press.startMs - source.endMs > MAX_ECHO_MS) return false;
  return press.levelDb < source.levelDb - ECHO_DROP_DB;
}

/** Lets two presses vouch for each other, if they could be from one sender. A repeated note vouches for nothing. */
export function keepCompany(a: Press, b: Press): void {
  const lengths = (a.endMs - a.startMs) / (b.endMs - b.startMs);
  if (a.key === b.key || Math.abs(a.levelDb - b.levelDb) > ALIKE_LEVEL_DB) return;
  if (lengths > ALIKE_LENGTH_RATIO || lengths < 1 / ALIKE_LENGTH_RATIO) return;
  a.companyLlr += b.llr - MIN_CANDIDATE_LLR_NATS;
  b.companyLlr += a.llr - MIN_CANDIDATE_LLR_NATS;
}
