/**
 * The HF selcall receiver's tuned numbers; docs/receivers.md says where each step fits. Those of its kernel are in
 * lib/dsp/selcall/selcall-tuning.h and lib/dsp/fsk/fsk-tuning.h, and the priors of a call's symbols in
 * receive/grammar.ts. After a change, run `npm run bench -- hf`.
 */
import { LLR_Q8_PER_NAT, logQ8 } from "../dsp/selcall/selcall-slots.js";

// What is reported. Lower error probabilities cost sensitivity.

/** Of a whole call. Most that pass are far below it, so under 0.5 % of calls come out wrong at the worst SNR. */
export const MAX_CALL_ERROR_PROBABILITY = 0.025;
/** Coherent detection has sensitivity to spare, and spends some of it on safety. */
export const MAX_COHERENT_CALL_ERROR_PROBABILITY = 0.005;
/** Of the symbols up to the first of the content, where the rest may be damaged; and of TO alone. */
export const MAX_HEADER_ERROR_PROBABILITY = 0.005;
/** That a call of another kind is taken for a damaged emergency. */
export const MAX_EMERGENCY_ERROR_PROBABILITY = 0.0002;
/** That it was an acknowledgement, which ends in the same symbol. One slot after it must be wholly clear. */
export const MAX_ACKNOWLEDGEMENT_PROBABILITY = 0.00002;
/** Of a position that has needed its parity. */
export const MAX_POSITION_ERROR_PROBABILITY = 0.002;
/** Of all the characters of a page that are not marked as lost. */
export const MAX_PAGE_ERROR_PROBABILITY = 0.002;
/** A page is shown with so many characters lost at most, and no more than this share. More shows scraps. */
export const MAX_LOST_CHARACTERS = 8;
export const MAX_LOST_SHARE = 1 / 3;

// Finding the layout and the end

/** Maritime DSC has nearly the same phasing, but other symbols than FORMAT in slots 0 and 5. Lower lets it through. */
export const OTHER_FRAMING_LOG_PRIOR_Q8 = logQ8(1e-3);
/** Lower lets a call that was cut off pass for a shorter one; higher asks more of END. */
export const CUT_OFF_LOG_PRIOR_Q8 = logQ8(0.02);
/**
 * The most that a silent slot counts for a call with content having ended, since it may have faded instead. Higher
 * drops the last symbol of a call that fades in its END; lower loses calls in fast fading.
 */
export const MAX_VACANT_LLR_Q8 = 3 * LLR_Q8_PER_NAT;
/** A hypothesis is dropped this far behind the best, or beyond this many. More costs time. */
export const PRUNE_MARGIN_LLR_Q8 = 10 * LLR_Q8_PER_NAT;
export const MAX_HYPOTHESES = 4;
/** The signal has gone after so many symbols in a row that add less than this. More keeps a dead channel busy. */
export const MAX_UNCLEAR_SYMBOLS = 4;
export const CLEAR_SYMBOL_LLR_Q8 = 2 * LLR_Q8_PER_NAT;
/** For how many symbols after it a header can still become certain. The kernel keeps the slots of no more than 3. */
export const MAX_HEADER_WAIT_SYMBOLS = 3;
/** An ending stands once it is this probable, or has led for so many more symbols. Higher reports later. */
export const SETTLED_PROBABILITY = 0.999;
export const MAX_WAITED_SYMBOLS = 2;
/** The END of a damaged call; each of its four copies gives up to 4.9 nats. Lower may cut a page short. */
export const END_THRESHOLD_LLR_Q8 = 8 * LLR_Q8_PER_NAT;
/** Over an END one symbol earlier or later, which share two of those copies. Lower may miscount a page. */
export const END_MARGIN_LLR_Q8 = 3 * LLR_Q8_PER_NAT;
/** A call has gone on after a fade if later copies agree this well, at 4.9 nats a symbol. Lower lets noise pass. */
export const CONTENT_THRESHOLD_LLR_Q8 = 9 * LLR_Q8_PER_NAT;

// The search of the band, for `selbox decode` and the page

/** No receiver is opened this near another: each reaches 110 Hz, and the search may be 25 Hz out. Less costs time. */
export const IN_REACH_HZ = 85;
/** The search takes up to 2.5 s to settle, and a call may have no dots. More costs time. */
export const REPLAY_MS = 3500;
/** Two receivers heard one call if it ended this close, at this near a centre or between the same addresses. */
export const SAME_END_MS = 300;
export const SAME_CENTRE_HZ = 200;
/** A call waits until so long after its end for the other receiver's account of it. More reports later. */
export const MAX_HOLD_MS = 700;
