/*
 * Measures a signal from a run of its bits, taking the stronger tone of each as the one sent. The weaker gives the
 * noise. The turn of the phase from bit to bit gives the exact tuning, and shows whether the phase can be relied on.
 */
#include "../fixed.h"
#include "sitor.h"

/* The tones are not orthogonal over a bit: each shows in the other's filter, upside down and this large (Q15). */
#define LEAK_Q15 5120
/* A bit's bandwidth is 100 Hz, which is 14.8 dB less than 3000 Hz. */
#define BANDWIDTH_TENTHS_DB 148

static fsk_complex tone_at(const fsk_history *history, fsk_time end, int32_t step) {
  fsk_complex at_start = fsk_correlate(history, end - FSK_BIT_TIME, FSK_BIT_TIME, step);
  return fsk_turned_back(at_start, (uint32_t)-step * (FSK_BIT_SAMPLES / 2));
}

sitor_bit sitor_bit_at(const fsk_history *history, fsk_time end, int32_t step) {
  fsk_complex lower = tone_at(history, end, step - FSK_DEVIATION_STEP);
  fsk_complex upper = tone_at(history, end, step + FSK_DEVIATION_STEP);
  int64_t whole = 0, stronger = fsk_energy(fsk_energy(upper) > fsk_energy(lower) ? upper : lower);
  uint32_t first = (end - FSK_BIT_TIME + FSK_SAMPLE_TIME / 2) / FSK_SAMPLE_TIME;
  for (uint32_t i = first; i < first + FSK_BIT_SAMPLES; i++) {
    fsk_sample z = history->ring[i % FSK_HISTORY_SAMPLES];
    whole += FSK_BIT_SAMPLES * fsk_energy((fsk_complex){z.re, z.im});
  }
  return (sitor_bit){{lower, upper}, whole > stronger ? (int32_t)fixed_sqrt((uint64_t)(whole - stronger)) : 0};
}

sitor_bit sitor_discounted(const sitor_gauge *gauge, sitor_bit bit) {
  int32_t usual = gauge->rest_sum / fixed_max(gauge->count, 1) * CRASH_RATIO_Q2 / 4 + 1;
  if (bit.rest <= usual) return bit;
  int32_t ratio_q8 = usual * 256 / bit.rest;
  for (int32_t tone = 0; tone < 2; tone++)
    bit.tone[tone] = sitor_turned(bit.tone[tone], (fsk_complex){ratio_q8 * ratio_q8 / 2, 0});
  return bit;
}

static void add_turn(sitor_turns *turns, uint32_t turn, int32_t size) {
  turns->re += (int32_t)((int64_t)size * fixed_cos(turn) >> 15);
  turns->im += (int32_t)((int64_t)size * fixed_sin(turn) >> 15);
  turns->size += size;
}

void sitor_gauge_add(sitor_gauge *gauge, const sitor_bit *bit) {
  int32_t tone = fsk_energy(bit->tone[1]) > fsk_energy(bit->tone[0]);
  fsk_complex stronger = bit->tone[tone], weaker = bit->tone[!tone];
  fsk_complex leak = sitor_turned(stronger, (fsk_complex){LEAK_Q15, 0});
  int32_t size = fixed_magnitude(stronger.re, stronger.im);
  uint32_t phase = fixed_atan2(stronger.im, stronger.re), turn = phase - gauge->last_phase;
  uint32_t deviation_turn = (uint32_t)FSK_DEVIATION_STEP * FSK_BIT_SAMPLES;
  int32_t turn_size = fixed_min(size, gauge->last_size);
  if (tone != gauge->last_tone) add_turn(&gauge->change[!tone], turn, turn_size);
  else add_turn(&gauge->steady, tone ? turn - deviation_turn : turn + deviation_turn, turn_size);
  gauge->last_tone = tone, gauge->last_phase = phase, gauge->last_size = size;

  gauge->count++;
  gauge->rest_sum += bit->rest;
  gauge->weaker_sum += fixed_magnitude(weaker.re, weaker.im);
  gauge->signal_energy += fsk_energy(stronger);
  gauge->noise_energy += fsk_energy((fsk_complex){weaker.re + leak.re, weaker.im + leak.im});
}

static void take_turns(sitor_turns *turns, const sitor_turns *part) {
  turns->re -= part->re, turns->im -= part->im, turns->size -= part->size;
}

void sitor_gauge_take(sitor_gauge *gauge, sitor_gauge *part) {
  gauge->count -= part->count, gauge->weaker_sum -= part->weaker_sum, gauge->rest_sum -= part->rest_sum;
  gauge->signal_energy -= part->signal_energy, gauge->noise_energy -= part->noise_energy;
  take_turns(&gauge->steady, &part->steady);
  for (int32_t tone = 0; tone < 2; tone++) take_turns(&gauge->change[tone], &part->change[tone]);
  *part = (sitor_gauge){.last_tone = part->last_tone, .last_phase = part->last_phase, .last_size = part->last_size};
}

/* The noise is taken from the mean size, not the mean energy, which one crash would swamp. */
int32_t sitor_soften(const sitor_gauge *gauge, int64_t difference) {
  int64_t size_q2 = 4 * gauge->weaker_sum / fixed_max(gauge->count, 1) + 4;
  int64_t soft = difference * (16 * LLR_Q3_PER_NAT * SOFT_BIT_GAIN_PERCENT / 100) / (size_q2 * size_q2);
  return soft > MAX_SOFT_BIT ? MAX_SOFT_BIT : soft < -MAX_SOFT_BIT ? -MAX_SOFT_BIT : (int32_t)soft;
}

int32_t sitor_snr(const sitor_gauge *gauge) {
  int64_t excess = gauge->signal_energy - gauge->noise_energy;
  int32_t ratio_q8 = fixed_log2(excess > 0 ? (uint64_t)excess : 1) - fixed_log2((uint64_t)gauge->noise_energy + 1);
  return ratio_q8 * 301 / 2560 - BANDWIDTH_TENTHS_DB;
}

int32_t sitor_exact_step(const sitor_gauge *gauge, int32_t step) {
  uint32_t turn = fixed_atan2(gauge->steady.im, gauge->steady.re);
  int32_t correction = (int32_t)(turn - (uint32_t)step * FSK_BIT_SAMPLES) / FSK_BIT_SAMPLES;
  bool kept = 2 * fixed_magnitude(gauge->steady.re, gauge->steady.im) > gauge->steady.size;
  return kept && fixed_abs(correction) < MAX_REFINEMENT_STEP ? step + correction : step;
}
