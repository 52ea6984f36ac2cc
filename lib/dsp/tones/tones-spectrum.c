/*
 * A real FFT, made of a complex one of half the size. Samples enter with 10 bits, so nothing needs scaling on the way
 * and every product fits in 32 bits. The window is rectangular, which is the matched filter for a tone that fills it.
 * It sits in the middle of the zeros that pad it, so a plain sinc reads the spectrum between the bins.
 *
 * Noise is the median of the mean powers of seven neighbouring half-bands. A tone spoils one or two, and so leaves
 * the median alone; de-emphasis and the edges of the passband are followed. One stretch gives this to about 15 %, which
 * would cost sensitivity, so the mean over recent frames is used wherever the stretch agrees with it.
 */
#include "tones-spectrum.h"

#include "tones-tuning.h"

#define MIN_BINS 128
#define TURN_BITS 12
/* A bin is scaled down by this much, so that the powers of a whole spectrum add up within 32 bits. */
#define BIN_SHIFT 3
#define DENSITY_BITS 20
#define SINC_REACH 5

void spectrum_open(spectrum *s, int32_t length) {
  s->bins = MIN_BINS;
  while (s->bins < SPECTRUM_MAX_BINS && 8 * s->bins < 5 * length) s->bins *= 2;
  s->band_bins = s->bins / SPECTRUM_BANDS;
  for (int32_t half = 1; half <= s->bins; half *= 2) {
    /* The last of them serves `untangle`, which needs only a quarter of a turn. */
    for (int32_t i = 0; i < fixed_min(half, s->bins / 2); i++) {
      uint32_t phase = (uint32_t)i * (2 * QUARTER_TURN / (uint32_t)half);
      s->turn_cos[half + i] = (int16_t)((fixed_cos(phase) + 4) >> (15 - TURN_BITS));
      s->turn_sin[half + i] = (int16_t)((fixed_sin(phase) + 4) >> (15 - TURN_BITS));
      if (half < s->bins / 4) s->reversed[half + i] = (uint8_t)(s->reversed[i] + s->bins / half / 8);
    }
  }
}

FIXED_INLINE int16_t *padded(spectrum *s) { return &s->samples[HISTORY_BLOCK]; }
FIXED_INLINE int16_t *stretch_start(spectrum *s) { return padded(s) + s->bins - s->length / 2; }

static void load(spectrum *s, const history *h, uint32_t from) {
  int16_t *start = stretch_start(s), *end = start + s->length;
  for (int16_t *block = start - from % HISTORY_BLOCK; block < end; block += HISTORY_BLOCK, from += HISTORY_BLOCK)
    history_read(h, from, s->exponent, block);
  int32_t zeros = s->bins - s->length / 2;
  for (int32_t i = 0; i < zeros; i++) start[i - zeros] = 0;
  for (int32_t i = 0; i < zeros; i++) end[i] = 0;
}

static void taper(spectrum *s) {
  int16_t *samples = stretch_start(s);
  uint32_t step = UINT32_MAX / (uint32_t)s->length;
  for (int32_t i = 0; i < s->length; i++)
    samples[i] = (int16_t)((samples[i] * (32768 - fixed_cos((uint32_t)i * step)) + 32768) >> 16);
}

/* The first two stages, which turn only by quarters. Even samples are the real parts, and odd ones the imaginary. */
static void first_stages(spectrum *s) {
  int32_t *re = s->re, *im = s->im, quarter = s->bins / 2;
  for (int32_t group = 0, groups = s->bins / 4; group < groups; group++, re += 4, im += 4) {
    const int16_t *w = padded(s) + 2 * s->reversed[group], *x = w + quarter, *y = x + quarter, *z = y + quarter;
    int32_t a = w[0] + y[0], b = x[0] + z[0], c = w[0] - y[0], d = x[1] - z[1];
    int32_t e = w[1] + y[1], f = x[1] + z[1], g = w[1] - y[1], h = z[0] - x[0];
    re[0] = a + b, re[1] = c + d, re[2] = a - b, re[3] = c - d;
    im[0] = e + f, im[1] = g + h, im[2] = e - f, im[3] = g - h;
  }
}

