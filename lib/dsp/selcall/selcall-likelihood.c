/*
 * How likely each word is to have filled a slot. That depends on the sender and the path, so five models are worked
 * out, each as a true likelihood against noise alone:
 *
 *   BITS_STEADY     each bit has its own phase, and the level is steady unless it drops out. This suits any sender.
 *   BITS_FADING     the same, with each tone fading by itself.
 *   WORD_FLAT       the phase is known from bit to bit, so the whole 100 ms waveform is matched. This gains 3 dB.
 *   WORD_RIPPLED    the same, but the two tones' gains are only alike, as when two paths beat.
 *   WORD_SELECTIVE  the same, but the gains are unrelated.
 *
 * They are mixed in proportion to how well each has explained the signal so far. So the best one decides, with no
 * switch to set, and a wrong one cannot lend a word confidence that it has not earned.
 */
#include "../fixed.h"
#include "selcall.h"

/* Correlations are scaled so that noise has this RMS. */
#define NOISE_RMS 64
#define LN_2_Q14 11357
#define LOG2_E_Q12 5909
/* Keeps the likelihoods of a faded slot within 32 bits. */
#define MAX_FADE_LLR_Q8 (5 * LLR_Q8_PER_NAT)
/* e to this power is less than one in Q20. */
#define UNDERFLOW_LLR_Q8 (-14 * LLR_Q8_PER_NAT)

/* The correlation between the tones' gains in the three WORD models. */
static const int32_t gain_correlation_q8[] = {256, RIPPLED_CORRELATION_Q8, 0};

int32_t selcall_log_q8(uint32_t value, int32_t shift) { return (fixed_log2(value) - shift * 256) * LN_2_Q14 / 16384; }

/* e to the power of an LLR of at most 0, in Q20. */
static uint32_t exp_q20(int32_t llr) {
  if (llr < UNDERFLOW_LLR_Q8) return 0;
  int32_t halvings_q8 = -llr * LOG2_E_Q12 >> 12, part = halvings_q8 & 255;
  /* 2^-x = 1 - x / 2 - 0.172 x (1 - x), nearly. */
  return (uint32_t)((1 << 20) - part * 2048 - part * (256 - part) * 11 / 4) >> (halvings_q8 >> 8);
}

static int32_t highest(const int32_t *llrs, int32_t count) {
  int32_t best = llrs[0];
  for (int32_t i = 1; i < count; i++) best = fixed_max(best, llrs[i]);
  return best;
}

int32_t selcall_llr_sum(const int32_t *llrs, int32_t count) {
  int32_t best = highest(llrs, count);
  uint32_t sum = 0;
  for (int32_t i = 0; i < count; i++) sum += exp_q20(llrs[i] - best);
  return best + selcall_log_q8(sum, 20);
}

/* ln I0(z) from z squared in Q16, by the integral of Amos's bound on I1 / I0 (1974). */
static int32_t log_bessel(uint64_t squared_q16) {
  int32_t root = (int32_t)fixed_sqrt(squared_q16 + 9 * 65536 / 4);
  return root - 3 * LLR_Q8_PER_NAT / 2 - selcall_log_q8((uint32_t)root + LLR_Q8_PER_NAT / 2, 9) / 2;
}

static int32_t power_of(fsk_complex z) { return z.re * z.re + z.im * z.im; }

/* The noise to judge this slot by: the usual, unless the slot itself shows more. */
static int64_t noise_in(const selcall_track *track, const selcall_bits *bits) {
  uint32_t louder = 0;
  for (int32_t bit = 0; bit < SLOT_BITS; bit++)
    louder = louder << 1 | (fsk_energy(bits->at[bit][1]) > fsk_energy(bits->at[bit][0]));
  selcall_levels levels = selcall_levels_of(bits, louder);
  return (levels.noise > track->noise * NOISY_SLOT_PERCENT / 100 ? levels.noise : track->noise) +
         levels.signal / MAX_EBN0;
}

