/*
 * The search for phasing. Its 120 known bits are correlated with the soft bits of every tuning, four times a bit. Dots
 * play no part, so a call is found however few of them were heard. The sign of the peak gives the sideband.
 */
#include "../fixed.h"
#include "selcall.h"

/* Phasing nearly repeats after 20 bits, so a peak counts only once 25 bits have brought no higher one. */
#define WAIT_READINGS (25 * FSK_BIT_READINGS)
/* The clocks tried, as readings gained or lost over the phasing. Two readings are 0.42 %. */
#define MAX_STRETCH 4
#define STRETCH_STEP 2
/* Added to the soft bits in the rows. */
#define BIAS 128

static const int16_t *reading(const selcall_search *search, int32_t age) {
  return search->rows[(search->count - (uint32_t)age) % SEARCH_READINGS].soft;
}

static bool reaches(int32_t sum, int32_t energy, int32_t bits, int32_t percent) {
  return energy > 0 && (int64_t)(sum * sum) * 10000 >= (int64_t)energy * (bits * percent * percent);
}

void selcall_search_open(selcall_search *search, const selcall_code *code) {
  for (int32_t row = 0; row < SEARCH_READINGS; row++)
    for (int32_t tuning = 0; tuning < FSK_TUNINGS; tuning++) search->rows[row].soft[tuning] = BIAS;
  for (int32_t age = 0; age < PHASING_BITS; age++) {
    uint32_t word = code->word[code->phasing[PHASING_SLOTS - 1 - age / SLOT_BITS]];
    search->sign[age] = (word >> age % SLOT_BITS) & 1 ? 1 : -1;
    if (search->sign[age] < 0) search->zero_age[search->zeros++] = (int16_t)(MAX_STRETCH / 2 + age * FSK_BIT_READINGS);
  }
}

/* Stretches the phasing about its middle, which lies where it does for an exact clock, MAX_STRETCH / 2 back. */
static void try_clock(selcall_search *search, int32_t tuning, int32_t stretch, int32_t energy, fsk_time now) {
  int32_t sum = 0, first_age = (MAX_STRETCH - stretch) / 2;
  int32_t age_q8 = first_age * 256 + 128, stride_q8 = FSK_BIT_READINGS * 256 + stretch * 256 / PHASING_BITS;
  for (int32_t bit = 0; bit < PHASING_BITS; bit++, age_q8 += stride_q8)
    sum += search->sign[bit] * (reading(search, age_q8 >> 8)[tuning] - BIAS);
  if (!reaches(sum, energy, PHASING_BITS, DETECTION_THRESHOLD_PERCENT)) return;
  if (search->readings_to_wait && fixed_abs(sum) <= search->best.correlation) return;
  int32_t reading_time = FSK_BIT_TIME / FSK_BIT_READINGS;
  int32_t length = PHASING_SLOTS * SLOT_TIME + stretch * reading_time;
  search->best = (selcall_detection){now - (fsk_time)(first_age * reading_time + length), length / PHASING_SLOTS,
                                     fsk_tuning_step(tuning), fixed_abs(sum), sum < 0};
  search->readings_to_wait = WAIT_READINGS;
}

/* Adds two tunings in each 32-bit sum. The bias keeps the lower from borrowing from the upper. */
static selcall_row sum_zeros(const selcall_search *search) {
  uint32_t a = 0, b = 0, c = 0, d = 0;
  for (int32_t i = 0; i < search->zeros; i++) {
    const uint32_t *pairs = search->rows[(search->count - (uint32_t)search->zero_age[i]) % SEARCH_READINGS].pairs;
    a += pairs[0], b += pairs[1], c += pairs[2], d += pairs[3];
  }
  return (selcall_row){.pairs = {a, b, c, d}};
}

bool selcall_search_push(selcall_search *search, const int16_t *soft, fsk_time now) {
  int16_t *newest = search->rows[++search->count % SEARCH_READINGS].soft;
  for (int32_t tuning = 0; tuning < FSK_TUNINGS; tuning++) newest[tuning] = (int16_t)(soft[tuning] + BIAS);
  /* The correlation is a running sum of all the bits, less twice those that should be zeros, which are the fewer. */
  selcall_row zeros = sum_zeros(search);
  const int16_t *coming = reading(search, MAX_STRETCH / 2);
  const int16_t *going = reading(search, MAX_STRETCH / 2 + PHASING_BITS * FSK_BIT_READINGS);
  int32_t *all = search->sum[search->count % FSK_BIT_READINGS];
  int32_t *energy = search->energy[search->count % FSK_BIT_READINGS];
  for (int32_t tuning = 0; tuning < FSK_TUNINGS; tuning++) {
    all[tuning] += coming[tuning] - going[tuning];
    energy[tuning] += (coming[tuning] - going[tuning]) * (coming[tuning] + going[tuning] - 2 * BIAS);
    int32_t sum = all[tuning] - 2 * (zeros.soft[tuning] - search->zeros * BIAS);
    if (fixed_abs(sum) < PHASING_BITS * MIN_PHASING_SOFT_BIT) continue;
    if (!reaches(sum, energy[tuning], PHASING_BITS, COARSE_THRESHOLD_PERCENT)) continue;
    /* No clock can double the sum, so this passes over the flanks of a strong peak. */
    if (search->readings_to_wait && 2 * fixed_abs(sum) < search->best.correlation) continue;
    for (int32_t stretch = -MAX_STRETCH; stretch <= MAX_STRETCH; stretch += STRETCH_STEP)
      try_clock(search, tuning, stretch, energy[tuning], now);
  }
  return search->readings_to_wait && !--search->readings_to_wait;
}
