/*
 * The HF selcall kernel's tuned numbers. lib/selcall/tuning.ts has the rest of the receiver's. After a change, run
 * `npm run bench -- hf`. EBN0 is a bit's energy over the noise density, not in dB; it is 30 times the SNR in 3000 Hz.
 */
#ifndef SELBOX_SELCALL_TUNING_H
#define SELBOX_SELCALL_TUNING_H

/* Soft bits smaller than this are the image of a strong signal at another tuning. Higher misses calls in fades. */
#define MIN_DOTS_SOFT_BIT (FSK_SOFT_UNIT / 4)
#define MIN_PHASING_SOFT_BIT (FSK_SOFT_UNIT / 8)

/* ---- Dots and the busy channel. A period is the 20 ms of two dots. ---- */

/* The sums fade over 2^4 periods. More hears weaker dots, but then a clock that is 1 % out smears their line. */
#define DOTS_MEMORY_SHIFT 4
/* Soft bits are clipped here, so that one syllable cannot outweigh the rest. Lower costs sensitivity in noise. */
#define DOTS_CLIP FSK_SOFT_UNIT
/* Higher confirms strong dots sooner, and lets a few lucky bits of noise do the same. */
#define MAX_DOTS_SHARE_PERCENT 85
/* Worth staying for. Lower slows the scan in noise; higher passes over weak dots. */
#define LIKELY_DOTS_THRESHOLD_LLR_Q8 (5 * LLR_Q8_PER_NAT / 2)
/* Lower stops the scan and holds calls back for speech and noise; higher is slower on weak dots. */
#define DOTS_THRESHOLD_LLR_Q8 (15 * LLR_Q8_PER_NAT / 2)
/* The mean size of the soft bits against their RMS, which in noise is 79 %, and the bits that it must rest on. */
#define CLEAN_KEYING_PERCENT 95
#define CLEAN_KEYING_BITS 50
/* From the last dots to the lock takes 1.6 s. Less drops the channel before the call is found. */
#define KEYING_HOLD_PERIODS 80

/* ---- Finding the phasing ---- */

/*
 * Thresholds on the normalised correlation, which in noise is 9 % RMS. From the first, other clocks are tried; from
 * the second, a fit begins. Lower costs time in noise; higher misses weak calls.
 */
#define COARSE_THRESHOLD_PERCENT 28
#define DETECTION_THRESHOLD_PERCENT 38
/* A detection is fitted further from this Eb/N0, and from the second during a call. Lower costs time in noise. */
#define MIN_FIT_EBN0 1
#define MIN_BREAK_IN_EBN0 2
/*
 * A call may lie a whole shift away if one tone is keyed this many times as deeply as the other, and does if the tone
 * beyond it is too, and is within the second ratio of the strong one. Lower moves calls that fade selectively.
 */
#define IMAGE_KEYING_RATIO 2
#define MAX_IMAGE_IMBALANCE_RATIO 3
/* Clean phasing has 58 nats against other words. Lower locks to DSC and noise; higher misses fading calls. */
#define LOCK_THRESHOLD_LLR_Q8 (18 * LLR_Q8_PER_NAT)
/* To take over from a call in progress. Lower lets content that looks like phasing end its own call. */
#define BREAK_IN_THRESHOLD_LLR_Q8 (36 * LLR_Q8_PER_NAT)

/* ---- Following the signal ---- */

/* How many slots the mean levels and the tuning rest on. More is steadier, and slower to follow. */
#define LEVEL_SLOTS 24
#define TUNING_SLOTS 40
/* Each pass over the phasing keeps so many slots of the tuning from the last. More keeps the errors of its timing. */
#define FIT_TUNING_SLOTS 2
/* The most mistuning, and the most error that one slot may show. More follows further, and lets noise pull more. */
#define MAX_OFFSET_STEP (290 * FSK_STEP_PER_HZ)
#define MAX_TUNING_ERROR_HZ 40
/* The phase refines the reported tuning by at most this. More may take the wrong one of its aliases. */
#define MAX_REFINEMENT_STEP (8 * FSK_STEP_PER_HZ)
/* A slot teaches tuning and timing if its noise is at most this many times its signal. More learns from fades. */
#define MAX_LEARNING_NOISE_RATIO 2
/* A slot with this many times the usual noise teaches that much less. Lower wastes slots that are noisy by chance. */
#define CRASH_NOISE_RATIO 2
/* And counts towards the usual noise as no more than this. More deafens the slots after a crash. */
#define MAX_NOISE_RISE_RATIO 3
/* The share of the phase's error that a slot corrects, for each unit of Eb/N0 up to 16. More lets in more noise. */
#define PHASE_LOOP_DIVISOR 100
/* The limits of a slot's length, and of the beat's against that, which fading can turn. More lets noise pull them. */
#define MAX_LENGTH_ERROR (SLOT_TIME / 50)
#define MAX_BEAT_LENGTH_ERROR (SLOT_TIME / 200)
/*
 * How far a clock may wander in a slot, RMS: its start on a steady and on a fading path, and its length. More follows
 * a worse path, and lets in more noise.
 */