static int32_t signal_q4(int64_t signal, int64_t noise, int32_t most) {
  return signal > most * noise ? most * 16 : signal < noise ? 16 : (int32_t)(signal * 16 / noise);
}

static void weigh_bits(const selcall_track *track, const selcall_code *code, const selcall_bits *scaled, int64_t noise,
                       selcall_workspace *work) {
  int32_t steady[SLOT_BITS][2], fading[SLOT_BITS][2], mean_q4 = signal_q4(track->signal, noise, MAX_EBN0);
  for (int32_t tone = 0; tone < 2; tone++) {
    int32_t recent_q4 = signal_q4(track->recent_signal[tone], noise, MAX_EBN0);
    int32_t cost = selcall_log_q8((uint32_t)recent_q4 + 16, 4);
    for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
      int32_t power = power_of(scaled->at[bit][tone]);
      int32_t present = log_bessel((uint64_t)power * (uint32_t)mean_q4 * 4) - mean_q4 * 16;
      steady[bit][tone] = fixed_max(present, DROPOUT_LOG_PRIOR_Q8);
      fading[bit][tone] = power / 16 * recent_q4 / (recent_q4 + 16) - cost;
    }
  }
  for (int32_t choice = 0; choice < SLOT_CHOICES; choice++) {
    int32_t steady_sum = 0, fading_sum = 0;
    for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
      int32_t tone = word_tone(code->word[choice] ^ track->flip, bit);
      steady_sum += steady[bit][tone], fading_sum += fading[bit][tone];
    }
    work->llr[BITS_STEADY][choice] = steady_sum, work->llr[BITS_FADING][choice] = fading_sum;
  }
}

/* With Gaussian gains, the LLR is a quadratic form in the two tones' sums. Its weights are Q13. */
typedef struct {
  int32_t tone[2], cross, cost;
} word_weights;

static word_weights weights_for(int32_t mean_q4, int32_t correlation_q8, int32_t uppers) {
  int32_t lowers = SLOT_BITS - uppers;
  int32_t apart_q4 = mean_q4 * mean_q4 / 16 * (256 - correlation_q8 * correlation_q8 / 256) / 256;
  int32_t divisor = 16 + mean_q4 * SLOT_BITS + apart_q4 * lowers * uppers;
  return (word_weights){
      .tone = {(mean_q4 + apart_q4 * uppers) * 8192 / divisor, (mean_q4 + apart_q4 * lowers) * 8192 / divisor},
      .cross = mean_q4 * correlation_q8 * 64 / divisor,
      .cost = selcall_log_q8((uint32_t)divisor, 4),
  };
}

static void weigh_words(const selcall_track *track, const selcall_code *code, const selcall_bits *scaled, int64_t noise,
                        selcall_workspace *work) {
  word_weights weights[MODELS - WORD_FLAT][SLOT_BITS + 1];
  int32_t mean_q4 = signal_q4(track->signal, noise, MAX_COHERENT_EBN0);
  for (int32_t model = 0; model < MODELS - WORD_FLAT; model++)
    for (int32_t uppers = 0; uppers <= SLOT_BITS; uppers++)
      weights[model][uppers] = weights_for(mean_q4, gain_correlation_q8[model], uppers);
  /* A bit's phase depends only on how many upper tones came before it, so the words share 110 terms. */
  for (int32_t bit = 0, row = 0; bit < SLOT_BITS; row += ++bit)
    for (int32_t uppers = 0; uppers <= bit; uppers++)
      for (int32_t tone = 0; tone < 2; tone++)
        work->aligned[row + uppers][tone] = selcall_aligned(track, scaled->at[bit][tone], bit, tone, uppers);

  for (int32_t choice = 0; choice < SLOT_CHOICES; choice++) {
    fsk_complex sum[2] = {{0, 0}, {0, 0}};
    int32_t uppers = 0;
    for (int32_t bit = 0, row = 0; bit < SLOT_BITS; row += ++bit) {
      int32_t tone = word_tone(code->word[choice] ^ track->flip, bit);
      sum[tone].re += work->aligned[row + uppers][tone].re, sum[tone].im += work->aligned[row + uppers][tone].im;
      uppers += tone;
    }
    int64_t lower = power_of(sum[0]), upper = power_of(sum[1]), cross = sum[0].re * sum[1].re + sum[0].im * sum[1].im;
    for (int32_t model = 0; model < MODELS - WORD_FLAT; model++) {
      const word_weights *w = &weights[model][uppers];
      int64_t form = lower * w->tone[0] + upper * w->tone[1] + cross * w->cross;
      work->llr[WORD_FLAT + model][choice] = (int32_t)(form >> 17) - w->cost;
    }
  }
}

