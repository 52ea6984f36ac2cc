/*
 * Tuning, bit rate and bit timing of a stream, from a window that reaches 1.1 s either way. There is no loop to pull
 * in, so the first bit of a transmission is timed as well as any other, and a short fade is bridged.
 *
 * The right tuning is the one whose soft bits vary most; a carrier makes them large, but steady. Their size peaks at
 * the end of each bit, which puts a line at the bit rate into it (Oerder and Meyr, 1988). That line is summed at each
 * of 21 rates. The strongest gives the rate, and its phase the timing.
 */
#include "../fixed.h"
#include "sitor.h"

#define GROUP_READINGS (SITOR_GROUP_BITS * FSK_BIT_READINGS)
#define GROUP_TIME (SITOR_GROUP_BITS * FSK_BIT_TIME)
/* Rates are 1/800 apart, so they span +-1.25 %. */
#define RATE_PARTS 800
/* A bit's time, as a phase. */
#define PHASE_PER_TIME (0x80000000u / (FSK_BIT_TIME / 2))

/* The window is a parabola, 255 high. `at` counts groups from its middle. */
static int32_t weight_at(int32_t at) { return 255 - 255 * at * at / ((SITOR_CLOCK_REACH + 1) * (SITOR_CLOCK_REACH + 1)); }

static const sitor_group *groups_at(const sitor_clock *clock, int32_t at) {
  return clock->groups[(clock->newest + SITOR_CLOCK_REACH + 1 + at) % SITOR_CLOCK_GROUPS];
}

/* How far the top of a parabola through three points lies from the middle one, in Q8. */
static int32_t peak_offset_q8(int32_t before, int32_t peak, int32_t after) {
  return fixed_clamp((int32_t)((int64_t)(after - before) * 128 / fixed_max(2 * peak - before - after, 1)), -128, 128);
}

static int32_t find_tuning(sitor_clock *clock) {
  int32_t sum[FSK_TUNINGS] = {0}, spread[FSK_TUNINGS] = {0}, weights = 0, best = 1;
  for (int32_t at = -SITOR_CLOCK_REACH; at <= SITOR_CLOCK_REACH; at++) {
    const sitor_group *groups = groups_at(clock, at);
    int32_t weight = weight_at(at);
    weights += weight;
    for (int32_t t = 0; t < FSK_TUNINGS; t++) sum[t] += weight * groups[t].sum, spread[t] += weight * groups[t].power;
  }
  for (int32_t t = 0; t < FSK_TUNINGS; t++) spread[t] -= sum[t] / weights * (sum[t] / (GROUP_READINGS * 16));
  for (int32_t t = 2; t < FSK_TUNINGS - 1; t++)
    if (spread[t] > spread[best]) best = t;
  int32_t spacing = fsk_tuning_step(1) - fsk_tuning_step(0);
  clock->step = fsk_tuning_step(best) + spacing / 256 * peak_offset_q8(spread[best - 1], spread[best], spread[best + 1]);
  return best;
}

/* A clock that is fast by `rate` / RATE_PARTS ends its bits ever earlier, which this undoes. */
static fsk_complex line_at(const fsk_complex *lines, int32_t rate_q8) {
  uint32_t step = (uint32_t)rate_q8 * (0x1000000u * SITOR_GROUP_BITS / RATE_PARTS), phase = 0u - step * SITOR_CLOCK_REACH;
  fsk_complex sum = {0, 0};
  for (int32_t i = 0; i < SITOR_CLOCK_GROUPS; i++, phase += step) {
    int32_t cosine = fixed_cos(phase), sine = fixed_sin(phase);
    sum.re += (lines[i].re * cosine - lines[i].im * sine) >> 12;
    sum.im += (lines[i].re * sine + lines[i].im * cosine) >> 12;
  }
  return sum;
}

static void find_timing(sitor_clock *clock, int32_t tuning, fsk_time middle) {
  fsk_complex lines[SITOR_CLOCK_GROUPS];
  for (int32_t at = -SITOR_CLOCK_REACH; at <= SITOR_CLOCK_REACH; at++) {
    const sitor_group *group = &groups_at(clock, at)[tuning];
    int32_t weight = weight_at(at);
    lines[at + SITOR_CLOCK_REACH] = (fsk_complex){group->line_re * weight / 32, group->line_im * weight / 32};
  }
  int32_t *scores = clock->rate_scores, best = 1;
  for (int32_t i = 0; i < SITOR_CLOCK_RATES; i++) {
    fsk_complex line = line_at(lines, (i - SITOR_CLOCK_RATES / 2) * 256);
    scores[i] += ((int32_t)(fsk_energy(line) >> 16) - scores[i]) >> RATE_SHIFT;
  }
  for (int32_t i = 2; i < SITOR_CLOCK_RATES - 1; i++)
    if (scores[i] > scores[best]) best = i;
  int32_t rate_q8 = (best - SITOR_CLOCK_RATES / 2) * 256 + peak_offset_q8(scores[best - 1], scores[best], scores[best + 1]);
  fsk_complex line = line_at(lines, rate_q8);
  clock->bit_length = FSK_BIT_TIME - FSK_BIT_TIME / 256 * rate_q8 / RATE_PARTS;
  clock->bit_end = middle + (fsk_time)((int32_t)(fixed_atan2(line.im, line.re) - middle * PHASE_PER_TIME) /
                                       (int32_t)PHASE_PER_TIME);
}

bool sitor_clock_push(sitor_clock *clock, const fsk_bank *bank, fsk_time now) {
  sitor_group *groups = clock->groups[clock->newest];
  int32_t cosine = fixed_cos(now * PHASE_PER_TIME) / 32767, sine = fixed_sin(now * PHASE_PER_TIME) / 32767;
  for (int32_t t = 0; t < FSK_TUNINGS; t++) {
    int32_t soft = bank->soft[t];
    groups[t].sum += soft;
    groups[t].power += soft * soft / 16;
    groups[t].line_re += fixed_abs(soft) * cosine;
    groups[t].line_im += fixed_abs(soft) * sine;
  }
  if (++clock->readings < GROUP_READINGS) return false;

  find_timing(clock, find_tuning(clock), now - SITOR_CLOCK_GROUPS * GROUP_TIME / 2);
  clock->readings = 0;
  clock->newest = (clock->newest + 1) % SITOR_CLOCK_GROUPS;
  for (int32_t t = 0; t < FSK_TUNINGS; t++) clock->groups[clock->newest][t] = (sitor_group){0, 0, 0, 0};
  return true;
}