#define STEADY_WANDER (FSK_BIT_TIME / 200)
#define FADING_WANDER (FSK_BIT_TIME / 25)
#define LENGTH_WANDER (FSK_BIT_TIME / 2000)
/*
 * The RMS errors of start and length that a clock sets out with: from a detection, a fit, a slip and a long fade. More
 * pulls in sooner, and throws away more of what was known.
 */
#define DETECTED_EDGES_ERRORS FSK_BIT_TIME / 5, SLOT_TIME / 300
#define FITTED_EDGES_ERRORS FSK_BIT_TIME / 12, SLOT_TIME / 800
#define FITTED_BEAT_ERRORS FSK_BIT_TIME / 40, SLOT_TIME / 2500
#define SLIPPED_EDGES_ERRORS FSK_BIT_TIME / 6, SLOT_TIME / 400
#define SLIPPED_BEAT_ERRORS FSK_BIT_TIME / 4, SLOT_TIME / 2500
#define FADED_CLOCK_ERRORS FSK_BIT_TIME / 4, SLOT_TIME / 400

/* ---- The echo of a room ---- */

/* How many bits of the same tone and of the other predict it. More cancels a longer echo, and fits more noise. */
#define ECHO_OWN_TAPS 10
#define ECHO_OTHER_TAPS 8
/* More passes fit the taps better, and cost time. */
#define ECHO_PASSES 6
/* How fast the taps follow the body, and from which slots. Faster, or from less clear ones, also learns from errors. */
#define ECHO_STEP_PERCENT 50
#define ECHO_LEARNING_LLR_Q8 (4 * LLR_Q8_PER_NAT)
/* A signal that is cleaner than this needs no cancelling. Higher costs time. */
#define MAX_ECHO_EBN0 20
/* Cancelling must raise Eb/N0 to this. Chance often gives 170 %. Lower costs sensitivity in noise. */
#define MIN_ECHO_GAIN_PERCENT 250

/* ---- Slips of the audio ---- */

/* Weaker signals are not searched, since noise spoils their slots too often. Lower costs time, and delays reports. */
#define MIN_SLIP_EBN0 8
/* A slot is suspect if its wrong tones hold this much of its signal, beyond twice the noise. One wrong bit is 10 %. */
#define SLIP_RESIDUAL_PERCENT 5
/* A later copy is expected to agree with a word this clear; one alone in its slot has 4.9 nats. Lower costs time. */
#define CLEAR_WORD_LLR_Q8 (9 * LLR_Q8_PER_NAT / 2)
/*
 * In choosing the timing, a wrong bit costs this many times what a missing one does. At 2, an early timing wins near
 * the end of a call, by taking in more of it. Higher is misled more by noise.
 */
#define SLIP_WRONG_BIT_RATIO 6
/* The slots must fit this much better at the new timing. Lower jumps on noise; higher misses slips of a few ms. */
#define SLIP_GAIN_PERCENT 10
/* And this well, against any bits at all. Lower may jump to another station's call. */
#define SLIP_MATCH_PERCENT 85
/* And hold as much as so many bits of the signal. Lower jumps in a fade; higher misses slips near the end. */
#define MIN_SLIP_BITS 7

/* ---- The likelihood of a slot ---- */

/* No model falls further behind the best. Lower gains on a steady path; higher changes model sooner. */
#define MIN_MODEL_LLR_Q8 (-8 * LLR_Q8_PER_NAT)
/* One slot in so many is spoilt in a way that no model foresees. More gives a lone copy more weight. */
#define SLOTS_PER_OUTLIER 4000
/* That a slot has faded out, 5 %. Higher reads through fades better, and wastes more of a weak steady signal. */
#define FADE_LOG_PRIOR_Q8 -767
/*
 * That one bit of a steady signal has dropped out, 1 in 150. Lower reads the noise in a slot's missing part as sure
 * bits; higher costs sensitivity.
 */
#define DROPOUT_LOG_PRIOR_Q8 (-5 * LLR_Q8_PER_NAT)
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
