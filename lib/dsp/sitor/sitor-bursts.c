/*
 * The bursts of mode A. Every call begins with a block that has RQ in its middle and silence before it, so that is
 * looked for at every quarter of a bit, in every tuning and both polarities. Once the cycle is known, later blocks and
 * control signals are read where they are due.
 */
#include "../fixed.h"
#include "sitor.h"

#define REPEAT_SIGNAL 0x66
#define B_COUNT 4
#define SIGNAL_TIME (SITOR_SIGNAL_BITS * FSK_BIT_TIME)
#define READING_TIME (FSK_BIT_TIME / FSK_BIT_READINGS)
/* Of the 24 bits between blocks a control signal may fill seven, which leaves one of three such stretches quiet. */
#define QUIET_BITS 7
/* Any window that overlaps a block can look like one, so the best waits this long for a better. */
#define HOLD_TIME (SITOR_BLOCK_BITS * FSK_BIT_TIME)

/* Sums over the seven bits of a signal. */
typedef struct {
  int32_t match, contrast, both;
} signal_sums;

static signal_sums sum_signal(const sitor_bursts *bursts, fsk_time end, int32_t tuning, int32_t signal) {
  signal_sums sums = {0, 0, 0};
  uint32_t reading = end / READING_TIME;
  for (int32_t place = SITOR_SIGNAL_BITS - 1; place >= 0; place--, reading -= FSK_BIT_READINGS) {
    const uint16_t *tones = &bursts->tones[reading % SITOR_BURST_READINGS][tuning];
    int32_t difference = tones[FSK_TUNINGS_PER_SHIFT] - tones[0];
    sums.match += (signal >> place) & 1 ? difference : -difference;
    sums.contrast += fixed_abs(difference);
    sums.both += tones[FSK_TUNINGS_PER_SHIFT] + tones[0];
  }
  return sums;
}

/* Twice the sum of the stronger tones. */
static int32_t loudness(signal_sums sums) { return sums.both + sums.contrast; }

/* The correlation with the likeliest signal, whose four B are the four bits that lean furthest that way. */
static int32_t valid_match(const sitor_bursts *bursts, fsk_time end, int32_t tuning, bool inverted) {
  int32_t sorted[SITOR_SIGNAL_BITS], match = 0;
  uint32_t reading = end / READING_TIME;
  for (int32_t count = 0; count < SITOR_SIGNAL_BITS; count++, reading -= FSK_BIT_READINGS) {
    const uint16_t *tones = &bursts->tones[reading % SITOR_BURST_READINGS][tuning];
    int32_t lean = (tones[FSK_TUNINGS_PER_SHIFT] - tones[0]) * (inverted ? -1 : 1), at = count;
    for (; at > 0 && sorted[at - 1] < lean; at--) sorted[at] = sorted[at - 1];
    sorted[at] = lean;
  }
  for (int32_t at = 0; at < SITOR_SIGNAL_BITS; at++) match += at < B_COUNT ? sorted[at] : -sorted[at];
  return match;
}

