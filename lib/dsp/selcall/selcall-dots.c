/*
 * Tells within a few tenths of a second whether a call is on its way, for a scan and for listen before transmit.
 *
 * Dots put a line at 50 Hz into the soft bits of their tuning, whatever the sender's phase does. Speech, Morse and
 * carriers do not: a voice beats at 100 Hz or more, and the others change far more slowly. The test is the share of the
 * soft bits' energy in that line, so it needs no estimate of the noise, and is sound at once on a new channel.
 */
#include "../fixed.h"
#include "selcall.h"

#define PERIODS_PER_LOOK 5
/* 1 / sqrt(2) */
#define DIAGONAL_Q8 181

static int32_t decayed(int32_t sum) { return sum - (sum >> DOTS_MEMORY_SHIFT); }

/* How many bits a window with square ends would need to be as steady. */
static int32_t bits_q8(const selcall_dots *dots) {
  return 2 * dots->weight_q8 * dots->weight_q8 / dots->squared_weight_q8;
}

static bool is_faint(const selcall_dots *dots, int32_t size_q4, int32_t readings) {
  return size_q4 < dots->weight_q8 * readings * MIN_DOTS_SOFT_BIT / 16;
}

static int32_t line_share_q12(const selcall_dots *dots, int32_t tuning) {
  int32_t half[FSK_BIT_READINGS], size_q4 = 0, energy = 1;
  for (int32_t at = 0; at < DOTS_READINGS; at++)
    size_q4 += dots->size_q4[at][tuning], energy += dots->energy[at][tuning];
  if (is_faint(dots, size_q4, DOTS_READINGS)) return 0;
  for (int32_t at = 0; at < FSK_BIT_READINGS; at++)
    half[at] = dots->sum_q4[at][tuning] - dots->sum_q4[at + FSK_BIT_READINGS][tuning];
  int32_t re = (half[0] + (half[1] - half[3]) * DIAGONAL_Q8 / 256) / 16;
  int32_t im = (half[2] + (half[1] + half[3]) * DIAGONAL_Q8 / 256) / 16;
  /* A sinusoid's line has a power of half its energy times the number of its samples. */
  int32_t power = (re * re + im * im) / (dots->weight_q8 * DOTS_READINGS / 512);
  return power * 256 / (energy / 16 + 1);
}

/* The likelihood ratio for a sinusoid of unknown size and phase in noise of unknown power: -(n / 2) ln(1 - share). */
static int32_t dots_llr(const selcall_dots *dots) {
  int32_t share_q12 = 0;
  for (int32_t tuning = 0; tuning < FSK_TUNINGS; tuning++)
    share_q12 = fixed_max(share_q12, line_share_q12(dots, tuning));
  int32_t left_q12 = 4096 - fixed_min(share_q12, MAX_DOTS_SHARE_PERCENT * 4096 / 100);
  return -selcall_log_q8((uint32_t)left_q12, 12) * bits_q8(dots) / 512;
}

/* Whether the soft bits, at some timing and tuning, are all of about one size, and of both signs. */
static bool hears_clean_keying(const selcall_dots *dots) {
  if (bits_q8(dots) < CLEAN_KEYING_BITS * 256) return false;
  for (int32_t at = 0, later = FSK_BIT_READINGS; at < FSK_BIT_READINGS; at++, later++) {
    for (int32_t tuning = 0; tuning < FSK_TUNINGS; tuning++) {
      int32_t size_q4 = dots->size_q4[at][tuning] + dots->size_q4[later][tuning];
      if (is_faint(dots, size_q4, 2)) continue;
      if (2 * fixed_abs(dots->sum_q4[at][tuning] + dots->sum_q4[later][tuning]) >= size_q4) continue;
      int64_t energy = dots->energy[at][tuning] + dots->energy[later][tuning];
      int64_t least = energy * (2 * dots->weight_q8 * CLEAN_KEYING_PERCENT * CLEAN_KEYING_PERCENT);
      if ((int64_t)size_q4 * size_q4 * 10000 >= least) return true;
    }
  }
  return false;
}

static void end_period(selcall_dots *dots) {
  dots->weight_q8 = decayed(dots->weight_q8) + 256;
  dots->squared_weight_q8 = decayed(decayed(dots->squared_weight_q8)) + 256;
  dots->llr = dots_llr(dots);
  dots->dots_periods = dots->llr >= DOTS_THRESHOLD_LLR_Q8 ? KEYING_HOLD_PERIODS : fixed_max(dots->dots_periods - 1, 0);
  dots->busy_periods = fixed_max(dots->busy_periods - 1, dots->dots_periods);
  if (--dots->periods_to_look > 0) return;
  dots->periods_to_look = PERIODS_PER_LOOK;
  if (hears_clean_keying(dots)) dots->busy_periods = KEYING_HOLD_PERIODS;
}

void selcall_dots_push(selcall_dots *restrict dots, const int16_t *restrict soft) {
  int32_t at = dots->readings;
  for (int32_t tuning = 0; tuning < FSK_TUNINGS; tuning++) {
    int32_t bit = fixed_clamp(soft[tuning], -DOTS_CLIP, DOTS_CLIP);
    dots->sum_q4[at][tuning] = decayed(dots->sum_q4[at][tuning]) + bit * 16;
    dots->size_q4[at][tuning] = decayed(dots->size_q4[at][tuning]) + fixed_abs(bit) * 16;
    dots->energy[at][tuning] = decayed(dots->energy[at][tuning]) + bit * bit;
  }
  dots->readings = (at + 1) % DOTS_READINGS;
  if (!dots->readings) end_period(dots);
}
