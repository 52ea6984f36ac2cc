/*
 * The engine for narrow-shift FSK on HF: 100 Bd and 170 Hz shift, as selcall and SITOR both use. A kernel embeds the
 * parts that it needs in its zeroed state, and chains them:
 *
 *   audio -> fsk_front -> baseband -+-> fsk_bank     soft bits for every tuning, four times a bit: to find a signal
 *                                   +-> fsk_history  any one bit again, at exact timing and tuning: to read it
 *
 * Baseband is complex, centred between the tones, and has 800 samples a second whatever the input rate. So a bit is
 * always eight samples, and nothing after the front end needs to know the rate.
 */
#ifndef SELBOX_FSK_H
#define SELBOX_FSK_H

#include <stdbool.h>
#include <stdint.h>

#include "../fixed.h"
#include "fsk-tuning.h"

#define FSK_BASEBAND_HZ 800
#define FSK_BIT_SAMPLES 8
#define FSK_SHIFT_HZ 170
/* A "step" is a frequency within +-400 Hz, as the turn in one baseband sample, where 2^32 is a whole turn. */
#define FSK_STEP_PER_HZ 5368709
/* From the centre to either tone. */
#define FSK_DEVIATION_STEP (FSK_SHIFT_HZ / 2 * FSK_STEP_PER_HZ)

/* A tone of peak A at the input has length A / 2 here. */
typedef struct {
  int16_t re, im;
} fsk_sample;

typedef struct {
  int32_t re, im;
} fsk_complex;

/* Neither part of a sample is larger, which leaves room to turn it. */
#define FSK_MAX_SAMPLE 23000

FIXED_INLINE int64_t fsk_energy(fsk_complex z) { return (int64_t)z.re * z.re + (int64_t)z.im * z.im; }

/* z, with that much taken off its phase. */
static inline fsk_complex fsk_turned_back(fsk_complex z, uint32_t phase) {
  int64_t cosine = fixed_cos(phase), sine = fixed_sin(phase);
  return (fsk_complex){(int32_t)((z.re * cosine + z.im * sine) >> 15), (int32_t)((z.im * cosine - z.re * sine) >> 15)};
}

/* ---- The notch (fsk-notch.c), a part of the front end. ---- */

#define FSK_NOTCH_BINS 256

typedef struct {
  fsk_complex frame[FSK_NOTCH_BINS], carrier_q8;
  int32_t spectrum[FSK_NOTCH_BINS];
  uint32_t count, phase, step, angle;
  int32_t age; /* in samples, up to the loop's memory; 0 while there is no carrier */
  bool angle_known;
  bool wary; /* a kernel may set this while it reads a signal: a new carrier must then stand out twice as far */
} fsk_notch;

fsk_complex fsk_notch_apply(fsk_notch *notch, fsk_complex z);

/* Where a sample goes in an FFT of FSK_NOTCH_BINS points. */
FIXED_INLINE uint32_t fsk_bit_reversed(uint32_t index) {
  index = (index & 0x0f) << 4 | index >> 4;
  index = (index & 0x33) << 2 | (index >> 2 & 0x33);
  return (index & 0x55) << 1 | (index >> 1 & 0x55);
}

/* ---- The front end (fsk-front.c): mixes down, filters to +-260 Hz, and takes out DC, a carrier and crashes. ---- */

#define FSK_TAPS 96
#define FSK_TAP_PHASES 4
#define FSK_CHUNK 160
/* The most baseband samples that one block of DSP_MAX_BLOCK_SAMPLES can give. */
#define FSK_MAX_BASEBAND 60
/* Baseband lags the input by this many input samples. */
#define FSK_DELAY_SAMPLES (FSK_TAPS / 2)

