/*
 * The bank of tone correlators. Each tone is mixed to zero and summed over the last bit, as a running sum of four
 * parts. The length of that sum is the matched filter for a bit whose phase is unknown.
 */
#include "../fixed.h"
#include "fsk.h"

/* Half the spacing of the tones, which lie at its odd multiples. */
#define HALF_SPACING (FSK_SHIFT_HZ * FSK_STEP_PER_HZ / (2 * FSK_TUNINGS_PER_SHIFT))

int32_t fsk_tuning_step(int32_t tuning) { return (2 * tuning + 1 - FSK_TUNINGS) * HALF_SPACING; }

static void renew_tones(fsk_bank *restrict bank, const int32_t *restrict re, const int32_t *restrict im) {
  uint32_t part = bank->count / 2 % FSK_BIT_READINGS;
  for (int32_t tone = 0; tone < FSK_TONES; tone++) {
    bank->sum_re[tone] += re[tone] - bank->part_re[part][tone], bank->part_re[part][tone] = re[tone];
    bank->sum_im[tone] += im[tone] - bank->part_im[part][tone], bank->part_im[part][tone] = im[tone];
    bank->tone[tone] = fixed_magnitude(bank->sum_re[tone], bank->sum_im[tone]);
  }
}

static void soften(fsk_bank *bank) {
  int32_t strongest = 0;
  for (int32_t tone = 0; tone < FSK_TONES; tone++) strongest = fixed_max(strongest, bank->tone[tone]);
  bank->level_q4 += (strongest * 16 - bank->level_q4) >> SOFT_LEVEL_SHIFT;
  int32_t scale_q16 = (FSK_SOFT_UNIT << 20) / fixed_max(fixed_max(bank->level_q4, strongest * 8), 256);
  for (int32_t tuning = 0; tuning < FSK_TUNINGS; tuning++) {
    int32_t difference = bank->tone[tuning + FSK_TUNINGS_PER_SHIFT] - bank->tone[tuning];
    bank->soft[tuning] = (int16_t)fixed_clamp(difference * scale_q16 / 65536, -127, 127);
  }
}

bool fsk_bank_push(fsk_bank *bank, fsk_sample sample) {
  if (bank->count++ % 2 == 0) {
    bank->held = sample;
    return false;
  }
  fsk_sample held = bank->held;
  int32_t re[FSK_TONES], im[FSK_TONES];
  /* Tones pair off either side of the centre, and a pair shares its four products. */
  for (int32_t pair = 0; pair < FSK_TONES / 2; pair++) {
    uint32_t step = (uint32_t)(2 * pair + 1) * HALF_SPACING, phase = bank->count * step, before = phase - step;
    int32_t re_cos = (sample.re * fixed_cos(phase) + held.re * fixed_cos(before)) >> 15;
    int32_t im_cos = (sample.im * fixed_cos(phase) + held.im * fixed_cos(before)) >> 15;
    int32_t re_sin = (sample.re * fixed_sin(phase) + held.re * fixed_sin(before)) >> 15;
    int32_t im_sin = (sample.im * fixed_sin(phase) + held.im * fixed_sin(before)) >> 15;
    int32_t above = FSK_TONES / 2 + pair, below = FSK_TONES / 2 - 1 - pair;
    re[above] = re_cos + im_sin, im[above] = im_cos - re_sin;
    re[below] = re_cos - im_sin, im[below] = im_cos + re_sin;
  }
  renew_tones(bank, re, im);
  soften(bank);
  return true;
}
