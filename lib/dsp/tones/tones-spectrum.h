/* The spectrum of a stretch of the tone kernel's history, and the noise under it. tones-spectrum.c tells how. */
#ifndef SELBOX_TONES_SPECTRUM_H
#define SELBOX_TONES_SPECTRUM_H

#include "tones-history.h"

#define SPECTRUM_MAX_SIZE 1024
#define SPECTRUM_MAX_BINS (SPECTRUM_MAX_SIZE / 2)
/* Noise is judged in bands of about 250 Hz. The lowest and the highest hold nothing of use, and are not worked out. */
#define SPECTRUM_BANDS 16
#define SPECTRUM_LAST_BAND (SPECTRUM_BANDS - 2)
/* A place in the spectrum is in Q8 bins. */
#define ONE_BIN 256

typedef struct {
  int32_t bins, band_bins;
  /* The turns of the stage that joins values `half` apart start at index `half`. */
  int16_t turn_cos[SPECTRUM_MAX_BINS * 3 / 2], turn_sin[SPECTRUM_MAX_BINS * 3 / 2];
  uint8_t reversed[SPECTRUM_MAX_BINS / 4];
  /* The transform's work space, which ends up holding the bins. */
  int32_t re[SPECTRUM_MAX_BINS], im[SPECTRUM_MAX_BINS];
  /* Of the stretch last taken: its samples, the scale of its values, and the power in each bin. */
  int32_t length, exponent;
  union {
    uint32_t power[SPECTRUM_MAX_BINS];
    /* Until then its samples lie here, with room for whole blocks at both ends. */
    int16_t samples[SPECTRUM_MAX_SIZE + 2 * HISTORY_BLOCK];
  };
  /* The mean power that noise alone would put in a bin of each band: never 0. */
  uint32_t noise[SPECTRUM_BANDS];
  /* The same over the last few frames, for one sample and on the scale of the input. */
  uint64_t usual_noise[SPECTRUM_BANDS];
  /* How many frames that stands on. */
  int32_t usual_frames[SPECTRUM_BANDS];
} spectrum;

/* Picks a size that suits stretches of about `length` samples. */
void spectrum_open(spectrum *s, int32_t length);

typedef enum {
  SPECTRUM_PLAIN,
  /* Under a Hann window: a strong tone then hides no noise. */
  SPECTRUM_TAPERED,
  /* Plain, and the newest audio: it teaches what noise is usual. */
  SPECTRUM_FRAME,
} spectrum_kind;

/* Of a stretch too long for the transform, the middle is taken. */
void spectrum_take(spectrum *s, const history *h, uint32_t from, int32_t length, spectrum_kind kind);

/* The magnitude at any place, on the scale of the root of `power`. */
int32_t spectrum_magnitude(const spectrum *s, int32_t place);

FIXED_INLINE uint32_t spectrum_top_power(const spectrum *s, int32_t from, int32_t to) {
  uint32_t top = 0;
  for (int32_t bin = from; bin < to; bin++) top = s->power[bin] > top ? s->power[bin] : top;
  return top;
}

/* All the power within about 190 Hz of a bin, less the noise, as the power of one line. It may be negative. */
int64_t spectrum_nearby(const spectrum *s, int32_t bin);

#endif
