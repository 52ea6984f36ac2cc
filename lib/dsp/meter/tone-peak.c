/*
 * Finds the strongest tone near a frequency, and the noise beside it. Each frame is put through a Hann window and
 * correlated with 21 frequencies, one bin apart; a bin is the rate over the frame's length.
 *
 * Parameters:  the rate and the middle frequency in mHz, and the samples in a frame
 * process:     three words for each frame that ends: the strongest bin, counted from the middle one; the power in it and
 *              its two neighbours; and the mean power in a bin away from them. Powers are base-2 logarithms in Q8.
 */
#include "../fixed.h"
#include "../kernel.h"

#define SIDE_BINS 10
#define BINS (2 * SIDE_BINS + 1)
/* From this many bins away, the window lets less than -48 dB of the tone through. */
#define GUARD_BINS 4
#define SHORTEST_FRAME 64
#define LONGEST_FRAME 1024
/* Keeps the sum over the longest frame within 2^29, and the sum of all the bins' powers within 64 bits. */
#define PRODUCT_SHIFT 10
#define FRAME_WORDS 3

typedef struct {
  uint32_t lowest_step, bin_step;
  int32_t frame_samples, at;
  int32_t real[BINS], imaginary[BINS];
} tone_peak;

static bool tone_peak_open(void *state, const int32_t *parameters, int32_t count) {
  tone_peak *p = state;
  if (count != 3 || parameters[0] < 1000000 || parameters[1] < 0 || parameters[1] > parameters[0] / 2) return false;
  if (parameters[2] < SHORTEST_FRAME || parameters[2] > LONGEST_FRAME) return false;
  p->frame_samples = parameters[2];
  p->bin_step = UINT32_MAX / (uint32_t)p->frame_samples;
  p->lowest_step = fixed_phase_step(parameters[1], parameters[0]) - SIDE_BINS * p->bin_step;
  return true;
}

static void end_frame(tone_peak *p, int32_t *words) {
  uint64_t powers[BINS], tone = 0, noise = 0;
  int32_t peak = 0, noise_bins = 0;
  for (int32_t bin = 0; bin < BINS; bin++) {
    int64_t real = p->real[bin], imaginary = p->imaginary[bin];
    powers[bin] = (uint64_t)(real * real + imaginary * imaginary);
    if (powers[bin] > powers[peak]) peak = bin;
    p->real[bin] = p->imaginary[bin] = 0;
  }
  for (int32_t bin = 0; bin < BINS; bin++) {
    int32_t distance = fixed_abs(bin - peak);
    if (distance <= 1) tone += powers[bin];
    if (distance >= GUARD_BINS) noise += powers[bin], noise_bins++;
  }
  words[0] = peak - SIDE_BINS;
  words[1] = fixed_log2(tone);
  words[2] = fixed_log2(noise / (uint32_t)noise_bins);
  p->at = 0;
}

static int32_t tone_peak_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  tone_peak *p = state;
  int32_t written = 0, unwanted[FRAME_WORDS];
  for (int32_t i = 0; i < count; i++) {
    uint32_t turn = (uint32_t)p->at * p->bin_step, phase = (uint32_t)p->at * p->lowest_step;
    int32_t value = (samples[i] * ((32767 - fixed_cos(turn)) >> 1)) >> 15;
    for (int32_t bin = 0; bin < BINS; bin++, phase += turn) {
      p->real[bin] += (value * fixed_cos(phase)) >> PRODUCT_SHIFT;
      p->imaginary[bin] += (value * fixed_sin(phase)) >> PRODUCT_SHIFT;
    }
    if (++p->at < p->frame_samples) continue;
    bool fits = written + FRAME_WORDS <= capacity;
    end_frame(p, fits ? words + written : unwanted);
    if (fits) written += FRAME_WORDS;
  }
  return written;
}

const dsp_kernel tone_peak_kernel = {"tone-peak", sizeof(tone_peak), tone_peak_open, tone_peak_process, 0};
