/*
 * Cancels one steady carrier in the baseband. A spectrum every 320 ms finds it, and a loop then follows its amplitude,
 * phase and frequency and subtracts it. That makes a notch 2 Hz wide, which costs a signal almost nothing even when
 * the carrier sits on one of its tones.
 *
 * FSK has spectral lines of its own, which must be left alone. They come in families: dots give one every 50 Hz, and a
 * sender that restarts its phase gives two 200 Hz apart. So only a line with no such partner counts as a carrier.
 */
#include "../fixed.h"
#include "fsk.h"

#define BINS FSK_NOTCH_BINS
#define BIN_TURN (1u << 24)
#define FAMILY_BINS (50 * BINS / FSK_BASEBAND_HZ)
#define FAMILY_LINES 4

/* An FFT, in place and unscaled. */
static void transform(fsk_complex *bins) {
  for (uint32_t span = 1, step = 2 * QUARTER_TURN; span < BINS; span *= 2, step /= 2) {
    for (uint32_t first = 0; first < span; first++) {
      for (fsk_complex *a = bins + first; a < bins + BINS - span; a += 2 * span) {
        fsk_complex b = fsk_turned_back(a[span], first * step);
        a[span] = (fsk_complex){a->re - b.re, a->im - b.im};
        a->re += b.re, a->im += b.im;
      }
    }
  }
}

/* In two parts, since a level times a hundred can pass 32 bits. */
static int32_t percent_of(int32_t level, int32_t percent) {
  return level / 100 * percent + level % 100 * percent / 100;
}

static int32_t level_at(const fsk_notch *notch, int32_t bin) { return notch->spectrum[bin & (BINS - 1)]; }

static int32_t level_around(const fsk_notch *notch, int32_t bin) {
  int32_t sum = 0;
  for (int32_t away = 4; away < 8; away++) sum += level_at(notch, bin - away) + level_at(notch, bin + away);
  return sum / 8 + 1;
}

static bool is_carrier(const fsk_notch *notch, int32_t bin) {
  int32_t limit = percent_of(level_at(notch, bin), notch->wary ? MAX_WARY_PARTNER_PERCENT : MAX_PARTNER_PERCENT);
  if (level_around(notch, bin) > percent_of(limit, MAX_SKIRT_PERCENT)) return false;
  for (int32_t away = FAMILY_BINS; away <= FAMILY_LINES * FAMILY_BINS; away += FAMILY_BINS)
    for (int32_t near = bin - 1; near <= bin + 1; near++)
      if (fixed_max(level_at(notch, near - away), level_at(notch, near + away)) > limit) return false;
  return true;
}

static int32_t size_at(const fsk_notch *notch, int32_t bin) {
  return (int32_t)fixed_sqrt((uint64_t)fsk_energy(notch->frame[bin & (BINS - 1)]));
}

/* Under a Hann window, the bins either side of a tone tell exactly where it lies. */
static uint32_t step_of(const fsk_notch *notch, int32_t bin) {
  int32_t below = size_at(notch, bin - 1), above = size_at(notch, bin + 1);
  int64_t away = (int64_t)(above - below) * 2 * BIN_TURN / (below + 2 * size_at(notch, bin) + above + 1);
  return (uint32_t)bin * BIN_TURN + (uint32_t)away;
}

static void look_for_carrier(fsk_notch *notch) {
  transform(notch->frame);
  for (int32_t bin = 0; bin < BINS; bin++) {
    int32_t size = fixed_magnitude(notch->frame[bin].re, notch->frame[bin].im);
    notch->spectrum[bin] += (size - notch->spectrum[bin]) / NOTCH_FRAMES;
  }
  int32_t held = (int32_t)((notch->step + BIN_TURN / 2) / BIN_TURN), found = -1;
  if (level_at(notch, held) < percent_of(level_around(notch, held), NOTCH_HOLD_PERCENT)) notch->age = 0;
  int32_t strongest = notch->age ? percent_of(level_at(notch, held), NOTCH_TAKEOVER_PERCENT) : 0;
  for (int32_t bin = 0; bin < BINS; bin++) {
    int32_t level = notch->spectrum[bin];
    bool peak = level > strongest && level >= level_at(notch, bin - 1) && level >= level_at(notch, bin + 1);
    if (peak && 2 * fixed_magnitude(notch->frame[bin].re, notch->frame[bin].im) > level && is_carrier(notch, bin))
      strongest = level, found = bin;
  }
  if (found >= 0) notch->step = step_of(notch, found), notch->age = 1;
}

static fsk_complex cancel(fsk_notch *notch, fsk_complex z) {
  fsk_complex *carrier = &notch->carrier_q8;
  fsk_complex turned = fsk_turned_back((fsk_complex){z.re * 256, z.im * 256}, notch->phase);
  fsk_complex change = {(turned.re - carrier->re) / notch->age, (turned.im - carrier->im) / notch->age};
  carrier->re += change.re, carrier->im += change.im;
  fsk_complex left = {turned.re - carrier->re, turned.im - carrier->im};
  left = fsk_turned_back(left, 0u - notch->phase);
  notch->phase += notch->step;
  if (notch->age < NOTCH_SAMPLES) notch->age++;
  /* A carrier that turns is off the notch's frequency. Taking out a third at a time keeps the loop well damped. */
  if (notch->count % NOTCH_SAMPLES == 0) {
    uint32_t angle = fixed_atan2(carrier->im, carrier->re);
    if (notch->age == NOTCH_SAMPLES && notch->angle_known)
      notch->step += (uint32_t)((int32_t)(angle - notch->angle) / (3 * NOTCH_SAMPLES));
    notch->angle = angle, notch->angle_known = notch->age == NOTCH_SAMPLES;
  }
  return (fsk_complex){fixed_clamp((left.re + 128) >> 8, -FSK_MAX_SAMPLE, FSK_MAX_SAMPLE),
                       fixed_clamp((left.im + 128) >> 8, -FSK_MAX_SAMPLE, FSK_MAX_SAMPLE)};
}

fsk_complex fsk_notch_apply(fsk_notch *notch, fsk_complex z) {
  int32_t window = (32768 - fixed_cos(notch->count * BIN_TURN)) / 2;
  notch->frame[fsk_bit_reversed(notch->count % BINS)] = (fsk_complex){z.re * window / 8192, z.im * window / 8192};
  if (notch->age) z = cancel(notch, z);
  if (++notch->count % BINS == 0) look_for_carrier(notch);
  return z;
}
