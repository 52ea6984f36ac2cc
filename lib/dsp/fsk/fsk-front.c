/*
 * The FSK front end. The input is mixed down and filtered by a windowed sinc, which is worked out only where a
 * baseband sample falls, to a quarter of an input sample. That resamples any input rate to exactly 800 Hz.
 *
 * FSK has a constant envelope, so whatever stands far above the recent level is either a new signal or a static crash.
 * A crash fills the whole audio band and a signal does not. So a crash is blanked, and a signal only limited while
 * the level catches up. Interference outside the filter raises nothing here, and never causes blanking.
 */
#include "../fixed.h"
#include "fsk.h"

#define ONE_Q20 (1 << 20)
/* The bias follows the input over 2^8 samples, which is 5 Hz. */
#define BIAS_SHIFT 8
/* The input samples, at the middle of the filter, that tell how loud the whole band is. */
#define BROAD_SAMPLES 32

/* A sinc that is 6 dB down at half the baseband rate, under a Hann window. `at` counts quarters of an input sample. */
static int32_t tap_at(int32_t at, int32_t rate_millihz) {
  int32_t cutoff_step = (int32_t)(fixed_phase_step(FSK_BASEBAND_HZ * 500, rate_millihz) / FSK_TAP_PHASES);
  uint32_t window_phase = (uint32_t)at * (0xffffffffu / (FSK_TAPS * FSK_TAP_PHASES));
  int32_t window = (32768 + fixed_sin_fine(window_phase + QUARTER_TURN)) / 2;
  /* 4 / pi in Q15 is 41722. */
  int32_t sinc = at ? fixed_sin_fine((uint32_t)at * (uint32_t)cutoff_step) * 41722 / at / 32768 : cutoff_step >> 14;
  return (sinc * window + 16384) >> 15;
}

bool fsk_front_open(fsk_front *front, int32_t rate_millihz, int32_t centre_millihz) {
  if (rate_millihz < 7000000 || rate_millihz > 10000000) return false;
  if (centre_millihz < 400000 || centre_millihz > rate_millihz / 2 - 400000) return false;
  for (int32_t phase = 0; phase < FSK_TAP_PHASES; phase++)
    for (int32_t i = 0; i < FSK_TAPS; i++)
      front->taps[phase][i] = (int16_t)tap_at((i + 1 - FSK_TAPS / 2) * FSK_TAP_PHASES - phase, rate_millihz);
  front->mixer_step = fixed_phase_step(-centre_millihz, rate_millihz);
  front->stride_q20 = (int32_t)((int64_t)rate_millihz * ONE_Q20 / (FSK_BASEBAND_HZ * 1000));
  return true;
}

void fsk_front_retune(fsk_front *front) {
  front->settling_samples = SETTLING_SAMPLES;
  front->notch.age = 0;
  for (int32_t bin = 0; bin < FSK_NOTCH_BINS; bin++) front->notch.spectrum[bin] = 0;
}

static void mix(fsk_front *front, const int16_t *samples, int32_t count) {
  int16_t *re = front->re + FSK_TAPS, *im = front->im + FSK_TAPS;
  int32_t bias_q8 = front->bias_q8;
  uint32_t phase = front->mixer_phase, step = front->mixer_step;
  for (int32_t i = 0; i < count; i++, phase += step) {
    int32_t centred = samples[i] - (bias_q8 >> BIAS_SHIFT);
    bias_q8 += centred;
    centred = fixed_clamp(centred, -32767, 32767);
    re[i] = (int16_t)((centred * fixed_cos(phase) + 16384) >> 15);
    im[i] = (int16_t)((centred * fixed_sin(phase) + 16384) >> 15);
  }
  front->bias_q8 = bias_q8, front->mixer_phase = phase;
}

static fsk_complex filter(const int16_t *taps, const int16_t *re, const int16_t *im) {
  int32_t sum_re = fixed_dot(taps, re, FSK_TAPS) + 16384, sum_im = fixed_dot(taps, im, FSK_TAPS) + 16384;
  return (fsk_complex){fixed_clamp(sum_re >> 15, -FSK_MAX_SAMPLE, FSK_MAX_SAMPLE),
                       fixed_clamp(sum_im >> 15, -FSK_MAX_SAMPLE, FSK_MAX_SAMPLE)};
}

/* The mean size of the whole audio band. */
static int32_t broad_level(const fsk_front *front, int32_t first) {
  int32_t sum = 0, from = first + (FSK_TAPS - BROAD_SAMPLES) / 2;
  for (int32_t i = from; i < from + BROAD_SAMPLES; i++) sum += fixed_abs(front->re[i]) + fixed_abs(front->im[i]);
  return sum / BROAD_SAMPLES;
}

static fsk_sample blank(fsk_front *front, fsk_complex z, int32_t first) {
  int32_t size = fixed_magnitude(z.re, z.im), broad = broad_level(front, first);
  front->recent_q8 += (size * 256 - front->recent_q8) >> RECENT_SHIFT;
  if (front->crash_samples > MAX_CRASH_SAMPLES || front->settling_samples) {
    front->settling_samples = fixed_max(front->settling_samples - 1, 0);
    front->level_q8 = front->recent_q8, front->broad_q8 = broad * 256;
    front->crash_samples = 0;
  }
  int32_t limit = (front->level_q8 * LIMITER_RATIO_Q2 >> 10) + 4, usual = (front->broad_q8 >> 8) + 4;
  int32_t gain_q15 = size > limit ? (limit << 15) / size : 32768;
  bool louder = size > limit || front->recent_q8 * 100 > front->level_q8 * CRASH_RISE_PERCENT;
  bool broadband = broad * 100 > fixed_max(front->recent_q8 >> 8, size * 3 / 4) * CRASH_BROADBAND_PERCENT;
  if (louder && broadband && broad * 100 > usual * CRASH_RISE_PERCENT) {
    /* The best weight for a sample is the inverse of its noise power. */
    int32_t ratio_q15 = (usual << 15) / broad;
    gain_q15 = fixed_min(gain_q15, ratio_q15 * ratio_q15 >> 15);
    front->crash_samples++;
  } else {
    front->level_q8 += (size * 256 - front->level_q8) >> LEVEL_SHIFT;
    front->broad_q8 += (broad * 256 - front->broad_q8) >> LEVEL_SHIFT;
    front->crash_samples = fixed_max(front->crash_samples - 1, 0);
  }
  return (fsk_sample){(int16_t)(z.re * gain_q15 / 32768), (int16_t)(z.im * gain_q15 / 32768)};
}

int32_t fsk_front_process(fsk_front *front, const int16_t *samples, int32_t count, fsk_sample *baseband) {
  if (count > 0 && !front->started) front->bias_q8 = samples[0] * (1 << BIAS_SHIFT), front->started = true;
  int32_t made = 0;
  for (int32_t done = 0; done < count; done += FSK_CHUNK) {
    int32_t chunk = fixed_min(count - done, FSK_CHUNK);
    mix(front, samples + done, chunk);
    for (; front->due_q20 < chunk * ONE_Q20; front->due_q20 += front->stride_q20) {
      int32_t first = (front->due_q20 >> 20) + 1, phase = (front->due_q20 >> 18) & (FSK_TAP_PHASES - 1);
      fsk_complex z = filter(front->taps[phase], front->re + first, front->im + first);
      baseband[made++] = blank(front, fsk_notch_apply(&front->notch, z), first);
    }
    front->due_q20 -= chunk * ONE_Q20;
    for (int32_t i = 0; i < FSK_TAPS; i++) front->re[i] = front->re[chunk + i], front->im[i] = front->im[chunk + i];
  }
  return made;
}
