/*
 * Tuning, bit rate and bit timing of a stream, from a window that reaches 1.1 s either way. There is no loop to pull
 * in, so the first bit of a transmission is timed as well as any other, and a short fade is bridged.
 *
 * The right tuning is the one whose soft bits vary most; a carrier makes them large, but steady. Their size peaks at
 * the end of each bit, which puts a line at the bit rate into it (Oerder and Meyr, 1988). That line is summed at each
 * of 35 rates. The strongest gives the rate, and its phase the timing.
 *
 * In noise the soft bits vary alike at every tuning. Then nothing is keyed, and the rest of the work is saved.
 */
#include "../fixed.h"
#include "sitor.h"

#define GROUP_READINGS (SITOR_GROUP_BITS * FSK_BIT_READINGS)
#define GROUP_TIME (SITOR_GROUP_BITS * FSK_BIT_TIME)
/* Rates are 1/600 apart, so they span +-2.8 %. */
#define RATE_PARTS 600
#define MIDDLE_RATE (SITOR_CLOCK_RATES / 2)
/* A bit's time, as a phase. */
#define PHASE_PER_TIME (0x80000000u / (FSK_BIT_TIME / 2))

/* The window is a parabola, 255 high. `at` counts groups from its middle. */
static int32_t weight_at(int32_t at) {
  return 255 - 255 * at * at / ((SITOR_CLOCK_REACH + 1) * (SITOR_CLOCK_REACH + 1));
}

static const sitor_group *group_at(const sitor_clock *clock, int32_t at) {
  int32_t index = clock->newest + SITOR_CLOCK_REACH + 1 + at;
  return &clock->groups[index < SITOR_CLOCK_GROUPS ? index : index - SITOR_CLOCK_GROUPS];
}

/* How far the top of a parabola through three points lies from the middle one, in Q8. */
static int32_t peak_offset_q8(int32_t before, int32_t peak, int32_t after) {
  return fixed_clamp((int32_t)((int64_t)(after - before) * 128 / fixed_max(2 * peak - before - after, 1)), -128, 128);
}

static int32_t find_tuning(sitor_clock *clock) {
  int32_t sum[FSK_TUNINGS] = {0}, spread[FSK_TUNINGS] = {0}, weights = 0, best = 1, least = INT32_MAX;
  for (int32_t at = -SITOR_CLOCK_REACH; at <= SITOR_CLOCK_REACH; at++) {
    const sitor_group *group = group_at(clock, at);
    int32_t weight = weight_at(at);
    weights += weight;
    for (int32_t t = 0; t < FSK_TUNINGS; t++) sum[t] += weight * group->sum[t], spread[t] += weight * group->power[t];
  }
  for (int32_t t = 0; t < FSK_TUNINGS; t++) {
    spread[t] -= sum[t] / weights * (sum[t] / (GROUP_READINGS * 16));
    least = fixed_min(least, spread[t]);
  }
  for (int32_t t = 2; t < FSK_TUNINGS - 1; t++)
    if (spread[t] > spread[best]) best = t;
  if (spread[best] / KEYING_SPREAD_PERCENT > least / 100) clock->keyed_groups = KEYING_HOLD_GROUPS;
  else clock->keyed_groups = fixed_max(clock->keyed_groups - 1, 0);
  int32_t spacing = fsk_tuning_step(1) - fsk_tuning_step(0);
  clock->step =
      fsk_tuning_step(best) + spacing / 256 * peak_offset_q8(spread[best - 1], spread[best], spread[best + 1]);
  return best;
}

/* The lines of the groups either side of the middle, added and subtracted. */
typedef struct {
  fsk_complex sum[SITOR_CLOCK_REACH + 1], difference[SITOR_CLOCK_REACH + 1];
} folded_lines;

static fsk_complex weighted_line(const sitor_clock *clock, int32_t tuning, int32_t at) {
  const sitor_group *group = group_at(clock, at);
  return (fsk_complex){group->line_re[tuning] * weight_at(at) / 64, group->line_im[tuning] * weight_at(at) / 64};
}

/*
 * A clock that is fast by `rate` / RATE_PARTS ends its bits ever earlier, which this undoes. The same products give the
 * line of a clock that is as much slow, which comes second.
 */
