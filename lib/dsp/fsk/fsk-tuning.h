/*
 * The tuned numbers of the FSK engine, which HF selcall and SITOR share. After a change, run
 * `npm run bench -- hf sitor`. Percentages are of amplitudes, unless they are named POWER.
 */
#ifndef SELBOX_FSK_TUNING_H
#define SELBOX_FSK_TUNING_H

/* ---- The limiter and the crash blanker. Times are in baseband samples of 1.25 ms. ---- */

/* The level follows the envelope over 2^7 samples, and the recent level over 2^2. More is steadier, and slower. */
#define LEVEL_SHIFT 7
#define RECENT_SHIFT 2
/* Samples are limited to 2.25 times the level. Lower clips the peaks of noise and fading; higher passes crashes. */
#define LIMITER_RATIO_Q2 9
/*
 * A crash raises the baseband and the whole audio band to this, against their levels; and the whole band to the second,
 * against the baseband, where a lone tone gives 160 % and white noise 400 %. Lower blanks the start of a signal.
 */
#define CRASH_RISE_PERCENT 150
#define CRASH_BROADBAND_PERCENT 250
/* Noise that stays up for longer than this is the new level. More blanks longer crashes, and more of a new signal. */
#define MAX_CRASH_SAMPLES 96
/* On a new channel, the levels are taken as they come for so long. More lets an early crash through. */
#define SETTLING_SAMPLES 32

/* ---- The notch ---- */

/* The carrier is the mean over so many samples. More takes less of a signal, and follows a fading carrier less. */
#define NOTCH_SAMPLES 128
/* The spectrum is the mean of so many frames of 320 ms. More is steadier, and notices a carrier later. */
#define NOTCH_FRAMES 4
/*
 * A line is no carrier if it has a partner this strong; the second figure holds while a signal is being read. Higher
 * cancels weaker carriers, and also the signal's own lines.
 */
#define MAX_PARTNER_PERCENT 40
#define MAX_WARY_PARTNER_PERCENT 20
/* The bins around a carrier, against that limit. Higher takes humps of data for carriers. */
#define MAX_SKIRT_PERCENT 75
/* A carrier is kept while it is this strong against the bins around it. Lower notches noise after it has gone. */
#define NOTCH_HOLD_PERCENT 150
/* Another must be this strong against it to take the notch. Lower hops between two. */
#define NOTCH_TAKEOVER_PERCENT 150

/* ---- The bank ---- */

/* Soft bits are scaled by the strongest tone over 2^6 readings, which is 16 bits. More follows fading less. */
#define SOFT_LEVEL_SHIFT 6

/* ---- The band finder. lib/dsp/fsk/band-search.ts says how long its result must hold. ---- */

/* Each of the two humps against the shoulders, so far from the centre. Lower finds weaker signals, and more speech. */
#define MIN_HUMP_POWER_PERCENT 160
#define SHOULDER_HZ 290
/* Both humps together against the weaker. Higher allows deeper selective fading, and takes a carrier for a signal. */
#define MAX_HUMP_POWER_RATIO 16

#endif