static sitor_candidate match_block(const sitor_bursts *bursts, fsk_time end, int32_t tuning) {
  const sitor_candidate none = {{0, 0}, 0, false};
  signal_sums middle = sum_signal(bursts, end - SIGNAL_TIME, tuning, REPEAT_SIGNAL);
  if (fixed_abs(middle.match) * 100 < middle.contrast * MIN_RQ_MATCH_PERCENT) return none;

  signal_sums first = sum_signal(bursts, end - 2 * SIGNAL_TIME, tuning, 0), last = sum_signal(bursts, end, tuning, 0);
  int32_t contrast = first.contrast + fixed_abs(middle.match) + last.contrast;
  if (contrast * 100 < (first.both + middle.both + last.both) * MIN_BLOCK_CONTRAST_PERCENT) return none;
  if (fixed_min(first.contrast, last.contrast) * 100 < contrast * MIN_SIGNAL_SHARE_PERCENT) return none;

  int32_t quiet = INT32_MAX;
  for (fsk_time back = SITOR_BLOCK_BITS + 1; back < 2 * SITOR_BLOCK_BITS + 1; back += QUIET_BITS + 1)
    quiet = fixed_min(quiet, loudness(sum_signal(bursts, end - back * FSK_BIT_TIME, tuning, 0)));
  int32_t loud = (loudness(first) + loudness(middle) + loudness(last)) / 3;
  if (loud * 100 < quiet * MIN_BLOCK_LOUDNESS_PERCENT) return none;
  int32_t weak = loud - 2 * (first.contrast + middle.contrast + last.contrast) / 3;
  if (weak * 100 > quiet * MAX_WEAK_TONE_NOISE_PERCENT + loud * MAX_WEAK_TONE_LEAK_PERCENT) return none;

  /*
   * With carrier before the block, a window two or four bits early can hold an exact RQ or its inverse, and be as loud
   * as the block itself. But the signals either side of it are then never both valid.
   */
  bool inverted = middle.match < 0;
  int32_t before = valid_match(bursts, end - 2 * SIGNAL_TIME, tuning, inverted);
  int32_t after = valid_match(bursts, end, tuning, inverted), rq = fixed_abs(middle.match);
  if ((before + after) * 100 < (first.contrast + last.contrast) * MIN_VALID_MATCH_PERCENT) return none;
  /* A window must not win by taking in a louder station's answer. */
  int32_t most = fixed_min(fixed_min(before, after), rq) * MAX_SIGNAL_IMBALANCE_PERCENT / 100;
  int32_t match = fixed_min(before, most) + fixed_min(rq, most) + fixed_min(after, most);
  return (sitor_candidate){{end, fsk_tuning_step(tuning)}, match, inverted};
}

bool sitor_bursts_push(sitor_bursts *bursts, const fsk_bank *bank, fsk_time now, sitor_candidate *found) {
  uint16_t *tones = bursts->tones[now / READING_TIME % SITOR_BURST_READINGS];
  for (int32_t tone = 0; tone < FSK_TONES; tone++) tones[tone] = (uint16_t)fixed_min(bank->tone[tone] / 2, UINT16_MAX);
  /* Nearly every place fails on RQ (YBBYYBB), which is tried first, for all the tones at once. */
  const uint16_t *rq[SITOR_SIGNAL_BITS];
  int32_t under_b[FSK_TONES], under_y[FSK_TONES];
  for (int32_t place = 0; place < SITOR_SIGNAL_BITS; place++)
    rq[place] = bursts->tones[(now - (fsk_time)(2 * SITOR_SIGNAL_BITS - 1 - place) * FSK_BIT_TIME) / READING_TIME %
                              SITOR_BURST_READINGS];
  for (int32_t tone = 0; tone < FSK_TONES; tone++) {
    under_b[tone] = rq[1][tone] + rq[2][tone] + rq[5][tone] + rq[6][tone];
    under_y[tone] = rq[0][tone] + rq[3][tone] + rq[4][tone];
  }
  for (int32_t tuning = 1, upper = 1 + FSK_TUNINGS_PER_SHIFT; tuning < FSK_TUNINGS - 1; tuning++, upper++) {
    int32_t with = under_b[upper] + under_y[tuning], against = under_b[tuning] + under_y[upper];
    if (fixed_abs(with - against) * 100 <= (with + against) * MIN_RQ_CONTRAST_PERCENT) continue;
    sitor_candidate candidate = match_block(bursts, now, tuning);
    if (candidate.match > bursts->best.match) bursts->best = candidate;
  }
  if (!bursts->best.match || (int32_t)(now - bursts->best.place.end) < HOLD_TIME) return false;
  *found = bursts->best;
  bursts->best.match = 0;
  return true;
}

sitor_place sitor_seek(const sitor_bursts *bursts, fsk_time earliest, fsk_time latest, int32_t signal) {
  sitor_place best = {latest, 0};
  int32_t best_match = 0;
  for (fsk_time end = earliest - earliest % READING_TIME; (int32_t)(latest - end) >= 0; end += READING_TIME) {
    for (int32_t tuning = 1; tuning < FSK_TUNINGS - 1; tuning++) {
      int32_t match = sum_signal(bursts, end, tuning, signal).match;
      if (match > best_match) best_match = match, best = (sitor_place){end, fsk_tuning_step(tuning)};
    }
  }
  return best;
}

static fsk_time end_of_bit(sitor_place place, int32_t index, int32_t count) {
  return place.end - (fsk_time)(count - 1 - index) * FSK_BIT_TIME;
}

