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
#define TURN_BITS 14
/* A bin is scaled down by this much, so that the powers of a whole spectrum add up within 32 bits. */
#define BIN_SHIFT 3
#define DENSITY_BITS 20
#define SINC_REACH 5

void spectrum_open(spectrum *s, int32_t length) {
  s->bins = MIN_BINS;
  while (s->bins < SPECTRUM_MAX_BINS && 8 * s->bins < 5 * length) s->bins *= 2;
  s->band_bins = s->bins / SPECTRUM_BANDS;
  /* The turns of the stage that pairs values `half` apart start at index `half`. */
  for (int32_t half = 1; half < s->bins; half *= 2) {
    for (int32_t i = 0; i < half; i++) {
      uint32_t phase = (uint32_t)i * (2 * QUARTER_TURN / (uint32_t)half);
      s->turn_cos[half + i] = (int16_t)((fixed_cos(phase) + 1) >> (15 - TURN_BITS));
      s->turn_sin[half + i] = (int16_t)((fixed_sin(phase) + 1) >> (15 - TURN_BITS));
      s->reversed[half + i] = (uint16_t)(s->reversed[i] + s->bins / half / 2);
    }
  }
}

/* Even samples become the real parts, and odd ones the imaginary parts. `from` and the length are even. */
static void load(spectrum *s, const history *h, uint32_t from) {
  for (int32_t i = 0; i < s->bins; i++) s->re[i] = s->im[i] = 0;
  int32_t first = (s->bins - s->length / 2) / 2;
  for (int32_t done = 0, run; done < s->length; done += run) {
    run = history_run(from + done, s->length - done);
    const int8_t *restrict values = history_at(h, from + done);
    int32_t *restrict re = &s->re[first + done / 2], *restrict im = &s->im[first + done / 2];
    int32_t shift = s->exponent - history_exponent(h, from + done);
    for (int32_t i = 0; i < run / 2; i++) re[i] = values[2 * i] * 4 >> shift, im[i] = values[2 * i + 1] * 4 >> shift;
  }
}

static void taper(spectrum *s) {
  int32_t first = (s->bins - s->length / 2) / 2;
  uint32_t step = UINT32_MAX / (uint32_t)s->length;
  for (int32_t i = 0; i < s->length; i++) {
    int32_t *value = &(i & 1 ? s->im : s->re)[first + i / 2];
    *value = (*value * (32768 - fixed_cos((uint32_t)i * step)) + 32768) >> 16;
  }
}

FIXED_INLINE void butterflies(int32_t *restrict re, int32_t *restrict im, int32_t *restrict far_re,
                              int32_t *restrict far_im, const spectrum *s, int32_t half) {
  const int16_t *restrict cosines = &s->turn_cos[half], *restrict sines = &s->turn_sin[half];
  for (int32_t i = 0; i < half; i++) {
    int32_t x = re[i] - far_re[i], y = im[i] - far_im[i];
    re[i] += far_re[i], im[i] += far_im[i];
    far_re[i] = (x * cosines[i] + y * sines[i] + (1 << (TURN_BITS - 1))) >> TURN_BITS;
    far_im[i] = (y * cosines[i] - x * sines[i] + (1 << (TURN_BITS - 1))) >> TURN_BITS;
  }
}

FIXED_INLINE void stage(spectrum *s, int32_t half) {
  for (int32_t *re = s->re, *im = s->im, *end = re + s->bins; re < end; re += 2 * half, im += 2 * half)
    butterflies(re, im, re + half, im + half, s, half);
}

/* Decimation in frequency. Short stages are named one by one, so that a compiler can fit each to its vectors. */
static void transform(spectrum *s) {
  for (int32_t half = s->bins / 2; half > 8; half /= 2) stage(s, half);
  stage(s, 8);
  stage(s, 4);
  /* The last two stages turn only by quarters. */
  for (int32_t *re = s->re, *im = s->im, *end = re + s->bins; re < end; re += 4, im += 4) {
    int32_t a = re[0] + re[2], b = re[1] + re[3], c = re[0] - re[2], d = im[1] - im[3];
    int32_t e = im[0] + im[2], f = im[1] + im[3], g = im[0] - im[2], h = re[3] - re[1];
    re[0] = a + b, re[1] = a - b, re[2] = c + d, re[3] = c - d;
    im[0] = e + f, im[1] = e - f, im[2] = g + h, im[3] = g - h;
  }
}

FIXED_INLINE void set_bin(spectrum *s, int32_t bin, int32_t at, int32_t twice_re, int32_t twice_im) {
  int32_t re = (twice_re + (1 << BIN_SHIFT)) >> (BIN_SHIFT + 1), im = (twice_im + (1 << BIN_SHIFT)) >> (BIN_SHIFT + 1);
  s->re[at] = re, s->im[at] = im;
  s->power[bin] = (uint32_t)re * (uint32_t)re + (uint32_t)im * (uint32_t)im;
}

/* Parts the spectra of the even and the odd samples, and joins them into that of the whole, two bins at a time. */
static void untangle(spectrum *s) {
  int32_t bins = s->bins;
  uint32_t step = 2 * QUARTER_TURN / (uint32_t)bins;
  for (int32_t bin = s->band_bins - SINC_REACH; bin <= bins / 2; bin++) {
    int32_t low = s->reversed[bin], high = s->reversed[bins - bin];
    int32_t even_re = s->re[low] + s->re[high], even_im = s->im[low] - s->im[high];
    int32_t odd_re = s->im[low] + s->im[high], odd_im = s->re[high] - s->re[low];
    int32_t cosine = fixed_cos((uint32_t)bin * step) >> 4, sine = fixed_sin((uint32_t)bin * step) >> 4;
    int32_t x = (odd_re * cosine + odd_im * sine) >> 11, y = (odd_im * cosine - odd_re * sine) >> 11;
    set_bin(s, bin, low, even_re + x, even_im + y);
    set_bin(s, bins - bin, high, even_re - x, y - even_im);
  }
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

/* When the noise changes, the mean starts afresh. The frame that saw the change holds only part of it, and is dropped. */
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
    /* Rounding to 8 bits is noise too, even where it happens to leave none. */
    uint32_t own = (uint32_t)(sum / (half_bins / 2) + s->length / 64 + 1);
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
  from = (from + (uint32_t)(length - s->length) / 2) & ~1u;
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
    int32_t distance = part - i * ONE_BIN, at = s->reversed[bin + i];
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
