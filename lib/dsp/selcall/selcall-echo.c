/*
 * Cancels the echo of a room, for calls that come through a loudspeaker. There each tone rings on for several bits
 * after it has stopped. The ringing is linear, so it can be predicted from what both correlators showed before,
 * whatever the sender's phase does. The predictor is fitted by least squares to those bits of the phasing in which its
 * tone was not sent, and is kept only if it removes far more than chance would.
 */
#include "../fixed.h"
#include "selcall.h"

#define ONE_Q12 4096
#define MAX_TAP (2 * ONE_Q12)
/* As large as a correlation can be. */
#define MAX_RESIDUAL (8 * FSK_MAX_SAMPLE)

typedef fsk_complex tone_pair[2];

/* What a tap weighs: first the tone's own earlier bits, and then the other tone, from this very bit back. */
static fsk_complex input_of(const tone_pair *bit, int32_t tone, int32_t tap) {
  return tap < ECHO_OWN_TAPS ? bit[-1 - tap][tone] : bit[ECHO_OWN_TAPS - tap][!tone];
}

static fsk_complex less(fsk_complex z, fsk_complex input, fsk_complex tap) {
  int32_t re = (int32_t)(((int64_t)input.re * tap.re - (int64_t)input.im * tap.im) >> 12);
  int32_t im = (int32_t)(((int64_t)input.re * tap.im + (int64_t)input.im * tap.re) >> 12);
  return (fsk_complex){fixed_clamp(z.re - re, -MAX_RESIDUAL, MAX_RESIDUAL),
                       fixed_clamp(z.im - im, -MAX_RESIDUAL, MAX_RESIDUAL)};
}

static fsk_complex cancelled(const selcall_echo *echo, const tone_pair *bit, int32_t tone) {
  fsk_complex z = bit[0][tone];
  for (int32_t tap = 0; tap < ECHO_TAPS; tap++) z = less(z, input_of(bit, tone, tap), echo->tap[tone][tap]);
  return z;
}

/* The track's next `count` bits, after the ECHO_OWN_TAPS bits before them. */
static void correlate(const selcall_track *track, const fsk_history *history, int32_t count, tone_pair *bits) {
  for (int32_t bit = -ECHO_OWN_TAPS; bit < count; bit++)
    for (int32_t tone = 0; tone < 2; tone++)
      bits[ECHO_OWN_TAPS + bit][tone] = selcall_correlate(track, history, bit, tone);
}

void selcall_cancel_echo(const selcall_track *track, const fsk_history *history, selcall_bits *bits) {
  tone_pair heard[ECHO_OWN_TAPS + SLOT_BITS];
  correlate(track, history, SLOT_BITS, heard);
  for (int32_t bit = 0; bit < SLOT_BITS; bit++)
    for (int32_t tone = 0; tone < 2; tone++)
      bits->at[bit][tone] = cancelled(&track->echo, &heard[ECHO_OWN_TAPS + bit], tone);
}

/* Coordinate descent: each tap in turn takes what it can of the residual. Stopping early keeps the taps small. */
static void fit_taps(fsk_complex *taps, const tone_pair *bits, int32_t tone, const uint8_t *unsent, int32_t count) {
  fsk_complex residual[PHASING_BITS];
  int64_t energy[ECHO_TAPS];
  for (int32_t i = 0; i < count; i++) residual[i] = bits[unsent[i]][tone];
  for (int32_t tap = 0; tap < ECHO_TAPS; tap++) {
    energy[tap] = ONE_Q12;
    for (int32_t i = 0; i < count; i++) energy[tap] += fsk_energy(input_of(bits + unsent[i], tone, tap));
  }
  for (int32_t pass = 0; pass < ECHO_PASSES; pass++) {
    for (int32_t tap = 0; tap < ECHO_TAPS; tap++) {
      int64_t re = 0, im = 0;
      for (int32_t i = 0; i < count; i++) {
        fsk_complex x = input_of(bits + unsent[i], tone, tap), r = residual[i];
        re += (int64_t)r.re * x.re + (int64_t)r.im * x.im, im += (int64_t)r.im * x.re - (int64_t)r.re * x.im;
      }
      fsk_complex old = taps[tap];
      taps[tap].re = fixed_clamp(old.re + (int32_t)(re * ONE_Q12 / energy[tap]), -MAX_TAP, MAX_TAP);
      taps[tap].im = fixed_clamp(old.im + (int32_t)(im * ONE_Q12 / energy[tap]), -MAX_TAP, MAX_TAP);
      fsk_complex change = {taps[tap].re - old.re, taps[tap].im - old.im};
      for (int32_t i = 0; i < count; i++)
        residual[i] = less(residual[i], input_of(bits + unsent[i], tone, tap), change);
    }
  }
}

