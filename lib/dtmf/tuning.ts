/**
 * The DTMF receiver's tuned numbers; docs/receivers.md says where each step fits. Those of its kernel are in
 * lib/dsp/dtmf/dtmf-tuning.h. After a change, run `npm run bench -- dtmf`.
 */
import { frozen } from "../frozen.js";

// ITU-T Q.24, as it lists AT&T's limits. Each lies between the value that must be accepted and the one that must not.

/** As a share: accept 1.5 %, reject 3.5 %. Senders keep within 1.8 % (Q.23), and more room would only let voices in. */
export const MAX_FREQUENCY_ERROR = 0.02;
/** Accept 40 ms, reject 23. */
export const MIN_KEY_MS = 33;
/** Bridge 10 ms, part at 40. */
export const MIN_PAUSE_MS = 26;
/** Accept -8 to +4 dB. A radio's pre-emphasis adds up to 7 more. */
export const MAX_TWIST_DB = 12;

// A press's log-likelihood ratio, of a key against speech, music or data. The weights are rounded from a logistic
// regression of simulated keys (at Q.24's limits, in noise, in rooms and under speech) against the tuning half of the
// recorded audio.

/** Of a faultless key. */
export const PERFECT_KEY_LLR_NATS = 23.5;

/** A fault of size x takes `nats` times ln(1 + x / `knee`) from that. Less hears worse keys, and more voices. */
export interface Penalty {
  readonly nats: number;
  readonly knee: number;
}

/** Each tone's frequency error, squared. Notes and harmonics fall anywhere, and most senders within 0.3 %. */
export const FREQUENCY_PENALTY: Penalty = frozen({ nats: 1.35, knee: 0.003 ** 2 });
/** The tones' power just before the press and just after it, over that within. Notes swell and die away. */
export const ONSET_PENALTY: Penalty = frozen({ nats: 1.5, knee: 0.01 });
export const RELEASE_PENALTY: Penalty = frozen({ nats: 2.3, knee: 0.02 });
/** A struck chord ends only by fading, so both its tones ring on. The cost is of the share beyond the free one. */
export const RINGING_NATS = 40;
export const FREE_RINGING_POWER_RATIO = 0.08;
/** Other power in the keypad's band, over the tones'. A tone that wavers leaves its own. */
export const RESIDUAL_PENALTY: Penalty = frozen({ nats: 4.2, knee: 0.03 });
/** Power outside the band that is not steady, over the tones': a voice's harmonics, but not CTCSS or dial tone. */
export const OUTSIDE_PENALTY: Penalty = frozen({ nats: 2.6, knee: 0.03 });
/** The noise density over the weaker tone's energy. Noise hides the other faults. */
export const NOISE_PENALTY: Penalty = frozen({ nats: 2.2, knee: 0.01 });
export const TWIST_NATS_PER_DB = 0.42;

// The decision

/** Sensitivity against false keys. Speech and music reach -2 about once an hour; keys at Q.24's limits pass 4. */
export const MIN_KEY_LLR_NATS = 2;
/**
 * Keys come in company, and false ones alone. A press above this lends its margin over it to each nearby press of
 * another key that is like it. Lower hears weaker sequences, and lets runs of notes vouch for each other.
 */
export const MIN_CANDIDATE_LLR_NATS = -7;
/** Presses are alike within this level and this ratio of lengths. Wider suits keys sent by hand, and notes too. */
export const ALIKE_LEVEL_DB = 3;
export const ALIKE_LENGTH_RATIO = 1.35;
/** How many presses back company and echoes are sought. Each is held in memory. */
export const NEARBY_PRESSES = 4;

/** The same key again, this much softer and this soon, is an echo. A smaller drop loses repeated keys in a fade. */
export const ECHO_DROP_DB = 4.5;
export const MAX_ECHO_MS = 400;
