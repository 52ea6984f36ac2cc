/*
 * The soft bits of a stream. Where the phase is continuous, a bit's neighbours also tell about it, so each is judged
 * with the two before and the two after it: of the 32 ways to read the five, the best with it as B is weighed against
 * the best with it as Y.
 *
 * How the phase turns from bit to bit is not assumed but measured, over the second around the bit, and each turn is
 * shortened by how much it scatters. If the sender breaks its phase, or the two tones fade apart, the turns shrink to
 * nothing and what is left is the plain comparison of the two tones' energies.
 */
#include "../fixed.h"
#include "sitor.h"

#define NEIGHBOURS 2
#define BITS_PER_GAUGING 8
/* Longer than the framer above waits for a transmission to come back. */
#define IDLE_BITS 700

static const sitor_bit *bit_at(const sitor_stream *stream, int32_t index) {
  return &stream->bits[(stream->oldest + index) % SITOR_STREAM_BITS];
}

static int32_t agreement_q8(const sitor_turns *turns) {
  return fixed_magnitude(turns->re, turns->im) / (turns->size / 256 + 1);
}

/* From 0 at `low` to 256 at `high`. */
static int32_t ramp_q8(int32_t value, int32_t low, int32_t high) {
  return fixed_clamp((value - low) * 256 / fixed_max(high - low, 1), 0, 256);
}

static fsk_complex turn_of(const sitor_turns *turns, uint32_t extra, int32_t coherence_q8) {
  uint32_t phase = fixed_atan2(turns->im, turns->re) + extra;
  return (fsk_complex){fixed_cos(phase) * coherence_q8 / 256, fixed_sin(phase) * coherence_q8 / 256};
}

static void gauge(sitor_stream *stream) {
  sitor_gauge *gauge = &stream->gauge;
  sitor_gauge_take(&stream->entered, &stream->gone);
  *gauge = stream->entered;

  /* Noise scatters all turns alike. What scatters only those between the tones is the path or the sender. */
  int32_t steady = agreement_q8(&gauge->steady);
  int32_t change = (agreement_q8(&gauge->change[0]) + agreement_q8(&gauge->change[1])) / 2;
  int32_t steady_coherence = MAX_COHERENCE_Q8 * ramp_q8(steady, RANDOM_AGREEMENT_Q8, STEADY_AGREEMENT_Q8) / 256;
  int32_t change_share_q8 = ramp_q8(change, steady * RANDOM_CHANGE_Q3 / 8, steady * STEADY_CHANGE_Q3 / 8);
  int32_t change_coherence = steady_coherence * change_share_q8 / 256;
  uint32_t deviation_turn = (uint32_t)FSK_DEVIATION_STEP * FSK_BIT_SAMPLES;
  /* Unless both kinds of turn are shortened alike, the longer would draw the decision its way. */
  stream->turn[0][0] = turn_of(&gauge->steady, 0u - deviation_turn, change_coherence);
  stream->turn[1][1] = turn_of(&gauge->steady, deviation_turn, change_coherence);
  stream->turn[0][1] = turn_of(&gauge->change[0], 0, change_coherence);
  stream->turn[1][0] = turn_of(&gauge->change[1], 0, change_coherence);
  stream->gain_q8 = 256 + 2 * change_coherence + 2 * change_coherence * change_coherence / 256;
}

/*
 * The greatest energy of any reading of `bits` from `index` on. `carried` is the sum of the bits so far, which ended on
 * tone `last`. The middle bit is held at `middle`.
 */
static int64_t best_energy(const sitor_stream *stream, const sitor_bit *bits, int32_t index, int32_t last,
                           fsk_complex carried, int32_t middle) {
  const sitor_bit *bit = &bits[index];
  int64_t best = INT64_MIN;
  for (int32_t tone = 0; tone < 2; tone++) {
    if (index == NEIGHBOURS && tone != middle) continue;
    fsk_complex expected = sitor_turned(carried, stream->turn[last][tone]);
    fsk_complex sum = {expected.re + bit->tone[tone].re, expected.im + bit->tone[tone].im};
    int64_t energy = fsk_energy(sum) - fsk_energy(expected);
    if (index < 2 * NEIGHBOURS) energy += best_energy(stream, bits, index + 1, tone, sum, middle);
    if (energy > best) best = energy;
  }
  return best;
}

void sitor_stream_steer(sitor_stream *stream, const sitor_clock *clock) {
  if (!stream->held_bits || stream->idle_bits == IDLE_BITS) stream->next_end = clock->bit_end;
  int32_t length = clock->bit_length, ahead = (int32_t)(clock->bit_end - stream->next_end);
  stream->next_end += (fsk_time)((ahead + 8 * length + length / 2) % length - length / 2);
  stream->step = clock->step;
}

static void take_bit(sitor_stream *stream, sitor_bit bit) {
  sitor_bit *oldest = &stream->bits[stream->oldest];
  if (stream->held_bits < SITOR_STREAM_BITS) stream->held_bits++;
  else sitor_gauge_add(&stream->gone, oldest);
  *oldest = bit;
  sitor_gauge_add(&stream->entered, oldest);
  stream->oldest = (stream->oldest + 1) % SITOR_STREAM_BITS;
  if (stream->until_gauged-- == 0) gauge(stream), stream->until_gauged = BITS_PER_GAUGING - 1;
}

static int32_t middle_soft_bit(const sitor_stream *stream) {
  if (stream->gain_q8 == 256) {
    sitor_bit bit = sitor_discounted(&stream->gauge, *bit_at(stream, SITOR_STREAM_BITS / 2));
    return sitor_soften(&stream->gauge, fsk_energy(bit.tone[1]) - fsk_energy(bit.tone[0]));
  }
  sitor_bit bits[2 * NEIGHBOURS + 1];
  for (int32_t i = 0; i <= 2 * NEIGHBOURS; i++)
    bits[i] = sitor_discounted(&stream->gauge, *bit_at(stream, SITOR_STREAM_BITS / 2 - NEIGHBOURS + i));
  fsk_complex none = {0, 0};
  int64_t difference = best_energy(stream, bits, 0, 0, none, 1) - best_energy(stream, bits, 0, 0, none, 0);
  return sitor_soften(&stream->gauge, difference * 256 / stream->gain_q8);
}

bool sitor_stream_next(sitor_stream *stream, const sitor_clock *clock, const fsk_history *history, int32_t *soft,
                       fsk_time *end) {
  if (clock->keyed_groups) stream->idle_bits = 0;
  if (stream->idle_bits == IDLE_BITS) return false;
  if ((int32_t)(stream->next_end - clock->bit_end) > SITOR_GROUP_BITS * FSK_BIT_TIME / 2) return false;
  if (!clock->keyed_groups) stream->idle_bits++;
  /* The bits in the ring are let out before it stops, and are not let out again when it starts. */
  if (stream->idle_bits <= SITOR_STREAM_BITS / 2) {
    take_bit(stream, sitor_bit_at(history, stream->next_end, stream->step));
    stream->fresh_bits = fixed_min(stream->fresh_bits + 1, SITOR_STREAM_BITS);
  } else {
    stream->fresh_bits = 0;
  }
  *soft = stream->fresh_bits >= SITOR_STREAM_BITS / 2 ? middle_soft_bit(stream) : 0;
  *end = stream->next_end - (fsk_time)((SITOR_STREAM_BITS / 2 - 1) * clock->bit_length);
  stream->next_end += (fsk_time)clock->bit_length;
  return true;
}
