/*
 * Finds where audio was lost or repeated, as it is on a busy PC. The words after a slip are whole, but lie up to 35 ms
 * from where they are due. So the bits are read again at every quarter of a bit, and the timing is sought at which they
 * make the words that are known, or else valid ones.
 */
#include "../fixed.h"
#include "selcall.h"

#define SLOT_READINGS (SLOT_BITS * FSK_BIT_READINGS)
#define SHIFTS (2 * SLIP_REACH + 1)
#define HALF_WORD_BITS (SLOT_BITS / 2)
#define HALF_WORDS (1 << HALF_WORD_BITS)

/* The soft bits of some slots, and SLIP_REACH more either side. They are positive for a 1, on either sideband. */
static void read_soft(const selcall_track *track, const fsk_history *history, int32_t first_slot, int32_t slots,
                      int32_t *soft) {
  int32_t length = track->edges.length;
  for (int32_t i = 0; i < slots * SLOT_READINGS + 2 * SLIP_REACH; i++) {
    fsk_time start = track->edges.start + (fsk_time)(first_slot * length + (i - SLIP_REACH) * length / SLOT_READINGS);
    int32_t upper = fsk_tone_size(history, start, track->offset_step + FSK_DEVIATION_STEP);
    int32_t lower = fsk_tone_size(history, start, track->offset_step - FSK_DEVIATION_STEP);
    soft[i] = track->flip ? lower - upper : upper - lower;
  }
}

static int32_t correlation(const int32_t *soft, uint32_t word, int32_t bits) {
  int32_t sum = 0;
  for (int32_t bit = bits - 1; bit >= 0; bit--, soft += FSK_BIT_READINGS) sum += (word >> bit) & 1 ? *soft : -*soft;
  return sum;
}

static int32_t best_correlation(const int32_t *soft, const selcall_code *code) {
  int32_t head[HALF_WORDS], tail[HALF_WORDS], best = INT32_MIN;
  for (uint32_t half = 0; half < HALF_WORDS; half++) {
    head[half] = correlation(soft, half, HALF_WORD_BITS);
    tail[half] = correlation(soft + HALF_WORD_BITS * FSK_BIT_READINGS, half, HALF_WORD_BITS);
  }
  for (int32_t value = 0; value < SYMBOL_VALUES; value++)
    best = fixed_max(best, head[code->word[value] / HALF_WORDS % HALF_WORDS] + tail[code->word[value] % HALF_WORDS]);
  return best;
}

static int32_t best_shift(const int32_t *fit) {
  int32_t best = SLIP_REACH;
  for (int32_t shift = 0; shift < SHIFTS; shift++)
    if (fit[shift] > fit[best]) best = shift;
  return best;
}

static bool gains(int32_t slipped, int32_t in_place) { return slipped - in_place > slipped / 100 * SLIP_GAIN_PERCENT; }

static int32_t time_of(int32_t shifts) { return shifts * (FSK_BIT_TIME / FSK_BIT_READINGS); }

selcall_span selcall_slip_in_phasing(selcall_track *track, const selcall_code *code, const fsk_history *history,
                                     int32_t *late) {
  int32_t soft[PHASING_SLOTS * SLOT_READINGS + 2 * SLIP_REACH], before[SHIFTS] = {0}, after[SHIFTS] = {0};
  read_soft(track, history, 0, PHASING_SLOTS, soft);
  for (int32_t slot = 0; slot < PHASING_SLOTS; slot++)
    for (int32_t shift = 0; shift < SHIFTS; shift++)
      after[shift] += correlation(soft + slot * SLOT_READINGS + shift, code->word[code->phasing[slot]], SLOT_BITS);

  /* Each slot in turn is taken for the one that the slip spoilt, and those either side are timed apart. */
  selcall_span span = {0, PHASING_SLOTS};
  int32_t best = 0, span_shift = SLIP_REACH, body_shift = SLIP_REACH;
  for (int32_t cut = 0; cut < PHASING_SLOTS; cut++) {
    int32_t own[SHIFTS], in_place = 0;
    for (int32_t shift = 0; shift < SHIFTS; shift++) {
      own[shift] = correlation(soft + cut * SLOT_READINGS + shift, code->word[code->phasing[cut]], SLOT_BITS);
      after[shift] -= own[shift];
      in_place = fixed_max(in_place, before[shift] + after[shift]);
    }
    int32_t early_shift = best_shift(before), late_shift = best_shift(after);
    int32_t slipped = before[early_shift] + after[late_shift];
    if (slipped > best && gains(slipped, in_place)) {
      bool early = cut >= PHASING_SLOTS / 2;
      span = early ? (selcall_span){0, cut} : (selcall_span){cut + 1, PHASING_SLOTS - cut - 1};
      best = slipped, span_shift = early ? early_shift : late_shift, body_shift = late_shift;
    }
    for (int32_t shift = 0; shift < SHIFTS; shift++) before[shift] += own[shift];
  }
  track->edges.start += (fsk_time)(span.first * track->edges.length + time_of(span_shift - SLIP_REACH));
  *late = time_of(body_shift - span_shift);
  return span;
}

int32_t selcall_slip_in_body(const selcall_track *track, const selcall_code *code, const fsk_history *history,
                             const int32_t *expected) {
  int32_t soft[SLIP_SLOTS * SLOT_READINGS + 2 * SLIP_REACH], fit[SHIFTS] = {0}, size[SHIFTS] = {0}, score[SHIFTS];
  read_soft(track, history, 1, SLIP_SLOTS, soft);
  for (int32_t slot = 0; slot < SLIP_SLOTS; slot++) {
    for (int32_t shift = 0; shift < SHIFTS; shift++) {
      const int32_t *bits = soft + slot * SLOT_READINGS + shift;
      fit[shift] += expected[slot] == ANY_WORD ? best_correlation(bits, code)
                                               : correlation(bits, code->word[expected[slot]], SLOT_BITS);
      for (int32_t bit = 0; bit < SLOT_BITS; bit++) size[shift] += fixed_abs(bits[bit * FSK_BIT_READINGS]);
    }
  }
  for (int32_t shift = 0; shift < SHIFTS; shift++)
    score[shift] = size[shift] - (size[shift] - fit[shift]) / 2 * SLIP_WRONG_BIT_RATIO;
  int32_t best = best_shift(score);
  /* Noise makes valid words at some timing too. But the call may end after the first of these slots. */
  if (fit[best] < MIN_SLIP_BITS * (int32_t)fixed_sqrt((uint64_t)track->signal)) return 0;
  bool slipped = gains(fit[best], fit[SLIP_REACH]) && fit[best] >= size[best] / 100 * SLIP_MATCH_PERCENT;
  return slipped ? time_of(best - SLIP_REACH) : 0;
}
