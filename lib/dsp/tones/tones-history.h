/*
 * The last four seconds of audio, for the tone kernel to look back into. Each block of 32 samples is kept as 8-bit
 * values with one exponent, which halves the memory and leaves its own noise some 45 dB under the signal. The ADC's
 * bias is taken out on the way in. A position is a count of samples, and wraps.
 */
#ifndef SELBOX_TONES_HISTORY_H
#define SELBOX_TONES_HISTORY_H

#include <stdbool.h>

#include "../fixed.h"

#define HISTORY_SAMPLES 32768
#define HISTORY_BLOCK 32
/* The bias follows the input over 2^4 blocks, which is below 3 Hz. */
#define HISTORY_BIAS_SHIFT 4

typedef struct {
  int8_t values[HISTORY_SAMPLES];
  uint8_t exponents[HISTORY_SAMPLES / HISTORY_BLOCK];
  /* The block that is being filled, and the position at which it will start. */
  int16_t waiting[HISTORY_BLOCK];
  int32_t waiting_count;
  uint32_t end;
  int32_t bias_sum;
  bool started;
} history;

FIXED_INLINE int32_t history_bias(const history *h) { return (h->bias_sum >> HISTORY_BIAS_SHIFT) / HISTORY_BLOCK; }
FIXED_INLINE const int8_t *history_at(const history *h, uint32_t at) { return &h->values[at % HISTORY_SAMPLES]; }
FIXED_INLINE int32_t history_exponent(const history *h, uint32_t at) {
  return h->exponents[at % HISTORY_SAMPLES / HISTORY_BLOCK];
}

/* How many of `count` samples from `at` lie in the same block. */
FIXED_INLINE int32_t history_run(uint32_t at, int32_t count) {
  return fixed_min(count, HISTORY_BLOCK - (int32_t)(at % HISTORY_BLOCK));
}

static inline int32_t history_top_exponent(const history *h, uint32_t from, int32_t count) {
  int32_t top = 0;
  for (int32_t i = 0; i < count; i += history_run(from + i, count)) top = fixed_max(top, history_exponent(h, from + i));
  return top;
}

/* Stores the waiting block, which must be full. */
static inline void history_commit(history *h) {
  const int16_t *restrict block = h->waiting;
  int8_t *restrict values = &h->values[h->end % HISTORY_SAMPLES];
  int32_t sum = 0, peak = 0, exponent = 0;
  for (int32_t i = 0; i < HISTORY_BLOCK; i++) sum += block[i];
  h->bias_sum += h->started ? sum - (h->bias_sum >> HISTORY_BIAS_SHIFT) : sum * (1 << HISTORY_BIAS_SHIFT);
  h->started = true;
  int32_t bias = history_bias(h);
  for (int32_t i = 0; i < HISTORY_BLOCK; i++) peak = fixed_max(peak, fixed_abs(block[i] - bias));
  while (peak > 127 << exponent) exponent++;
  int32_t offset = (1 << exponent >> 1) - bias;
  for (int32_t i = 0; i < HISTORY_BLOCK; i++) values[i] = (int8_t)((block[i] + offset) >> exponent);
  h->exponents[h->end % HISTORY_SAMPLES / HISTORY_BLOCK] = (uint8_t)exponent;
  h->end += HISTORY_BLOCK;
  h->waiting_count = 0;
}

#endif