static int32_t fit_at(const fsk_history *history, sitor_place place, int32_t count, int32_t known, int32_t pattern) {
  int32_t fit = 0;
  for (int32_t i = 0; i < count; i++) {
    fsk_time start = end_of_bit(place, i, count) - FSK_BIT_TIME;
    fsk_complex lower = fsk_correlate(history, start, FSK_BIT_TIME, place.step - FSK_DEVIATION_STEP);
    fsk_complex upper = fsk_correlate(history, start, FSK_BIT_TIME, place.step + FSK_DEVIATION_STEP);
    int32_t difference = fixed_magnitude(upper.re, upper.im) - fixed_magnitude(lower.re, lower.im);
    fit += !((known >> i) & 1) ? fixed_abs(difference) : (pattern >> i) & 1 ? difference : -difference;
  }
  return fit;
}

/*
 * The mean energy of the stronger tone, over a signal's time. A stretch that holds one tone alone is the carrier that
 * real stations send before a burst, and counts by its other tone.
 */
static int64_t energy_at(const fsk_history *history, sitor_place place) {
  int64_t stronger = 0, by_tone[2] = {0, 0};
  for (int32_t i = 0; i < SITOR_SIGNAL_BITS; i++) {
    fsk_time start = end_of_bit(place, i, SITOR_SIGNAL_BITS) - FSK_BIT_TIME;
    int64_t lower = fsk_energy(fsk_correlate(history, start, FSK_BIT_TIME, place.step - FSK_DEVIATION_STEP));
    int64_t upper = fsk_energy(fsk_correlate(history, start, FSK_BIT_TIME, place.step + FSK_DEVIATION_STEP));
    stronger += upper > lower ? upper : lower, by_tone[0] += lower, by_tone[1] += upper;
  }
  int64_t keyed = by_tone[by_tone[1] < by_tone[0]] * CARRIER_TONE_RATIO;
  return (keyed < stronger ? keyed : stronger) / SITOR_SIGNAL_BITS;
}

static int32_t prominence_q4(const sitor_burst *burst, const fsk_history *history, int32_t count) {
  sitor_place before = burst->place, after = burst->place;
  before.end -= (fsk_time)(count + 1) * FSK_BIT_TIME;
  after.end += (SITOR_SIGNAL_BITS + 1) * FSK_BIT_TIME;
  int64_t quiet = energy_at(history, before);
  if ((int32_t)(history->now - after.end) >= 0) {
    int64_t later = energy_at(history, after);
    if (later < quiet) quiet = later;
  }
  int64_t ratio = burst->gauge.signal_energy / count * 16 / (quiet + 1);
  return ratio > INT16_MAX ? INT16_MAX : (int32_t)ratio;
}

void sitor_read(sitor_burst *burst, const fsk_history *history, sitor_place near, int32_t count, int32_t known,
                int32_t pattern) {
  static const sitor_place nudges[] = {{2 * FSK_SAMPLE_TIME, 0},
                                       {0, TUNING_NUDGE},
                                       {FSK_SAMPLE_TIME, 0},
                                       {0, TUNING_NUDGE / 2},
                                       {FSK_SAMPLE_TIME / 2, 0}};
  sitor_place best = near;
  int32_t best_fit = fit_at(history, best, count, known, pattern);
  for (uint32_t i = 0; i < sizeof nudges / sizeof nudges[0]; i++) {
    sitor_place from = best;
    for (int32_t sign = -1; sign <= 1; sign += 2) {
      sitor_place trial = {from.end + (fsk_time)sign * nudges[i].end, from.step + sign * nudges[i].step};
      int32_t fit = fit_at(history, trial, count, known, pattern);
      if (fit > best_fit) best_fit = fit, best = trial;
    }
  }

  sitor_bit bits[SITOR_BLOCK_BITS];
  *burst = (sitor_burst){.place = best};
  for (int32_t i = 0; i < count; i++) {
    bits[i] = sitor_bit_at(history, end_of_bit(best, i, count), best.step);
    sitor_gauge_add(&burst->gauge, &bits[i]);
  }
  for (int32_t i = 0; i < count; i++) {
    sitor_bit bit = sitor_discounted(&burst->gauge, bits[i]);
    burst->soft[i] = sitor_soften(&burst->gauge, fsk_energy(bit.tone[1]) - fsk_energy(bit.tone[0]));
  }
  burst->prominence_q4 = prominence_q4(burst, history, count);
}
