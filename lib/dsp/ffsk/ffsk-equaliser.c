/*
 * A least-squares equaliser, fitted to each word, for tilt between the tones, narrow filters and what is left
 * of the phase. Its features are made orthogonal, so each can be judged alone, and one is used only if it explains more
 * than noise would by chance. On a clean channel none is, and nothing is lost to the matched filter.
 *
 * The target is the known states and the decisions on the rest, so the fit is made again as the decisions improve.
 */
#include "ffsk.h"

/* The size of a fitted state, and the most. */
#define TARGET 512
#define LIMIT 2047
#define ONE_OVER_PI_Q7 41

static int32_t dot(const int16_t *a, const int16_t *b) { return fixed_dot(a, b, FFSK_STATES); }

static void add_scaled(int16_t *restrict to, const int16_t *restrict from, int32_t factor_q12) {
  for (int32_t i = 0; i < FFSK_STATES; i++)
    to[i] = (int16_t)fixed_clamp(to[i] + ((from[i] * factor_q12 + 2048) >> 12), -LIMIT, LIMIT);
}

static int32_t ratio_q12(int64_t above, int32_t below) {
  return fixed_clamp((int32_t)(above * 4096 / below), -32767, 32767);
}

static void make_features(ffsk_window *w) {
  const int16_t *re = w->re + FFSK_MARGIN, *im = w->im + FFSK_MARGIN;
  for (int32_t i = 0; i < w->count; i++) {
    /* Each neighbour puts 1 / pi of itself across the axis. Without that, what lies across is an error of phase. */
    int32_t slope = re[i + 1] - re[i - 1], across = im[i] + slope * ONE_OVER_PI_Q7 / 128;
    w->features[0][i] = re[i];
    w->features[1][i] = im[i];
    w->features[2][i] = (int16_t)((re[i + 1] + re[i - 1]) / 2);
    w->features[3][i] = (int16_t)(across * (2 * i - w->count) / 128);
    w->features[4][i] = (int16_t)(slope / 2);
    w->features[5][i] = (int16_t)((im[i + 1] + im[i - 1]) / 2);
    w->features[6][i] = (int16_t)((im[i + 1] - im[i - 1]) / 2);
    w->features[7][i] = (int16_t)((re[i + 2] + re[i - 2]) / 2);
    w->features[8][i] = (int16_t)((re[i + 2] - re[i - 2]) / 2);
  }
  for (int32_t f = 0; f < FFSK_FEATURES; f++)
    for (int32_t i = w->count; i < FFSK_STATES; i++) w->features[f][i] = 0;
}

/* Gram-Schmidt. */
static void orthogonalise(ffsk_window *w, int32_t energies[FFSK_FEATURES]) {
  for (int32_t f = 0; f < FFSK_FEATURES; f++) {
    for (int32_t earlier = 0; earlier < f; earlier++) {
      const int16_t *other = w->features[earlier];
      add_scaled(w->features[f], other, -ratio_q12(dot(w->features[f], other), energies[earlier]));
    }
    energies[f] = dot(w->features[f], w->features[f]) + FEATURE_ENERGY_FLOOR * FFSK_STATES;
  }
}

/* Returns whether any decision changed. */
static bool decide(ffsk_window *w) {
  int32_t changed = 0;
  for (int32_t i = 0; i < FFSK_STATES; i++) {
    int16_t state = i >= w->count ? 0 : w->known[i] ? w->known[i] : w->soft[i] < 0 ? -1 : 1;
    changed |= state ^ w->decided[i];
    w->decided[i] = state;
  }
  return changed;
}

/* The other features are fitted to what the first leaves, since rounding leaves them not quite orthogonal to it. */
static int32_t fit(ffsk_window *w, const int32_t energies[FFSK_FEATURES]) {
  int16_t left[FFSK_STATES];
  for (int32_t i = 0; i < FFSK_STATES; i++) w->soft[i] = 0;
  add_scaled(w->soft, w->features[0], ratio_q12(dot(w->features[0], w->decided) * TARGET, energies[0]));
  for (int32_t i = 0; i < FFSK_STATES; i++) left[i] = (int16_t)(w->decided[i] * TARGET - w->soft[i]);

  int32_t factors_q12[FFSK_FEATURES], explained[FFSK_FEATURES], unexplained = dot(left, left), fitted = 1;
  for (int32_t f = 1; f < FFSK_FEATURES; f++) {
    int32_t match = dot(w->features[f], left);
    factors_q12[f] = ratio_q12(match, energies[f]);
    explained[f] = (int32_t)((int64_t)match * factors_q12[f] >> 12);
    unexplained -= explained[f];
  }
  int32_t threshold = unexplained / (w->count - FFSK_FEATURES) * FEATURE_THRESHOLD_VARIANCES;
  for (int32_t f = 1; f < FFSK_FEATURES; f++)
    if (explained[f] > threshold) add_scaled(w->soft, w->features[f], factors_q12[f]), fitted++;
  return fitted;
}

int32_t ffsk_equalise(ffsk_window *w) {
  int32_t energies[FFSK_FEATURES], fitted, rounds = 0;
  make_features(w);
  orthogonalise(w, energies);
  decide(w);
  do fitted = fit(w, energies);
  while (decide(w) && ++rounds < EQUALISER_ROUNDS);
  return fitted;
}
