/*
 * The SITOR kernel's tuned numbers. lib/sitor/tuning.ts has the rest of the receiver's. After a change, run
 * `npm run bench -- sitor`.
 */
#ifndef SELBOX_SITOR_TUNING_H
#define SELBOX_SITOR_TUNING_H

/* ---- Soft bits ---- */

/* The scale of a soft bit, against the squared mean size of the weaker tone. Higher overstates every LLR. */
#define SOFT_BIT_GAIN_PERCENT 75
/* A bit shrinks if the rest of the band is 1.25 times its usual size. Lower costs in noise; higher, in crashes. */
#define CRASH_RATIO_Q2 5
/* The phase refines the reported tuning by at most this. More may take the wrong one of its aliases. */
#define MAX_REFINEMENT_STEP (14 * FSK_STEP_PER_HZ)

/* ---- Mode A: the search for a first block. Lower thresholds cost time in noise and speech; higher miss weak calls. */

/* The correlation with RQ, against the sum of both tones, and against the best that any signal could have. */
#define MIN_RQ_CONTRAST_PERCENT 25
#define MIN_RQ_MATCH_PERCENT 75
/* The difference of the tones against their sum, over the block; and the share of that in each outer signal. */
#define MIN_BLOCK_CONTRAST_PERCENT 33
#define MIN_SIGNAL_SHARE_PERCENT 12
/* The block against the quietest stretch of the pause before it. */
#define MIN_BLOCK_LOUDNESS_PERCENT 150
/* The tone that is not sent may hold this much of that stretch, and this much of the other tone. Speech holds more. */
#define MAX_WEAK_TONE_NOISE_PERCENT 75
#define MAX_WEAK_TONE_LEAK_PERCENT 27
/* The outer signals' correlation with valid ones, against that with any bits. Speech dwells on one tone, and fails. */
#define MIN_VALID_MATCH_PERCENT 80

/* No signal of a block counts for more than this, against its weakest. Lower ranks weak blocks less steadily. */
#define MAX_SIGNAL_IMBALANCE_PERCENT 180
/* Beside a burst, a tone with this many times the other's energy is carrier. Lower takes a broadcast for bursts. */
#define CARRIER_TONE_RATIO 4
/* A burst's tuning is tried this far either way, and then half as far. More pulls in sooner, and is coarser. */
#define TUNING_NUDGE (12 * FSK_STEP_PER_HZ)

/* ---- Mode B ---- */

/* The clock looks this many groups of four bits ahead and behind. More is steadier, and prints later. */
#define SITOR_CLOCK_REACH 28
/* Something is keyed if the soft bits vary this much more at one tuning than at another. Lower costs time in noise. */
#define KEYING_SPREAD_PERCENT 140
/* For how many groups after that. More bridges fades, and costs time. */
#define KEYING_HOLD_GROUPS 25
/* Beyond the usual error, a bit rate counts for less. Lower gains on weak signals, and loses on far-off clocks. */
#define USUAL_CLOCK_ERROR_PERMILLE 12
#define UNUSUAL_CLOCK_WEIGHT_PERCENT 70
/* A bit rate is judged over 2^6 groups, which is 2.6 s. More is steadier, and slower to follow a new sender. */
#define RATE_SHIFT 6
/* Noise and phase are measured over this many bits, half of them later. More is steadier, and follows fading less. */
#define SITOR_STREAM_BITS 96
/*
 * The share of the phase's turns that points one way. Noise stays below the first, and from the second the phase is
 * relied on in full. Lower gains on weak steady signals, and loses on senders whose phase jumps.
 */
#define RANDOM_AGREEMENT_Q8 70
#define STEADY_AGREEMENT_Q8 150
/* The same for the turns between the tones, against those within one. Lower costs in selective fading. */
#define RANDOM_CHANGE_Q3 4
#define STEADY_CHANGE_Q3 7
/* How much of a bit's sum is carried to the next at best. Higher gains on a steady path, and loses on a fast one. */
#define MAX_COHERENCE_Q8 240

#endif
