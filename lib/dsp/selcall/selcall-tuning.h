/*
 * The HF selcall kernel's tuned numbers. lib/selcall/tuning.ts has the rest of the receiver's. After a change, run
 * `npm run bench -- hf`. EBN0 is a bit's energy over the noise density, not in dB; it is 30 times the SNR in 3000 Hz.
 */
#ifndef SELBOX_SELCALL_TUNING_H
#define SELBOX_SELCALL_TUNING_H

/* ---- Finding the phasing ---- */

/*
 * Thresholds on the normalised correlation, which in noise is 9 % RMS. From the first, other clocks are tried; from
 * the second, a fit begins. Lower costs time in noise; higher misses weak calls.
 */
#define COARSE_THRESHOLD_PERCENT 28
#define DETECTION_THRESHOLD_PERCENT 38
/* Clean phasing has 58 nats against other words. Lower locks to DSC and noise; higher misses fading calls. */
#define LOCK_THRESHOLD_LLR_Q8 (18 * LLR_Q8_PER_NAT)
/* To take over from a call in progress. Lower lets content that looks like phasing end its own call. */
#define BREAK_IN_THRESHOLD_LLR_Q8 (36 * LLR_Q8_PER_NAT)

/* ---- Following the signal ---- */

/* How many slots the mean levels and the tuning rest on. More is steadier, and slower to follow. */
#define LEVEL_SLOTS 24
#define TUNING_SLOTS 40
/*
 * How far a clock may wander in a slot, RMS: its start on a steady and on a fading path, and its length. More follows
 * a worse path, and lets in more noise.
 */
#define STEADY_WANDER (FSK_BIT_TIME / 200)
#define FADING_WANDER (FSK_BIT_TIME / 25)
#define LENGTH_WANDER (FSK_BIT_TIME / 2000)

/* ---- The likelihood of a slot ---- */

/* No model falls further behind the best. Lower gains on a steady path; higher changes model sooner. */
#define MIN_MODEL_LLR_Q8 (-8 * LLR_Q8_PER_NAT)
/* One slot in so many is spoilt in a way that no model foresees. More trusts a lone copy further. */
#define SLOTS_PER_OUTLIER 1000
/* The Eb/N0 beyond which a model's own errors count for more than noise. Higher is brittle on strong signals. */
#define MAX_EBN0 100
#define MAX_COHERENT_EBN0 30
/* A slot with this much of the usual noise is judged by its own. Lower costs in steady noise; higher, in crashes. */
#define NOISY_SLOT_PERCENT 175
/* Between the two tones' gains under WORD_RIPPLED, which lies between a flat path (256) and a selective one (0). */
#define RIPPLED_CORRELATION_Q8 205
/*
 * What fills a slot once a call is over: noise 60 %, any word 5 %, either kind of dots 17.5 %. Dots get more than
 * their due, since they are one bit from END and the next caller's are off this one's timing and tuning.
 */
#define NOISE_LOG_PRIOR_Q8 -131
#define WORD_LOG_PRIOR_Q8 -767
#define DOTS_LOG_PRIOR_Q8 -446

#endif