FIXED_INLINE void butterflies(int32_t *restrict re, int32_t *restrict im, int32_t *restrict far_re,
                              int32_t *restrict far_im, const spectrum *s, int32_t half) {
  const int16_t *restrict cosines = &s->turn_cos[half], *restrict sines = &s->turn_sin[half];
  for (int32_t i = 0; i < half; i++) {
    int32_t x = (far_re[i] * cosines[i] + far_im[i] * sines[i] + (1 << (TURN_BITS - 1))) >> TURN_BITS;
    int32_t y = (far_im[i] * cosines[i] - far_re[i] * sines[i] + (1 << (TURN_BITS - 1))) >> TURN_BITS;
    far_re[i] = re[i] - x, far_im[i] = im[i] - y;
    re[i] += x, im[i] += y;
  }
}

FIXED_INLINE void stage(spectrum *s, int32_t half) {
  for (int32_t *re = s->re, *im = s->im, *end = re + s->bins; re < end; re += 2 * half, im += 2 * half)
    butterflies(re, im, re + half, im + half, s, half);
}

/* Decimation in time. Short stages are named one by one, so that a compiler can fit each to its vectors. */
static void transform(spectrum *s) {
  first_stages(s);
  stage(s, 4);
  stage(s, 8);
  for (int32_t half = 16; half < s->bins; half *= 2) stage(s, half);
}

FIXED_INLINE int32_t bin_value(int32_t twice) { return (twice + (1 << BIN_SHIFT)) >> (BIN_SHIFT + 1); }

/* The high bins are given by their last, and are taken backwards. */
FIXED_INLINE void untangle_pairs(int32_t *restrict re, int32_t *restrict im, int32_t *restrict high_re,
                                 int32_t *restrict high_im, const spectrum *s, int32_t first) {
  const int16_t *restrict cosines = &s->turn_cos[s->bins], *restrict sines = &s->turn_sin[s->bins];
  for (int32_t i = first, count = s->bins / 2; i < count; i++) {
    int32_t even_re = re[i] + high_re[-i], even_im = im[i] - high_im[-i];
    int32_t odd_re = (im[i] + high_im[-i]) >> 1, odd_im = (high_re[-i] - re[i]) >> 1;
    int32_t x = (odd_re * cosines[i] + odd_im * sines[i]) >> (TURN_BITS - 1);
    int32_t y = (odd_im * cosines[i] - odd_re * sines[i]) >> (TURN_BITS - 1);
    re[i] = bin_value(even_re + x), im[i] = bin_value(even_im + y);
    high_re[-i] = bin_value(even_re - x), high_im[-i] = bin_value(y - even_im);
  }
}

/* Parts the spectra of the even and the odd samples, and joins them into that of the whole, two bins at a time. */
static void untangle(spectrum *s) {
  int32_t bins = s->bins, first = s->band_bins - SINC_REACH;
  untangle_pairs(s->re, s->im, &s->re[bins], &s->im[bins], s, first);
  s->re[bins / 2] = bin_value(2 * s->re[bins / 2]), s->im[bins / 2] = bin_value(-2 * s->im[bins / 2]);
  for (int32_t bin = first; bin <= bins - first; bin++)
    s->power[bin] = (uint32_t)s->re[bin] * (uint32_t)s->re[bin] + (uint32_t)s->im[bin] * (uint32_t)s->im[bin];
  for (int32_t bin = bins - first + 1; bin < bins; bin++) s->power[bin] = 0;
}

/* The value that as many lie below as above. Counting them takes no branches. */
static int32_t median(const int32_t *values, int32_t count) {
  int32_t middle = INT32_MAX;
  for (int32_t i = 0; i < count; i++) {
    int32_t no_greater = 0;
    for (int32_t j = 0; j < count; j++) no_greater += values[j] <= values[i];
    middle = fixed_min(middle, no_greater > count / 2 ? values[i] : INT32_MAX);
  }
  return middle;
}

/*
 * When the noise changes, the mean starts afresh. The frame that saw the change holds only part of it, and is dropped.
 */
