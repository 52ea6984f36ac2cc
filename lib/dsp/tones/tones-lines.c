/*
 * Lists the lines of a spectrum. Peaks that stand well clear of the noise are taken wherever they lie. Fainter ones are
 * sought only where a tone is expected, since there far fewer places could deceive. Side lobes are left out.
 */
#include "tones-lines.h"

#include "tones-tuning.h"

#define ESN0_Q4_ONE 16
#define ONE_CYCLE 16

static int32_t nearest_tone(const tone_table *t, int32_t place) {
  int32_t best = 0;
  for (int32_t i = 1; i < t->count; i++)
    if (fixed_abs(t->places[i] - place) < fixed_abs(t->places[best] - place)) best = i;
  return best;
}

int32_t lines_esn0_q4(const spectrum *s, int32_t place, int32_t magnitude) {
  uint32_t power = (uint32_t)magnitude * (uint32_t)magnitude, noise = s->noise[place / ONE_BIN / s->band_bins];
  if (power < INT32_MAX / ESN0_Q4_ONE) return (int32_t)(power * ESN0_Q4_ONE / noise);
  return fixed_min((int32_t)(power / 2 / noise), 1 << 24) * 2 * ESN0_Q4_ONE;
}

/* The top of the parabola through a place and its neighbours, no further off than they are. */
static int32_t climb(const spectrum *s, int32_t place, int32_t step) {
  int32_t below = spectrum_magnitude(s, place - step), above = spectrum_magnitude(s, place + step);
  int32_t bend = 2 * spectrum_magnitude(s, place) - below - above;
  if (bend <= 0) return above > below ? place + step : place - step;
  return place + fixed_clamp(step * (above - below) / (2 * bend), -step, step);
}

/* How many more cycles one frequency turns than another over the stretch. A line's main lobe reaches to one. */
static int32_t cycles_apart(const spectrum *s, int32_t a, int32_t b) {
  return fixed_abs(a - b) * s->length / (2 * s->bins * (ONE_BIN / ONE_CYCLE));
}

/* Whether a magnitude could be the main lobe or a side lobe of one of these lines. */
static bool in_skirt(const spectrum *s, const line *lines, int32_t count, int32_t place, int32_t magnitude) {
  for (int32_t i = 0; i < count; i++) {
    /* Side lobes fall as 1 / (pi cycles); half as much again is allowed. */
    int32_t cycles = cycles_apart(s, place, lines[i].place);
    if (cycles < ONE_CYCLE || 2 * magnitude * cycles < lines[i].magnitude * ONE_CYCLE) return true;
  }
  return false;
}

static bool clearer(const line *a, const line *b) {
  bool both_clear = fixed_min(a->esn0_q4, b->esn0_q4) >= RANKED_BY_AMPLITUDE_ESN0 * ESN0_Q4_ONE;
  return both_clear ? a->magnitude > b->magnitude : a->esn0_q4 > b->esn0_q4;
}

/* Keeps the list in order, and within MAX_LINES. It has room for one more than that. */
static int32_t insert(line *lines, int32_t count, const line *added) {
  int32_t at = count;
  for (; at && clearer(added, &lines[at - 1]); at--) lines[at] = lines[at - 1];
  lines[at] = *added;
  return fixed_min(count + 1, MAX_LINES);
}

static int32_t expected_place(const spectrum *s, const tone_table *t, int32_t tone, int32_t factor) {
  int32_t place = (int32_t)((int64_t)t->places[tone] * factor >> 16), band_places = s->band_bins * ONE_BIN;
  return fixed_clamp(place, band_places + ONE_BIN, (SPECTRUM_LAST_BAND + 1) * band_places - 2 * ONE_BIN);
}

/* The strongest peak that stands clear of the noise and of the lines found so far, or 0. */
static int32_t next_peak(const spectrum *s, const line *lines, int32_t count) {
  int32_t best = 0, last = (SPECTRUM_LAST_BAND + 1) * s->band_bins - 2;
  uint32_t best_power = 0;
  for (int32_t band = 1; band <= SPECTRUM_LAST_BAND; band++) {
    uint32_t limit = s->noise[band] * LISTED_ANYWHERE_ESN0;
    int32_t end = fixed_min((band + 1) * s->band_bins, last);
    if (spectrum_top_power(s, band * s->band_bins, end) <= (limit > best_power ? limit : best_power)) continue;
    for (int32_t bin = band * s->band_bins + (band == 1); bin < end; bin++) {
      uint32_t power = s->power[bin];
      if (power <= limit || power <= best_power || power < s->power[bin - 1] || power < s->power[bin + 1]) continue;
      if (in_skirt(s, lines, count, bin * ONE_BIN, fixed_magnitude(s->re[bin], s->im[bin]))) continue;
      best = bin, best_power = power;
    }
  }
  return best;
}

int32_t lines_find(const spectrum *s, const tone_table *t, int32_t factor, line lines[MAX_LINES + 1]) {
  int32_t count = 0;
  for (int32_t bin; count < MAX_LINES && (bin = next_peak(s, lines, count));) {
    int32_t place = climb(s, climb(s, bin * ONE_BIN, ONE_BIN / 2), ONE_BIN / 2), tone = nearest_tone(t, place);
    int32_t magnitude = spectrum_magnitude(s, place), expected = expected_place(s, t, tone, factor);
    line found = {tone, place, magnitude, lines_esn0_q4(s, place, magnitude), 0};
    if (cycles_apart(s, place, expected) < ONE_CYCLE)
      found.on_tone_esn0_q4 = lines_esn0_q4(s, expected, spectrum_magnitude(s, expected));
    count = insert(lines, count, &found);
  }
  for (int32_t tone = 0; tone < t->count; tone++) {
    int32_t place = expected_place(s, t, tone, factor), bin = place / ONE_BIN;
    if (s->power[bin] + s->power[bin + 1] < s->noise[bin / s->band_bins] * (LISTED_ON_TONE_ESN0 - 1)) continue;
    int32_t magnitude = spectrum_magnitude(s, place), esn0_q4 = lines_esn0_q4(s, place, magnitude);
    if (esn0_q4 < LISTED_ON_TONE_ESN0 * ESN0_Q4_ONE || in_skirt(s, lines, count, place, magnitude)) continue;
    line found = {tone, climb(s, place, ONE_BIN / 2), magnitude, esn0_q4, esn0_q4};
    count = insert(lines, count, &found);
  }
  return count;
}
