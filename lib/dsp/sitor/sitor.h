/*
 * What SITOR adds to the FSK engine: it has no preamble, so tuning and timing must come from the signal itself.
 *
 *   fsk_bank    -+-> sitor_clock   tuning, bit rate and bit timing of a stream --> sitor_stream  its soft bits (mode B)
 *                +-> sitor_bursts  where a call block or a control signal lies --> sitor_read    its soft bits (mode A)
 *
 * Both kinds are then read from fsk_history, at exact timing and tuning.
 */
#ifndef SELBOX_SITOR_H
#define SELBOX_SITOR_H

#include "../fsk/fsk.h"
#include "sitor-tuning.h"

#define SITOR_SIGNAL_BITS 7
#define SITOR_BLOCK_BITS 21
/* A soft bit is the log-likelihood ratio of the upper tone, in nats, Q3, up to 12 nats. */
#define LLR_Q3_PER_NAT 8
#define MAX_SOFT_BIT 96

/* ---- Bits, and what a run of them tells about the signal (sitor-gauge.c) ---- */

typedef struct {
  /* The lower and upper tone, with the phases that they had in the middle of the bit. */
  fsk_complex tone[2];
  /* The size of all else that the baseband held, beside the stronger tone. */
  int32_t rest;
} sitor_bit;

/* `step` is the tuning. */
sitor_bit sitor_bit_at(const fsk_history *history, fsk_time end, int32_t step);

/* Phase turns from one bit to the next, added up by size. */
typedef struct {
  int32_t re, im, size;
} sitor_turns;

/* Starts zeroed. */
typedef struct {
  int32_t count, weaker_sum, rest_sum;
  int64_t signal_energy, noise_energy;
  /* Within one tone, less the turn of its deviation; and from tone 0 to 1, and from 1 to 0. */
  sitor_turns steady, change[2];
  int32_t last_tone;
  uint32_t last_phase;
  int32_t last_size;
} sitor_gauge;

void sitor_gauge_add(sitor_gauge *gauge, const sitor_bit *bit);

/* Takes the sums of `part` out of `gauge`, and leaves `part` with none. */
void sitor_gauge_take(sitor_gauge *gauge, sitor_gauge *part);

/* Shrinks a bit that came with much more noise than the others, as under a static crash. */
sitor_bit sitor_discounted(const sitor_gauge *gauge, sitor_bit bit);

/* Turns a difference of energy between the two readings of a bit into a soft bit. */
int32_t sitor_soften(const sitor_gauge *gauge, int64_t difference);

/* In 3000 Hz, in tenths of a decibel. */
int32_t sitor_snr(const sitor_gauge *gauge);

/* The tuning, made exact by the phase where the sender keeps it. */
int32_t sitor_exact_step(const sitor_gauge *gauge, int32_t step);

/* Multiplies by a factor in Q15. */
static inline fsk_complex sitor_turned(fsk_complex z, fsk_complex by) {
  return (fsk_complex){(int32_t)(((int64_t)z.re * by.re - (int64_t)z.im * by.im) >> 15),
                       (int32_t)(((int64_t)z.re * by.im + (int64_t)z.im * by.re) >> 15)};
}

/* ---- The clock of a stream (sitor-clock.c) ---- */

#define SITOR_GROUP_BITS 4
#define SITOR_CLOCK_GROUPS (2 * SITOR_CLOCK_REACH + 1)
#define SITOR_CLOCK_RATES 35

typedef struct {
  int16_t sum[FSK_TUNINGS], power[FSK_TUNINGS], line_re[FSK_TUNINGS], line_im[FSK_TUNINGS];
} sitor_group;

typedef struct {
  /* The result: a bit ends at `bit_end`, near the middle of the window. */
  fsk_time bit_end;
  int32_t bit_length, step;
  int32_t keyed_groups; /* 0 while the window holds only noise */

  sitor_group groups[SITOR_CLOCK_GROUPS];
  int32_t newest, readings, rate_powers[SITOR_CLOCK_RATES];
} sitor_clock;

/* Takes the bank's reading at `now`. True when there is a new result. */
bool sitor_clock_push(sitor_clock *clock, const fsk_bank *bank, fsk_time now);

/* ---- The soft bits of a stream (sitor-stream.c) ---- */

typedef struct {
  sitor_bit bits[SITOR_STREAM_BITS];
  int32_t oldest, until_gauged, step;
  fsk_time next_end;
  /* Of the bits in the ring as they were at the last gauging, of all that it has held, and of those gone since. */
  sitor_gauge gauge, entered, gone;
  int32_t held_bits, fresh_bits, idle_bits;
  /* How the phase turns from tone to tone, in Q15 and shortened by its scatter; and the gain that this gives. */
  fsk_complex turn[2][2];
  int32_t gain_q8;
} sitor_stream;

/* Moves the bit timing to a new result of the clock. */
void sitor_stream_steer(sitor_stream *stream, const sitor_clock *clock);

/* Gives the next soft bit and its end, or false if the clock's result does not reach that far. With no keying, the
 * soft bits are 0, and after a while there are none. */
bool sitor_stream_next(sitor_stream *stream, const sitor_clock *clock, const fsk_history *history, int32_t *soft,
                       fsk_time *end);

/* ---- Bursts (sitor-bursts.c) ---- */

#define SITOR_BURST_READINGS 256

typedef struct {
  fsk_time end;
  int32_t step;
} sitor_place;

typedef struct {
  sitor_place place;
  int32_t match;
  bool inverted;
} sitor_candidate;

typedef struct {
  uint16_t tones[SITOR_BURST_READINGS][FSK_TONES];
  sitor_candidate best;
} sitor_bursts;

/* Takes the bank's reading at `now`. True when `found` is what may have been the first block of a call. */
bool sitor_bursts_push(sitor_bursts *bursts, const fsk_bank *bank, fsk_time now, sitor_candidate *found);

/* The best place for a known signal that ended between two times, both within the last half second. */
sitor_place sitor_seek(const sitor_bursts *bursts, fsk_time earliest, fsk_time latest, int32_t signal);

typedef struct {
  sitor_place place;
  sitor_gauge gauge;
  /* The burst's energy over that of the quieter stretch before or after it, in Q4. */
  int32_t prominence_q4;
  int32_t soft[SITOR_BLOCK_BITS];
} sitor_burst;

/* Reads up to a block of bits, at the best place near the one given. Bits set in `known` are taken from `pattern`. */
void sitor_read(sitor_burst *burst, const fsk_history *history, sitor_place near, int32_t count, int32_t known,
                int32_t pattern);

/* `sitor_read` may move the end by this much. */
#define SITOR_READ_REACH (7 * FSK_SAMPLE_TIME / 2)

#endif