void selcall_fit_echo(selcall_track *track, const selcall_code *code, const fsk_history *history, int32_t tone) {
  tone_pair heard[ECHO_OWN_TAPS + PHASING_BITS];
  uint8_t unsent[PHASING_BITS];
  int32_t count = 0;
  correlate(track, history, PHASING_BITS, heard);
  for (int32_t bit = 0; bit < PHASING_BITS; bit++)
    if (word_tone(phasing_word(track, code, bit / SLOT_BITS), bit % SLOT_BITS) != tone) unsent[count++] = (uint8_t)bit;
  fit_taps(track->echo.tap[tone], heard + ECHO_OWN_TAPS, tone, unsent, count);
}

void selcall_judge_echo(selcall_track *track, const selcall_code *code, const fsk_history *history) {
  selcall_track trial = *track;
  trial.level_slots = 0;
  for (int32_t slot = 0; slot < PHASING_SLOTS; slot++, trial.edges.start += (fsk_time)trial.edges.length) {
    selcall_bits bits;
    selcall_cancel_echo(&trial, history, &bits);
    selcall_levels levels = selcall_levels_of(&bits, phasing_word(track, code, slot));
    selcall_follow_levels(&trial, &levels);
  }
  int64_t before_q8 = track->signal * 256 / track->noise, after_q8 = trial.signal * 256 / trial.noise;
  if (after_q8 * 100 < before_q8 * MIN_ECHO_GAIN_PERCENT) return;
  trial.edges = track->edges, trial.echo.cancelled = true;
  *track = trial;
}

/* Normalised LMS. The phasing has no long run of the lower tone, so the body has more to teach. */
void selcall_follow_echo(selcall_track *track, const fsk_history *history, uint32_t word) {
  tone_pair heard[ECHO_OWN_TAPS + SLOT_BITS];
  correlate(track, history, SLOT_BITS, heard);
  for (int32_t at = 0; at < SLOT_BITS; at++) {
    const tone_pair *bit = &heard[ECHO_OWN_TAPS + at];
    int32_t tone = !word_tone(word, at);
    int64_t energy = track->signal > ONE_Q12 ? track->signal : ONE_Q12;
    for (int32_t tap = 0; tap < ECHO_TAPS; tap++) energy += fsk_energy(input_of(bit, tone, tap));
    fsk_complex r = cancelled(&track->echo, bit, tone);
    int64_t scale_q28 = ((int64_t)ECHO_STEP_PERCENT << 40) / 100 / energy;
    for (int32_t tap = 0; tap < ECHO_TAPS; tap++) {
      fsk_complex x = input_of(bit, tone, tap), *own = &track->echo.tap[tone][tap];
      int64_t re = (int64_t)r.re * x.re + (int64_t)r.im * x.im, im = (int64_t)r.im * x.re - (int64_t)r.re * x.im;
      own->re = fixed_clamp(own->re + (int32_t)(re * scale_q28 >> 28), -MAX_TAP, MAX_TAP);
      own->im = fixed_clamp(own->im + (int32_t)(im * scale_q28 >> 28), -MAX_TAP, MAX_TAP);
    }
  }
}
