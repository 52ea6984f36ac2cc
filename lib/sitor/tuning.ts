/**
 * The SITOR receiver's tuned numbers; docs/receivers.md says where each step fits. Those of its kernel are in
 * lib/dsp/sitor/sitor-tuning.h and lib/dsp/fsk/fsk-tuning.h. After a change, run `npm run bench -- sitor`.
 */
import { LLR_Q3_PER_NAT } from "../dsp/sitor/sitor.js";

// Mode A: finding and reading a call

/** First blocks that are read, at once and in each second. Speech can offer ten. More costs time in speech. */
export const OFFERS_PER_SECOND = 4;
/** Cycles followed at once. More costs time; fewer lets a false block push out a true one. */
export const MAX_WATCHES = 3;
/** A first block is followed from here. Lower costs time in noise; higher waits for a better round of the call. */
export const FIRST_BLOCK_THRESHOLD_LLR_Q3 = 0;
/** A call of four or of seven signals is ruled out below this. Lower costs time; higher drops calls at one bad block. */
export const PRUNE_THRESHOLD_LLR_Q3 = -LLR_Q3_PER_NAT;
/** More than any one block can give. From here, offers that overlap the call's blocks are passed over. */
export const LIKELY_CALL_LLR_Q3 = 14 * LLR_Q3_PER_NAT;
/** More than one round of a call can give, and more than noise gives in years. Higher reports a call later. */
export const CALL_THRESHOLD_LLR_Q3 = 30 * LLR_Q3_PER_NAT;
/** Of each letter over the next best. Lower hears weaker calls, and gets more of them wrong. */
export const LETTER_MARGIN_LLR_Q3 = 8 * LLR_Q3_PER_NAT;
/** A call is given up after so many blocks that add nothing, or so many in all. More bridges fades, and costs time. */
export const MAX_IDLE_BLOCKS = 4;
export const MAX_UNDECIDED_BLOCKS = 18;
/** A block corrects the cycle if it has this many times the energy of the pause. Lower lets noise pull the timing. */
export const MIN_TIMING_PROMINENCE = 1.5;
/** An expected block, which gives 14 nats when clean, has come. Lower holds the channel busy after a call. */
export const BLOCK_THRESHOLD_LLR_Q3 = 5 * LLR_Q3_PER_NAT;
/** An unexpected block is clean, so the call is over. Lower takes a crash for the end, and reports the call twice. */
export const CLEAN_BLOCK_LLR_Q3 = 11 * LLR_Q3_PER_NAT;
/** A known call is followed through a fade of so many blocks. More keeps a watch from other calls. */
export const MAX_MISSED_BLOCKS = 6;

// Mode A: following a cycle

/** The least share of its error of timing that a block corrects. More follows sooner, and lets in more noise. */
export const MIN_TIMING_GAIN = 1 / 3;
/** How far a cycle may differ from 450 ms. More lets noise pull the timing. */
export const MAX_DRIFT_MS = 4.5;
/** First blocks this close in the cycle are the same. More passes over a better one. */
export const SAME_PLACE_MS = 6;
/**
 * The same letters are the same call if they come again this soon; or after a fade, if they keep the same cycle to
 * this share. More rings once for two calls; less rings twice for one.
 */
export const SAME_CALL_MS = 2000;
export const MAX_FADE_MS = 60_000;
export const CYCLE_TOLERANCE = 3e-4;

// Mode A: in a link

/** Some three signals fit noise this well once in 50 blocks. Lower answers noise; higher asks for more repeats. */
export const LINK_BLOCK_THRESHOLD_LLR_Q3 = 9 * LLR_Q3_PER_NAT;
/** Of each signal over the next best. Higher asks for more repeats, and acts on fewer wrong blocks. */
export const LINK_BLOCK_MARGIN_LLR_Q3 = 2 * LLR_Q3_PER_NAT;
/** The same for the caller's identity, which no checksum guards. */
export const IDENTITY_MARGIN_LLR_Q3 = 6 * LLR_Q3_PER_NAT;
/** Seven clean bits give 4.9 nats. Lower takes noise for an answer. */
export const ANSWER_THRESHOLD_LLR_Q3 = 3.2 * LLR_Q3_PER_NAT;
/** Of an answer over the next best signal. Higher repeats more blocks, and misreads fewer answers. */
export const ANSWER_MARGIN_LLR_Q3 = 3 * LLR_Q3_PER_NAT;
/** An answer's energy over that beside it. Lower takes a piece of a broadcast for an answer. */
export const MIN_ANSWER_PROMINENCE = 2.2;
/** A station is found after so many answers at one delay and tuning. Fewer finds stations in noise. */
export const FAINT_ANSWERS_NEEDED = 4;
/** How close in delay and tuning those must be. More finds fainter stations, and stations in noise. */
export const SAME_DELAY_MS = 4;
export const SAME_OFFSET_HZ = 25;
/** An answer that reaches both of these counts as two faint ones. Lower links sooner, and less safely. */
export const CLEAR_ANSWER_PROMINENCE = 6;
export const CLEAR_ANSWER_SNR_DB = -5;

// Mode B

/** A clean pair gives 6 nats, so it takes five or six to lock. Lower prints noise; higher loses short texts. */
export const LOCK_THRESHOLD_LLR_Q3 = 30 * LLR_Q3_PER_NAT;
/** Over every other alignment, since some texts fit a wrong one for a while. Higher locks later. */
export const LOCK_MARGIN_LLR_Q3 = 10 * LLR_Q3_PER_NAT;
/** The most that one pair counts against an alignment. Lower lets one crash undo a lock. */
export const MIN_PAIR_LLR_Q3 = -8 * LLR_Q3_PER_NAT;
/** One copy alone gives little more than 1 nat. Lower prints the noise after a text; higher loses its end. */
export const CONFIRMING_PAIR_LLR_Q3 = 3 * LLR_Q3_PER_NAT;
/** The most that a fade leaves to be made up. Lower is slower to resume; higher prints noise after a text. */
export const MIN_UNCONFIRMED_LLR_Q3 = -14 * LLR_Q3_PER_NAT;
/** The fade that ends a transmission. More keeps the shift and the address longer, and joins separate texts. */
export const LOSS_PAIRS = 36;
/** Pairs are held back so long, and so long while another alignment has a run. More prints later, and more surely. */
export const LAG_PAIRS = 3;
export const CONTESTED_LAG_PAIRS = 9;
/** The channel is busy for so long after a confirming pair. More bridges fades, and holds calls back. */
export const PRESENT_PAIRS = 7;
/** Copies are weighed if their hard bits differ in no more places, or from phasing. More costs time. */
export const MAX_COPY_ERRORS = 2;
export const MAX_PHASING_ERRORS = 3;
/** What a pair pays to count as phasing. Lower locks sooner on phasing, and reads more characters as it. */
export const PHASING_PENALTY_LLR_Q3 = LLR_Q3_PER_NAT;
/** A copy that must overrule this much more than its twin is left out. Lower gains in crashes, and loses in noise. */
export const SPOILT_COPY_LLR_Q3 = 8 * LLR_Q3_PER_NAT;
/** Of a character over the next best. Higher prints more marks, and fewer wrong characters. */
export const CHARACTER_MARGIN_LLR_Q3 = LLR_Q3_PER_NAT;

// The search of the band, for `selbox decode` and the page

/** The receiver stays for a signal this near; it reaches 70 Hz, and the search may be 25 Hz out. Less moves it more. */
export const IN_REACH_HZ = 45;
/** It goes home, where a faint signal is likeliest, after so many empty half seconds. Fewer leaves in a fade. */
export const EMPTY_LOOKS = 8;