/* Mixes the models into `llrs`. */
static void mix(const selcall_track *track, const selcall_workspace *work, selcall_llrs *llrs) {
  int32_t best = INT32_MIN;
  for (int32_t model = 0; model < MODELS; model++)
    best = fixed_max(best, highest(work->llr[model], SLOT_CHOICES) + track->model_llr[model]);
  uint32_t share[SLOT_CHOICES], sum = 0;
  llrs->best = 0;
  for (int32_t choice = 0; choice < SLOT_CHOICES; choice++) {
    share[choice] = 0;
    for (int32_t model = 0; model < MODELS; model++)
      share[choice] += exp_q20(work->llr[model][choice] + track->model_llr[model] - best);
    sum += share[choice];
    if (share[choice] > share[llrs->best]) llrs->best = choice;
  }
  uint32_t mean = sum / SLOT_CHOICES;
  llrs->presence_llr = best + selcall_log_q8(mean, 20) - selcall_llr_sum(track->model_llr, MODELS);
  /* In a deep fade every word is as likely as any other, whichever of them the noise resembles. */
  int32_t fade_llr = fixed_min(FADE_LOG_PRIOR_Q8 - llrs->presence_llr, MAX_FADE_LLR_Q8);
  uint32_t faded = (uint32_t)((uint64_t)mean * exp_q20(fade_llr - MAX_FADE_LLR_Q8) / exp_q20(-MAX_FADE_LLR_Q8));
  int32_t log_mean = selcall_log_q8(mean + faded, 20);
  for (int32_t choice = 0; choice < SLOT_CHOICES; choice++)
    llrs->llr[choice] = (int16_t)(selcall_log_q8(share[choice] + faded + mean / SLOTS_PER_OUTLIER, 20) - log_mean);
}

void selcall_weigh_slot(selcall_track *track, const selcall_code *code, const selcall_bits *bits, int32_t known,
                        selcall_workspace *work, selcall_llrs *llrs) {
  int64_t noise = noise_in(track, bits);
  int32_t rms = (int32_t)fixed_sqrt((uint64_t)noise);
  selcall_bits scaled;
  for (int32_t bit = 0; bit < SLOT_BITS; bit++)
    for (int32_t tone = 0; tone < 2; tone++)
      scaled.at[bit][tone] =
          (fsk_complex){bits->at[bit][tone].re * NOISE_RMS / rms, bits->at[bit][tone].im * NOISE_RMS / rms};
  weigh_bits(track, code, &scaled, noise, work);
  weigh_words(track, code, &scaled, noise, work);
  mix(track, work, llrs);

  for (int32_t model = 0; model < MODELS; model++) {
    const int32_t *llr = work->llr[model];
    track->model_llr[model] += known < 0 ? selcall_llr_sum(llr, SLOT_CHOICES) : llr[known];
  }
  int32_t best = highest(track->model_llr, MODELS);
  for (int32_t model = 0; model < MODELS; model++)
    track->model_llr[model] = fixed_max(track->model_llr[model] - best, MIN_MODEL_LLR_Q8);
}
