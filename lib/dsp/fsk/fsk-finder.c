/*
 * Finds the centre of a selcall or SITOR signal anywhere in the audio band, for recordings whose tuning nobody knows. It takes the
 * power spectrum of the last second, and looks for two humps 170 Hz apart that both stand above the noise and above
 * their own surroundings. A carrier has one hump, and speech has more beside them.
 *
 * Parameters:  rate (mHz)
 * process:     twice a second, one word: the centre in Hz, or 0 if there is no such pair
 */
#include "../fixed.h"
#include "../kernel.h"
#include "fsk.h"

#define FRAME FSK_NOTCH_BINS
#define BINS (FRAME / 2)
#define FRAMES_PER_LOOK 16
#define LOWEST_HZ 420
#define HIGHEST_HZ 3000
#define STEP_HZ 10
#define SHOULDER_HZ 290

typedef struct {
  int32_t rate_hz, filled, frames;
  fsk_complex frame[FRAME];
  /* The half second that is under way, and the one before. */
  int64_t power[BINS], earlier[BINS];
} finder;

static bool finder_open(void *state, const int32_t *parameters, int32_t count) {
  finder *f = state;
  if (count < 1 || parameters[0] < 7000000 || parameters[0] > 10000000) return false;
  f->rate_hz = parameters[0] / 1000;
  return true;
}

/* The power in a band three bins wide. */
static int64_t hump_at(const finder *f, int32_t hz) {
  int32_t bin_q4 = hz * FRAME * 16 / f->rate_hz, bin = bin_q4 / 16, part = bin_q4 % 16;
  const int64_t *power = &f->earlier[bin];
  return power[0] + power[1] + (power[-1] * (16 - part) + power[2] * part) / 16;
}

static int32_t look(const finder *f) {
  int32_t best_hz = 0;
  int64_t best = 0;
  for (int32_t hz = LOWEST_HZ; hz <= HIGHEST_HZ; hz += STEP_HZ) {
    int64_t lower = hump_at(f, hz - FSK_SHIFT_HZ / 2), upper = hump_at(f, hz + FSK_SHIFT_HZ / 2);
    int64_t weaker = lower < upper ? lower : upper;
    int64_t below = hump_at(f, hz - SHOULDER_HZ), above = hump_at(f, hz + SHOULDER_HZ);
    if (5 * weaker <= 8 * below || 5 * weaker <= 8 * above || 16 * weaker < lower + upper) continue;
    if (lower + upper > best) best = lower + upper, best_hz = hz;
  }
  return best_hz;
}

static int32_t finder_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  finder *f = state;
  int32_t written = 0;
  for (int32_t i = 0; i < count; i++) {
    int32_t hann = (32767 - fixed_cos((uint32_t)f->filled * (0x80000000u / BINS))) / 2;
    f->frame[fsk_bit_reversed((uint32_t)f->filled)] = (fsk_complex){samples[i] * hann >> 14, 0};
    if (++f->filled < FRAME) continue;
    f->filled = 0;
    fsk_transform(f->frame);
    for (int32_t bin = 0; bin < BINS; bin++) f->power[bin] += fsk_energy(f->frame[bin]);
    if (++f->frames < FRAMES_PER_LOOK) continue;
    f->frames = 0;
    for (int32_t bin = 0; bin < BINS; bin++) f->earlier[bin] += f->power[bin];
    if (written < capacity) words[written++] = look(f);
    for (int32_t bin = 0; bin < BINS; bin++) f->earlier[bin] = f->power[bin], f->power[bin] = 0;
  }
  return written;
}

const dsp_kernel fsk_finder_kernel = {"fsk-finder", sizeof(finder), finder_open, finder_process, 0};