typedef struct {
  int16_t taps[FSK_TAP_PHASES][FSK_TAPS];
  int16_t re[FSK_TAPS + FSK_CHUNK], im[FSK_TAPS + FSK_CHUNK];
  uint32_t mixer_phase, mixer_step;
  int32_t due_q20, stride_q20; /* in input samples: where the next baseband sample falls, and their spacing */
  int32_t bias_q8;
  int32_t level_q8, recent_q8, broad_q8; /* mean sizes: of baseband, over 160 and 5 ms, and of the whole input */
  int32_t crash_samples, settling_samples;
  fsk_notch notch;
  bool started;
} fsk_front;

/* False unless the rate is 7 to 10 kHz and the centre at least 400 Hz from both ends of the band. */
bool fsk_front_open(fsk_front *front, int32_t rate_millihz, int32_t centre_millihz);

/* Forgets the levels and the carrier, since the audio now comes from another channel. */
void fsk_front_retune(fsk_front *front);

/* Takes up to DSP_MAX_BLOCK_SAMPLES, and returns how many samples it wrote to `baseband`. */
int32_t fsk_front_process(fsk_front *front, const int16_t *samples, int32_t count, fsk_sample *baseband);

/* ---- The bank (fsk-bank.c): one-bit matched filters for eight tunings, -99 to +99 Hz. ---- */

/* Tunings are a sixth of the shift apart, so they share tones, and a signal between two of them loses only 0.3 dB. */
#define FSK_TUNINGS 8
#define FSK_TUNINGS_PER_SHIFT 6
#define FSK_TONES (FSK_TUNINGS + FSK_TUNINGS_PER_SHIFT)
/* The bank gives a reading for every second baseband sample. */
#define FSK_BIT_READINGS 4
/* A clean bit gives a soft bit of about this size, at any input level. */
#define FSK_SOFT_UNIT 64

typedef struct {
  /* The reading, for the bit that ends with the latest sample. Tuning t has its lower tone at index t, and its upper
   * at t + FSK_TUNINGS_PER_SHIFT. A tone of peak A at the input reads 4 A. */
  int32_t tone[FSK_TONES];
  int16_t soft[FSK_TUNINGS]; /* upper tone less lower, against the recent level; -127 to 127 */

  int32_t sum_re[FSK_TONES], sum_im[FSK_TONES], part_re[FSK_BIT_READINGS][FSK_TONES],
      part_im[FSK_BIT_READINGS][FSK_TONES];
  fsk_sample held;
  uint32_t count;
  int32_t level_q4;
} fsk_bank;

/* True when the sample completes a new reading. */
bool fsk_bank_push(fsk_bank *bank, fsk_sample sample);

/* How far a tuning lies above the centre, as a step. */
int32_t fsk_tuning_step(int32_t tuning);

/* ---- The history (fsk-history.c): the last 2.56 s of baseband. ---- */

#define FSK_HISTORY_SAMPLES 2048

/* A time in baseband samples, Q12. It wraps every 22 minutes, so compare two by their signed difference. */
typedef uint32_t fsk_time;
#define FSK_SAMPLE_TIME 4096
#define FSK_BIT_TIME (FSK_BIT_SAMPLES * FSK_SAMPLE_TIME)

typedef struct {
  fsk_sample ring[FSK_HISTORY_SAMPLES];
  fsk_time now; /* the end of the latest sample */
} fsk_history;

void fsk_history_push(fsk_history *history, fsk_sample sample);

/*
 * Correlates `length` from `start`, which must all be in the history, with the tone of that step. The result has the
 * phase that the tone had at `start`. A whole bit of a tone of peak A at the input has length 4 A.
 */
fsk_complex fsk_correlate(const fsk_history *history, fsk_time start, int32_t length, int32_t step);

/* The length of that, for one bit. */
static inline int32_t fsk_tone_size(const fsk_history *history, fsk_time start, int32_t step) {
  fsk_complex z = fsk_correlate(history, start, FSK_BIT_TIME, step);
  return fixed_magnitude(z.re, z.im);
}

#endif
