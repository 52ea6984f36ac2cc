/*
 * The last four seconds of audio, for the tone kernel to look back into. Each block of 32 samples is kept as 6-bit
 * values with one exponent, which takes 25 bytes and leaves its own noise some 35 dB under the signal. The ADC's
 * bias is taken out on the way in. A position is a count of samples, and wraps.
 */
#ifndef SELBOX_TONES_HISTORY_H
#define SELBOX_TONES_HISTORY_H

#include <stdbool.h>

#include "../fixed.h"

#define HISTORY_SAMPLES 32768
#define HISTORY_BLOCK 32
#define HISTORY_BLOCKS (HISTORY_SAMPLES / HISTORY_BLOCK)
/* Three quarters of a block lie in the top bits of its bytes, and the last quarter in the two low bits of each. */
#define HISTORY_QUARTER (HISTORY_BLOCK / 4)
/* The bias follows the input over 2^4 blocks, which is below 3 Hz. */
#define HISTORY_BIAS_SHIFT 4

typedef struct {
  int8_t bytes[HISTORY_BLOCKS][3 * HISTORY_QUARTER];
  uint8_t exponents[HISTORY_BLOCKS];
  /* The block that is being filled, and the position at which it will start. */
  int16_t waiting[HISTORY_BLOCK];
  int32_t waiting_count;
  uint32_t end;
  int32_t bias_sum;
  bool started;
} history;

FIXED_INLINE int32_t history_bias(const history *h) { return (h->bias_sum >> HISTORY_BIAS_SHIFT) / HISTORY_BLOCK; }
FIXED_INLINE uint32_t history_block(uint32_t at) { return at / HISTORY_BLOCK % HISTORY_BLOCKS; }
FIXED_INLINE int32_t history_exponent(const history *h, uint32_t at) { return h->exponents[history_block(at)]; }

/* How many of `count` samples from `at` lie in the same block. */
FIXED_INLINE int32_t history_run(uint32_t at, int32_t count) {
  return fixed_min(count, HISTORY_BLOCK - (int32_t)(at % HISTORY_BLOCK));
}

static inline int32_t history_top_exponent(const history *h, uint32_t from, int32_t count) {
  int32_t top = 0;
  for (int32_t i = 0; i < count; i += history_run(from + i, count)) top = fixed_max(top, history_exponent(h, from + i));
  return top;
}

/* The whole block that holds `at`, as values of 10 bits in which 16 is 2 to the power of `exponent`. */
FIXED_INLINE void history_read(const history *h, uint32_t at, int32_t exponent, int16_t *restrict values) {
  const int8_t *restrict bytes = h->bytes[history_block(at)];
  int32_t shift = fixed_clamp(exponent - history_exponent(h, at), 0, 15);
  for (int32_t i = 0; i < 3 * HISTORY_QUARTER; i++) values[i] = (int16_t)((bytes[i] & ~3) * 4) >> shift;
  for (int32_t i = 0; i < HISTORY_QUARTER; i++) {
    const int8_t *low = &bytes[i];
    int32_t bits = (low[0] & 3) << 6 | (low[HISTORY_QUARTER] & 3) << 4 | (low[2 * HISTORY_QUARTER] & 3) << 2;
    values[3 * HISTORY_QUARTER + i] = (int16_t)((int8_t)bits * 4) >> shift;
  }
}

/* Stores the waiting block, which must be full. */
static inline void history_commit(history *h) {
  const int16_t *restrict block = h->waiting;
  int8_t *restrict bytes = h->bytes[history_block(h->end)], values[HISTORY_BLOCK];
  int32_t sum = 0, peak = 0, exponent = 0;
  for (int32_t i = 0; i < HISTORY_BLOCK; i++) sum += block[i];
  h->bias_sum += h->started ? sum - (h->bias_sum >> HISTORY_BIAS_SHIFT) : sum * (1 << HISTORY_BIAS_SHIFT);
  h->started = true;
  int32_t bias = history_bias(h);
  for (int32_t i = 0; i < HISTORY_BLOCK; i++) peak = fixed_max(peak, fixed_abs(block[i] - bias));
  while (peak > 31 << exponent) exponent++;
  int32_t offset = (1 << exponent >> 1) - bias;
  for (int32_t i = 0; i < HISTORY_BLOCK; i++) values[i] = (int8_t)((block[i] + offset) >> exponent);
  for (int32_t third = 0; third < 3; third++) {
    for (int32_t i = 0; i < HISTORY_QUARTER; i++) {
      int32_t at = third * HISTORY_QUARTER + i;
      bytes[at] = (int8_t)(values[at] * 4 + (values[3 * HISTORY_QUARTER + i] >> (4 - 2 * third) & 3));
    }
  }
  h->exponents[history_block(h->end)] = (uint8_t)exponent;
  h->end += HISTORY_BLOCK;
  h->waiting_count = 0;
}

#endif
