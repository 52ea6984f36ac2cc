/* The DTMF kernel's tuned numbers. They choose what is measured; those of lib/dtmf/tuning.ts decide what is a key. */
#ifndef SELBOX_DTMF_TUNING_H
#define SELBOX_DTMF_TUNING_H

/* The keypad's band, at -6 dB. Wider lets in dial tone (440 Hz) and more of a voice; narrower tilts the outer tones. */
#define BAND_LOW_HZ 560
#define BAND_HIGH_HZ 1790
/* 24 ms. Longer detects weaker keys, but loses more of a tone that is 1.5 % off, which here is already 6 dB. */
#define WINDOW_HOPS 6
/* The share of the band's power that a pair must hold in a window, and each of its tones. Lower costs time in noise. */
#define DETECTION_PAIR_SHARE_Q8 64
#define DETECTION_TONE_SHARE_Q8 4
/* A pair has ended when the product of its amplitudes is this share of its peak. Lower runs a key into its echo. */
#define RELEASE_POWER_RATIO_Q8 77
/* For so many hops. Fewer cuts its end off; more delays it, and rides over short pauses. */
#define RELEASE_HOPS 3
/* A pair that is detected for fewer hops is not measured. Fewer costs time in noise and speech. */
#define MIN_DETECTED_HOPS 4
/* How far off frequency a tone is sought. It must pass the 2 % that is accepted, so that 3.5 % is seen to be off. */
#define SEARCH_ERROR_PERMILLE 30
/* A key reaches as far as its tones have this much of their amplitude. At a half, one tone alone would carry it on. */
#define EDGE_RATIO_Q8 144
/* A measured pair with less of the band's power is not reported. Lower costs the interpreter time. */
#define MIN_SEGMENT_SHARE_Q8 64
/* Under this amplitude (-66 dBFS) there is more rounding than tone. */
#define MIN_AMPLITUDE 16
/*
 * The noise is the quietest window in this many hops and as many before. More outlasts speech; fewer follows a squelch.
 */
#define NOISE_HOPS 256

#endif
