/*
 * The input meter. With the DC bias taken out, it adds up the power and the correlation of each sample with the two
 * before it, and the fourth power, which tell a signal from noise. It also notes the peak and any clipping.
 *
 * Parameters:  none
 * process:     measures, and writes no words
 * Operation 0: gives and clears what was measured. Words: samples, peak, samples at the limit, the mean
 *              products at lags 0, 1 and 2, and the kurtosis in Q8
 */
#include "../fixed.h"
#include "../kernel.h"

/* An ADC's highest code, scaled to 16 bits, falls a little short of full scale. */
#define CLIPPED 32000
/* The bias follows the input over 2^9 samples, which is below 3 Hz. */
#define BIAS_SHIFT 9
/* Squares lose this many bits before they are squared again, so that 8 s of fourth powers fit in 64 bits. */
#define SQUARE_SHIFT 6

typedef struct {
  int32_t bias_sum, count, peak, clipped;
  int32_t last, before_last;
  int64_t products[3];
  uint64_t fourth_powers;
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
  meter sums = *m;
  for (int32_t i = 0; i < count; i++) {
    int32_t centred = samples[i] - (sums.bias_sum >> BIAS_SHIFT), value = fixed_clamp(centred, -32767, 32767);
    sums.bias_sum += centred;
    uint32_t square = (uint32_t)(value * value) >> SQUARE_SHIFT;
    sums.fourth_powers += (uint64_t)square * square;
    sums.products[0] += value * value;
    sums.products[1] += value * sums.last;
    sums.products[2] += value * sums.before_last;
    sums.before_last = sums.last, sums.last = value;
    sums.peak = fixed_max(sums.peak, fixed_abs(value));
    sums.clipped += fixed_abs(samples[i]) >= CLIPPED;
  }
  *m = sums;
  m->count += count;
  return 0;
}

static int32_t meter_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  meter *m = state;
  if (operation != 0 || count < 7) return 0;
  words[0] = m->count;
  words[1] = m->peak;
  words[2] = m->clipped;
  for (int lag = 0; lag < 3; lag++) {
    words[3 + lag] = m->count ? (int32_t)(m->products[lag] / m->count) : 0;
    m->products[lag] = 0;
  }
  uint32_t power = (uint32_t)words[3];
  uint64_t fourth_power = m->count ? (m->fourth_powers / (uint32_t)m->count) << (2 * SQUARE_SHIFT) : 0;
  words[6] = power ? (int32_t)((((fourth_power / power) << 8) / power) & INT32_MAX) : 0;
  m->fourth_powers = 0;
  m->count = m->peak = m->clipped = 0;
  return 1;
}

const dsp_kernel meter_kernel = {"meter", sizeof(meter), meter_open, meter_process, meter_control};
