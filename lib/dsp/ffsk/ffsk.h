/* What the parts of the FFSK receiver share. ffsk.c says how it works. */
#ifndef SELBOX_FFSK_H
#define SELBOX_FFSK_H

#include "../fixed.h"
#include "../kernel.h"
#include "ffsk-tuning.h"

/* A time is in 2^-16 samples, and wraps. An age is in 2^-8 bits before the end of the newest sample. */
#define FFSK_AGE_PER_BIT 256

#define FFSK_RING 2048
#define FFSK_TAPS 16
#define FFSK_PHASES 32

#define FFSK_WORD_BITS 64
#define FFSK_SYNC_BITS 16
#define FFSK_SYNC_FAMILIES 2

typedef struct {
  int32_t re, im;
} ffsk_complex;

/* The recent audio, and the matched filter that can be laid over it at any time. */
typedef struct {
  /* The first samples come again at the end, so that the filter never has to wrap. */
  int16_t ring[FFSK_RING + FFSK_TAPS];
  int16_t taps[FFSK_PHASES][2][FFSK_TAPS];
  uint32_t now, bit_time;
} ffsk_audio;

#define FFSK_POINTS_PER_BIT 3
#define FFSK_BATCH 72
/* The points that a preamble and sync word span. */
#define FFSK_SPAN (2 * FFSK_SYNC_BITS * FFSK_POINTS_PER_BIT)

typedef struct {
  uint32_t time;
  /* The share of the energy explained, over its threshold. */
  int32_t match_q8;
  int32_t sync_index;
  bool preamble;
} ffsk_sync;

typedef struct {
  /* Which states of each family's sync word oppose its last; bit n is the state n bits before the end. */
  uint32_t opposed[FFSK_SYNC_FAMILIES];
  uint32_t next_time;
  int32_t re[FFSK_SPAN + FFSK_BATCH], im[FFSK_SPAN + FFSK_BATCH];
  int64_t energy[FFSK_SPAN + FFSK_BATCH];
  int64_t sync_energy[FFSK_POINTS_PER_BIT], whole_energy[FFSK_POINTS_PER_BIT];
  /* The best match so far, and the points left in which a better one may replace it. */
  ffsk_sync best;
  int32_t hold;
} ffsk_search;

/* A word and the sync word before it have 81 states. The length is rounded up, with zeros, for vector units. */
#define FFSK_STATES 88
#define FFSK_FEATURES 9
/* States are sampled this far beyond each end, for the equaliser. */
#define FFSK_MARGIN 2

typedef struct {
  int32_t count;
  /* +1 or -1 for a state that the caller knows, otherwise 0. */
  int16_t known[FFSK_STATES];
  int16_t re[FFSK_STATES + 2 * FFSK_MARGIN], im[FFSK_STATES + 2 * FFSK_MARGIN];
  int16_t features[FFSK_FEATURES][FFSK_STATES];
  int16_t decided[FFSK_STATES], soft[FFSK_STATES];
} ffsk_window;

FIXED_INLINE int64_t ffsk_power(int32_t re, int32_t im) { return (int64_t)re * re + (int64_t)im * im; }

FIXED_INLINE ffsk_complex ffsk_filter(const ffsk_audio *audio, uint32_t time) {
  const int16_t *samples = &audio->ring[((time >> 16) - (FFSK_TAPS / 2 - 1)) % FFSK_RING];
  const int16_t(*taps)[FFSK_TAPS] = audio->taps[(time & 0xffff) * FFSK_PHASES >> 16];
  return (ffsk_complex){fixed_dot(samples, taps[0], FFSK_TAPS) >> 12, fixed_dot(samples, taps[1], FFSK_TAPS) >> 12};
}

/* Whether all the samples that the filter needs for that time have come. */
FIXED_INLINE bool ffsk_has_come(const ffsk_audio *audio, uint32_t time) {
  return (int32_t)(audio->now - time) > FFSK_TAPS / 2 << 16;
}

/* A sample stands for the middle of its period, so the newest ends half a sample before `now`. */
FIXED_INLINE int32_t ffsk_age(const ffsk_audio *audio, uint32_t time) {
  return (int32_t)(audio->now - 0x8000 - time) * (int64_t)FFSK_AGE_PER_BIT / (int32_t)audio->bit_time;
}

FIXED_INLINE uint32_t ffsk_time(const ffsk_audio *audio, int32_t age) {
  return audio->now - 0x8000 - (uint32_t)((int64_t)age * audio->bit_time / FFSK_AGE_PER_BIT);
}

/* Which states oppose the one at the end of these bits: a 0 turns the state over, and a 1 keeps it. */
FIXED_INLINE uint64_t ffsk_opposed_states(uint32_t bits, int32_t count) {
  uint64_t opposed = 0;
  for (int32_t back = 0; back < count; back++) opposed |= ((opposed >> back ^ ~bits >> back) & 1) << (back + 1);
  return opposed;
}

int32_t ffsk_search_syncs(ffsk_search *search, const ffsk_audio *audio, int32_t *words, int32_t capacity);
int32_t ffsk_read_word(ffsk_window *window, const ffsk_audio *audio, int32_t *words, int32_t count);
/* Improves the window's soft states, and returns how many coefficients it fitted to do so. */
int32_t ffsk_equalise(ffsk_window *window);

#endif