static void learn(spectrum *s, int32_t band, uint64_t density, bool agrees) {
  int32_t frames = s->usual_frames[band] = agrees ? fixed_min(s->usual_frames[band] + 1, NOISE_FRAMES) : 0;
  uint32_t weight = 256 / (uint32_t)fixed_max(frames, 1);
  s->usual_noise[band] = (s->usual_noise[band] >> 8) * (256 - weight) + (density >> 8) * weight;
}

static void judge_noise(spectrum *s, spectrum_kind kind) {
  int32_t sums[2 * SPECTRUM_BANDS], half_bins = s->band_bins / 2, last = 2 * SPECTRUM_LAST_BAND + 1;
  uint32_t per_sample = (1u << DENSITY_BITS) / (uint32_t)s->length;
  for (int32_t half = 2; half <= last; half++) {
    const uint32_t *power = &s->power[half * half_bins];
    uint32_t sum = 0;
    for (int32_t i = 0; i < half_bins; i++) sum += power[i];
    sums[half] = (int32_t)(sum / 2);
  }
  for (int32_t band = 1; band <= SPECTRUM_LAST_BAND; band++) {
    int32_t sum = band == 1                    ? median(&sums[2], 5)
                  : band == SPECTRUM_LAST_BAND ? median(&sums[last - 4], 5)
                                               : median(&sums[fixed_clamp(2 * band - 3, 2, last - 6)], 7);
    /* Rounding to 6 bits is noise too, even where it happens to leave none. */
    uint32_t own = (uint32_t)(sum / (half_bins / 2) + s->length / 16 + 1);
    uint64_t density = (uint64_t)own * per_sample << 2 * s->exponent, *usual = &s->usual_noise[band];
    bool agrees = kind != SPECTRUM_TAPERED && *usual < 3 * density && 2 * density < 5 * *usual;
    if (kind == SPECTRUM_FRAME) learn(s, band, density, agrees);
    s->noise[band] = own;
    if (!agrees) continue;
    int32_t expected = (int32_t)((*usual >> 2 * s->exponent) * (uint32_t)s->length >> DENSITY_BITS);
    s->noise[band] = (uint32_t)fixed_clamp(expected, (int32_t)(own - own / 3), (int32_t)(2 * own));
  }
}

void spectrum_take(spectrum *s, const history *h, uint32_t from, int32_t length, spectrum_kind kind) {
  s->length = fixed_min(length, 2 * s->bins) & ~1;
  from += (uint32_t)(length - s->length) / 2;
  s->exponent = history_top_exponent(h, from, s->length);
  load(s, h, from);
  if (kind == SPECTRUM_TAPERED) taper(s);
  transform(s);
  untangle(s);
  judge_noise(s, kind);
}

int32_t spectrum_magnitude(const spectrum *s, int32_t place) {
  int32_t bin = place / ONE_BIN, part = place % ONE_BIN;
  if (!part) return (int32_t)fixed_sqrt(s->power[bin]);
  /* sin(pi part) / pi in Q20. The sinc's signs cancel against those that the centred window gives the bins. */
  int32_t sine = fixed_sin((uint32_t)part << 23) * 10430 >> 10, re = 0, im = 0;
  for (int32_t i = 1 - SINC_REACH; i <= SINC_REACH; i++) {
    int32_t distance = part - i * ONE_BIN, at = bin + i;
    int32_t weight = sine / distance * (4096 - distance * distance / (16 * SINC_REACH * SINC_REACH)) / 4096;
    re += s->re[at] * weight, im += s->im[at] * weight;
  }
  re /= 4096, im /= 4096;
  return (int32_t)fixed_sqrt((uint64_t)((int64_t)re * re + (int64_t)im * im));
}

int64_t spectrum_nearby(const spectrum *s, int32_t bin) {
  int32_t reach = s->band_bins * 3 / 4, from = fixed_max(bin - reach, s->band_bins - SINC_REACH), to = bin + reach;
  uint32_t sum = 0;
  for (int32_t i = from; i < to; i++) sum += s->power[i];
  int64_t excess = (int64_t)sum - (int64_t)s->noise[bin / s->band_bins] * (to - from);
  /* Padding spreads a line's power over more bins. */
  return excess * (s->length * (SPECTRUM_MAX_BINS / s->bins)) / SPECTRUM_MAX_SIZE;
}
