/*
 * The FFSK kernel's tuned numbers. lib/mpt/receive/tuning.ts has the rest of the MPT receiver's. After a change, run
 * `npm run bench -- mpt`, and the tests in host-test/lib/mpt and host-test/firmware/mpt/monitor.
 */
#ifndef SELBOX_FFSK_TUNING_H
#define SELBOX_FFSK_TUNING_H

#define LLR_Q4_PER_NAT 16

/* ---- Finding sync words ---- */

/*
 * Thresholds on the share of the energy that a correlation explains: for a sync word alone, and with its preamble. A
 * clean signal reaches about 200, since its neighbours' pulses hold the rest. Lower costs time in noise and speech;
 * higher misses weak words.
 */
#define SYNC_THRESHOLD_SHARE_Q8 136
#define PREAMBLE_THRESHOLD_SHARE_Q8 96
/* With a preamble, the sync word need reach only one part in so many of its own threshold. More lets reversals pass. */
#define PREAMBLE_RELIEF 2
/* How long a better match may replace one. Less reports a sync word twice; more delays it. */
#define PEAK_HOLD_BITS 2

/* ---- Clock and timing ---- */

/* Clock errors are tried in steps of 0.1 %, up to 1.5 % either way. More steps cost time for every word. */
#define CLOCK_STEPS 15
#define CLOCK_STEPS_IN_ONE 1000
/*
 * A true clock is the likeliest, so the fit of another is weighted down to this. Higher lets noise pull a true clock
 * off; lower leaves a wrong one uncorrected.
 */
#define WRONG_CLOCK_WEIGHT_Q6 53
/* A timing error is corrected from a tenth of a bit, below which it costs under 0.1 dB. Lower costs time. */
#define RESAMPLE_THRESHOLD_BITS_Q8 25

/* ---- The equaliser ---- */

/* Fits, each to the decisions of the last. More costs time on weak words. */
#define EQUALISER_ROUNDS 3
/* A feature is used if it explains so many noise variances. Lower fits noise; higher leaves mild tilt in. */
#define FEATURE_THRESHOLD_VARIANCES 5
/* Added to a feature's energy at each state, so that one which is only rounding error is not blown up. */
#define FEATURE_ENERGY_FLOOR 64

/* ---- Log-likelihood ratios ---- */

/* The least variance of the noise, against states of 512. It stops the SNR at 35 dB. */
#define MIN_NOISE_VARIANCE 16
/* Local noise is taken over so many states on each side. More is steadier, and blurs a short fade. */
#define NOISE_NEIGHBOURS 2
/* Noise counts as a burst from three times its mean (4.8 dB). Lower sees bursts in steady noise, and loses words. */
#define BURST_THRESHOLD_RATIO_Q8 768
/* In a burst, the weight of the local noise against the mean. Higher overrates the states in a lull. */
#define LOCAL_NOISE_EIGHTHS 7
/* The LLR that stands for certainty. */
#define MAX_LLR_Q4 1023
/* A click can overturn any state, so one known state counts no more against a word. Lower lets false syncs through. */
#define MAX_STATE_MISMATCH_LLR_Q4 (4 * LLR_Q4_PER_NAT)

#endif
