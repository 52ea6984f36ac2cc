/*
 * The SITOR kernel's tuned numbers. lib/sitor/tuning.ts has the rest of the receiver's. After a change, run
 * `npm run bench -- sitor`.
 */
#ifndef SELBOX_SITOR_TUNING_H
#define SELBOX_SITOR_TUNING_H

/* ---- Mode A: the search for a first block. Lower thresholds cost time in noise and speech; higher miss weak calls. */

/* The correlation with RQ, against the sum of both tones, and against the best that any signal could have. */
#define MIN_RQ_CONTRAST_PERCENT 25
#define MIN_RQ_MATCH_PERCENT 75

/* ---- Mode B ---- */

/* The clock looks this many groups of four bits ahead and behind. More is steadier, and prints later. */
#define SITOR_CLOCK_REACH 28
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
/* How much of a bit's sum is carried to the next at best. Higher gains on a steady path, and loses on a fast one. */
#define MAX_COHERENCE_Q8 240

#endif
