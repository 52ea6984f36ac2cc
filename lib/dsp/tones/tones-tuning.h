/* The tone kernel's tuned numbers. lib/tone/tuning.ts has the rest of the receiver's, and explains the units. */
#ifndef SELBOX_TONES_TUNING_H
#define SELBOX_TONES_TUNING_H

/* Noise alone passes this about once in two seconds. Lower costs time; higher misses calls that could be read. */
#define DETECTION_ESN0 10
/*
 * A band that had a line of this Es/N0 in so many of the last 32 frames holds data or a voice, and a detection there
 * needs more. A call's first tones come before that. Fewer frames saves time, and costs weak calls that keep to one
 * band.
 */
#define OCCUPIED_ESN0 8
#define OCCUPIED_FRAMES 8
#define OCCUPIED_DETECTION_ESN0 30
/* A line with this many times its own power around it is a part of speech or data. Higher costs time in speech. */
#define DETECTION_CLUTTER_POWER_RATIO 3
/* A line is new if it has this many times its bin's mean power. Lower detects a carrier over and over. */
#define DETECTION_ONSET_POWER_RATIO 4
/* A look lists a line from here if it lies anywhere, and from there if it is on a tone. Lower lists more noise. */
#define LISTED_ANYWHERE_ESN0 11
#define LISTED_ON_TONE_ESN0 3
/* Above this, Es/N0 tells more of a line's own skirts than of noise, so lines are ranked by amplitude. */
#define RANKED_BY_AMPLITUDE_ESN0 30
/* The noise is averaged over this many frames. More is steadier, and slower to follow a squelch or AGC. */
#define NOISE_FRAMES 16
/*
 * What an error of a whole period would cost a grid, in magnitudes of a mean tone: at the weakest level, one nat for
 * each 1.25 %. Higher gains on senders that keep the period, and loses on those that do not.
 */
#define GRID_PERIOD_PENALTY_Q8 640

#endif
