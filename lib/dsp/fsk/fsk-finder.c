/*
 * Finds the centre of a selcall or SITOR signal anywhere in the audio band, for recordings whose tuning nobody knows.
 * It takes the power spectrum of the last second, and looks for two humps 170 Hz apart that both stand above the noise
 * and above their own surroundings. A carrier has one hump, and speech has more beside them.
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
/* Two frames go through one complex transform, and all of a look's transforms run side by side. */
#define LANES (FRAMES_PER_LOOK / 2)
#define MAX_GAIN_BITS 10
#define LOWEST_HZ 420
#define HIGHEST_HZ 3000
#define STEP_HZ 10

typedef struct {
  int32_t rate_hz, filled;
  int16_t samples[FRAMES_PER_LOOK * FRAME];
  int32_t re[FRAME][LANES], im[FRAME][LANES];
  /* Of the last second, and of its later half. */
  int64_t power[BINS], later[BINS];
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
  const int64_t *power = &f->power[bin];
  return power[0] + power[1] + (power[-1] * (16 - part) + power[2] * part) / 16;
}

static int32_t look(const finder *f) {
  int32_t best_hz = 0;
  int64_t best = 0;
  for (int32_t hz = LOWEST_HZ; hz <= HIGHEST_HZ; hz += STEP_HZ) {
    int64_t lower = hump_at(f, hz - FSK_SHIFT_HZ / 2), upper = hump_at(f, hz + FSK_SHIFT_HZ / 2);
    int64_t weaker = lower < upper ? lower : upper;
    int64_t below = hump_at(f, hz - SHOULDER_HZ), above = hump_at(f, hz + SHOULDER_HZ);
    if (100 * weaker <= MIN_HUMP_POWER_PERCENT * (below > above ? below : above)) continue;
    if (MAX_HUMP_POWER_RATIO * weaker < lower + upper) continue;
    if (lower + upper > best) best = lower + upper, best_hz = hz;
  }
  return best_hz;
}

/* Windows the frames, halved and then scaled up to 14 bits. Returns by how many bits that was. */
static int32_t load(finder *f) {
  int32_t peak = 0, gain_bits = 0;
  for (int32_t i = 0; i < FRAMES_PER_LOOK * FRAME; i++) peak = fixed_max(peak, fixed_abs(f->samples[i]));
  while (gain_bits < MAX_GAIN_BITS && peak << gain_bits <= 1 << 14) gain_bits++;
  for (uint32_t at = 0; at < FRAME; at++) {
    int32_t hann = (32767 - fixed_cos(at * (0x80000000u / BINS))) / 2;
    int32_t *re = f->re[fsk_bit_reversed(at)], *im = f->im[fsk_bit_reversed(at)];
    for (int32_t lane = 0; lane < LANES; lane++) {
      re[lane] = f->samples[2 * lane * FRAME + at] * hann >> (16 - gain_bits);
      im[lane] = f->samples[(2 * lane + 1) * FRAME + at] * hann >> (16 - gain_bits);
    }
  }
  return gain_bits;
}

/* Each pass halves its results, so that the products stay within 32 bits. */
static void butterflies(int32_t *restrict a_re, int32_t *restrict a_im, int32_t *restrict b_re, int32_t *restrict b_im,
                        uint32_t phase) {
  int32_t cosine = fixed_cos(phase), sine = fixed_sin(phase);
  for (int32_t lane = 0; lane < LANES; lane++) {
    int32_t re = (b_re[lane] * cosine + b_im[lane] * sine) >> 15, im = (b_im[lane] * cosine - b_re[lane] * sine) >> 15;
    b_re[lane] = (a_re[lane] - re + 1) >> 1, b_im[lane] = (a_im[lane] - im + 1) >> 1;
    a_re[lane] = (a_re[lane] + re + 1) >> 1, a_im[lane] = (a_im[lane] + im + 1) >> 1;
  }
}

static void add_spectrum(finder *f) {
  int32_t gain_bits = load(f);
  for (uint32_t span = 1, step = 2 * QUARTER_TURN; span < FRAME; span *= 2, step /= 2)
    for (uint32_t first = 0; first < span; first++)
      for (uint32_t a = first; a < FRAME; a += 2 * span)
        butterflies(f->re[a], f->im[a], f->re[a + span], f->im[a + span], first * step);
  for (int32_t bin = 1; bin < BINS; bin++) {
    /* A bin and its mirror image together hold the power of both frames. */
    int64_t power = 0;
    for (int32_t lane = 0; lane < LANES; lane++)
      power += fsk_energy((fsk_complex){f->re[bin][lane], f->im[bin][lane]}) +
               fsk_energy((fsk_complex){f->re[FRAME - bin][lane], f->im[FRAME - bin][lane]});
    power <<= 2 * (MAX_GAIN_BITS - gain_bits);
    f->power[bin] = f->later[bin] + power, f->later[bin] = power;
  }
}

static int32_t finder_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  finder *f = state;
  int32_t written = 0;
  for (int32_t done = 0, part; done < count; done += part) {
    part = fixed_min(count - done, FRAMES_PER_LOOK * FRAME - f->filled);
    int16_t *restrict into = f->samples + f->filled;
    for (int32_t i = 0; i < part; i++) into[i] = samples[done + i];
    f->filled = (f->filled + part) % (FRAMES_PER_LOOK * FRAME);
    if (f->filled) continue;
    add_spectrum(f);
    if (written < capacity) words[written++] = look(f);
  }
  return written;
}

const dsp_kernel fsk_finder_kernel = {"fsk-finder", sizeof(finder), finder_open, finder_process, 0};
