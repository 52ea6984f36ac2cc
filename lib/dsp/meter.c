/*
 * The input meter. It adds up the block's power with the DC bias taken out, and notes the peak and any clipping.
 *
 * Parameters:  none
 * process:     measures, and writes no words
 * Operation 0: gives and clears what was measured. Words: samples, mean square, peak, samples at the limit
 */
#include "fixed.h"
#include "kernel.h"

/* An ADC's highest code, scaled to 16 bits, falls a little short of full scale. */
#define CLIPPED 32000
/* The bias follows the input over 2^9 samples, which is below 3 Hz. */
#define BIAS_SHIFT 9

typedef struct {
  int32_t bias_sum, count, peak, clipped;
  uint64_t energy;
  bool started;
} meter;

static bool meter_open(void *state, const int32_t *parameters, int32_t count) {
  (void)state, (void)parameters, (void)count;
  return true;
}

static int32_t meter_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  meter *m = state;
  (void)words, (void)capacity;
  if (m->count > 0x3fffffff || count < 1) return 0;
  if (!m->started) {
    for (int32_t i = 0; i < count; i++) m->bias_sum += samples[i];
    m->bias_sum = m->bias_sum / count * (1 << BIAS_SHIFT);
    m->started = true;
  }
  int32_t bias_sum = m->bias_sum, peak = m->peak, clipped = m->clipped;
  uint64_t energy = m->energy;
  for (int32_t i = 0; i < count; i++) {
    int32_t centred = samples[i] - (bias_sum >> BIAS_SHIFT), size = fixed_min(fixed_abs(centred), 32767);
    bias_sum += centred;
    energy += (uint32_t)(size * size);
    peak = fixed_max(peak, size);
    clipped += fixed_abs(samples[i]) >= CLIPPED;
  }
  m->bias_sum = bias_sum, m->peak = peak, m->clipped = clipped, m->energy = energy;
  m->count += count;
  return 0;
}

static int32_t meter_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  meter *m = state;
  if (operation != 0 || count < 4) return 0;
  words[0] = m->count;
  words[1] = m->count ? (int32_t)(m->energy / (uint32_t)m->count) : 0;
  words[2] = m->peak;
  words[3] = m->clipped;
  m->count = m->peak = m->clipped = 0;
  m->energy = 0;
  return 1;
}

const dsp_kernel meter_kernel = {"meter", sizeof(meter), meter_open, meter_process, meter_control};