static void lines_at(const folded_lines *lines, int32_t rate_q8, fsk_complex *line) {
  uint32_t step = (uint32_t)rate_q8 * (0x1000000u * SITOR_GROUP_BITS / RATE_PARTS), phase = 0;
  fsk_complex even = {0, 0}, odd = {0, 0};
  for (int32_t at = 0; at <= SITOR_CLOCK_REACH; at++, phase += step) {
    int32_t cosine = fixed_cos(phase), sine = fixed_sin(phase);
    even.re += lines->sum[at].re * cosine >> 11, even.im += lines->sum[at].im * cosine >> 11;
    odd.re -= lines->difference[at].im * sine >> 11, odd.im += lines->difference[at].re * sine >> 11;
  }
  line[0] = (fsk_complex){even.re + odd.re, even.im + odd.im};
  line[1] = (fsk_complex){even.re - odd.re, even.im - odd.im};
}

static int32_t favoured(const int32_t *powers, int32_t rate) {
  bool usual = fixed_abs(rate - MIDDLE_RATE) * 1000 <= USUAL_CLOCK_ERROR_PERMILLE * RATE_PARTS;
  return usual ? powers[rate] : powers[rate] / 100 * UNUSUAL_CLOCK_WEIGHT_PERCENT;
}

static void find_timing(sitor_clock *clock, int32_t tuning, fsk_time middle) {
  folded_lines lines;
  for (int32_t at = 0; at <= SITOR_CLOCK_REACH; at++) {
    fsk_complex late = weighted_line(clock, tuning, at),
                early = at ? weighted_line(clock, tuning, -at) : (fsk_complex){0, 0};
    lines.sum[at] = (fsk_complex){late.re + early.re, late.im + early.im};
    lines.difference[at] = (fsk_complex){late.re - early.re, late.im - early.im};
  }
  int32_t *powers = clock->rate_powers, best = 1;
  fsk_complex line[2];
  for (int32_t rate = 0; rate <= MIDDLE_RATE; rate++) {
    lines_at(&lines, rate * 256, line);
    int32_t *fast = &powers[MIDDLE_RATE + rate], *slow = &powers[MIDDLE_RATE - rate];
    *fast += ((int32_t)(fsk_energy(line[0]) >> 16) - *fast) >> RATE_SHIFT;
    if (rate) *slow += ((int32_t)(fsk_energy(line[1]) >> 16) - *slow) >> RATE_SHIFT;
  }
  for (int32_t rate = 2; rate < SITOR_CLOCK_RATES - 1; rate++)
    if (favoured(powers, rate) > favoured(powers, best)) best = rate;
  int32_t rate_q8 = (best - MIDDLE_RATE) * 256 + peak_offset_q8(powers[best - 1], powers[best], powers[best + 1]);
  lines_at(&lines, rate_q8, line);
  clock->bit_length = FSK_BIT_TIME * RATE_PARTS * 64 / (RATE_PARTS * 64 + rate_q8 / 4);
  clock->bit_end = middle + (fsk_time)((int32_t)(fixed_atan2(line[0].im, line[0].re) - middle * PHASE_PER_TIME) /
                                       (int32_t)PHASE_PER_TIME);
}

/* With no keying there is no timing to find, and the bits only have to keep their pace. */
static void coast(sitor_clock *clock, fsk_time middle) {
  for (int32_t rate = 0; rate < SITOR_CLOCK_RATES; rate++)
    clock->rate_powers[rate] -= clock->rate_powers[rate] >> RATE_SHIFT;
  if (!clock->bit_length) clock->bit_length = FSK_BIT_TIME, clock->bit_end = middle;
  while ((int32_t)(middle - clock->bit_end) > clock->bit_length / 2) clock->bit_end += (fsk_time)clock->bit_length;
}

bool sitor_clock_push(sitor_clock *restrict clock, const fsk_bank *restrict bank, fsk_time now) {
  sitor_group *group = &clock->groups[clock->newest];
  int32_t cosine = fixed_cos(now * PHASE_PER_TIME) / 32767, sine = fixed_sin(now * PHASE_PER_TIME) / 32767;
  for (int32_t t = 0; t < FSK_TUNINGS; t++) {
    int32_t soft = bank->soft[t];
    group->sum[t] += soft;
    group->power[t] += soft * soft / 16;
    group->line_re[t] += fixed_abs(soft) * cosine;
    group->line_im[t] += fixed_abs(soft) * sine;
  }
  if (++clock->readings < GROUP_READINGS) return false;

  fsk_time middle = now - SITOR_CLOCK_GROUPS * GROUP_TIME / 2;
  int32_t tuning = find_tuning(clock);
  if (clock->keyed_groups) find_timing(clock, tuning, middle);
  else coast(clock, middle);
  clock->readings = 0;
  clock->newest = (clock->newest + 1) % SITOR_CLOCK_GROUPS;
  clock->groups[clock->newest] = (sitor_group){{0}, {0}, {0}, {0}};
  return true;
}
