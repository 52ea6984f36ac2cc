/**
 * The MPT receiver's tuned numbers; docs/receivers.md says where each step fits. Those of its kernel are in
 * lib/dsp/ffsk/ffsk-tuning.h. After a change, run `npm run bench -- mpt`, and the tests in host-test/lib/mpt and
 * host-test/firmware/mpt/monitor. A metric is minus the natural logarithm of a probability.
 */
import { LLR_Q4_PER_NAT } from "../../dsp/ffsk/ffsk.js";
import { frozen } from "../../frozen.js";

// Accepting a word. A higher threshold gains sensitivity, and each nat may let in e times as many wrong words.

export interface Thresholds {
  /** The most that the corrected word's metric may be. */
  readonly metricQ4: number;
  /** The most evidence against the known bits beside it. Higher takes words that follow another system's sync word. */
  readonly mismatchLlrQ4: number;
}

/** A word is due here: by the slot grid, or by the count in an address word. */
export const EXPECTED: Thresholds = frozen({ metricQ4: 5.5 * LLR_Q4_PER_NAT, mismatchLlrQ4: 9 * LLR_Q4_PER_NAT });
/** A preamble and a sync word were heard. */
export const ANNOUNCED: Thresholds = frozen({ metricQ4: 5 * LLR_Q4_PER_NAT, mismatchLlrQ4: 6 * LLR_Q4_PER_NAT });
/** Chance could have made this: a bare sync word, or what came before a preamble. */
export const UNANNOUNCED: Thresholds = frozen({ metricQ4: 3.5 * LLR_Q4_PER_NAT, mismatchLlrQ4: 2 * LLR_Q4_PER_NAT });

/**
 * Noise is measured against the decisions, and so seems less than it is once many of them are wrong. Below this SNR,
 * each decibel takes a margin off the metric's threshold. Less lets wrong words through at the foot of the curve.
 */
export const FAINT_SNR_DB = -0.5;
export const FAINT_MARGIN_Q4_PER_DB = 1.25 * LLR_Q4_PER_NAT;

/**
 * A click can overturn a state that looks sure, so no LLR counts for more. Above the thresholds, no click is corrected;
 * at half of them, two are, and wrong words with them.
 */
export const CLICK_LLR_Q4 = 4.5 * LLR_Q4_PER_NAT;

// Knowing a word as a repeat of the last. Any other valid word differs from that in five states or more.

/** Of the hard decisions. Higher lets in a word so faint, or so cut short, that five states could be wrong. */
export const REPEAT_THRESHOLD_METRIC_Q4 = 5 * LLR_Q4_PER_NAT;
/** Against the last word. Higher reads rougher repeats, and takes a word's near neighbour for it. */
export const REPEAT_THRESHOLD_LLR_Q4 = 9 * LLR_Q4_PER_NAT;
/** 2 s. Longer bridges a longer fade, with a staler word. */
export const REPEAT_MEMORY_BITS = 2400;
/** An exact repeat with a metric no higher needs no check bits worked out. It saves time, and changes no result. */
export const CLEAN_METRIC_Q4 = LLR_Q4_PER_NAT;

// Sync words. A match is the correlation over the kernel's threshold.

/**
 * The least match of a true preamble and sync word: at 0 dB, what each decibel adds, and on a clear channel. Lower
 * takes other 1200 bit/s data for announced words; higher treats true ones as unannounced.
 */
export const PREAMBLE_MATCH_Q8_AT_0_DB = 315;
export const PREAMBLE_MATCH_Q8_PER_DB = 25;
export const CLEAR_PREAMBLE_MATCH_Q8 = 440;
/** From here a sync word is there, even if no word can be read after it. Lower counts noise as collisions. */
export const SURE_MATCH_Q8 = 340;
/** Sync words waiting within a word's length. More costs time in speech; fewer lets chance hide a true one. */
export const MAX_WAITING_SYNCS = 3;

// Framing

/** How far a sync word may seem to lie from its place. Less loses the grid on a wrong clock; more admits chance. */
export const SLACK_BITS = 2;
/** Eight slots: how long the grid holds after its last CCSC. Longer rides a fade, and counts more noise as due. */
export const GRID_MEMORY_BITS = 1024;
/** Three words: how long the channel stays busy after one. Less lets a lost word open a gap. */
export const BUSY_BITS = 192;
