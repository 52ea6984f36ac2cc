/* What the parts of the DTMF kernel share. dtmf.c tells how it works. */
#ifndef SELBOX_DTMF_H
#define SELBOX_DTMF_H

#include "../fixed.h"
#include "../kernel.h"
#include "dtmf-tuning.h"

#define DTMF_TONES 8
#define DTMF_GROUP 4
#define DTMF_HOP_SAMPLES 32
#define DTMF_RING_HOPS 64
/* The audio beside a segment is measured over this many hops, one hop away from it. */
#define DTMF_FLANK_HOPS 4

/* Half a tone's amplitude, and its phase. */
typedef struct {
  int32_t re, im;
} dtmf_phasor;

typedef struct {
  int16_t re[DTMF_TONES], im[DTMF_TONES];
  /* The mean square within the keypad's band, and of all the audio. */
  uint32_t band_power, whole_power;
} dtmf_hop;

/* Hops are counted from the first, and the count wraps. */
typedef struct {
  dtmf_hop hops[DTMF_RING_HOPS];
  uint32_t end;
  /* How far each tone turns in a hop, in Q16 turns. */
  int32_t turns_q16[DTMF_TONES];
} dtmf_ring;

typedef struct {
  /* The error is a share of the tone's frequency. */
  int32_t error_ppm, amplitude, amplitude_before, amplitude_after;
} dtmf_tone;

/* A stretch in which one row and one column sound. Its words are those that `process` gives. */
typedef struct {
  int32_t key, age_samples, samples;
  dtmf_tone tones[2];
  /* The band less the two tones, and all that lies outside it, each with the quietest that it has lately been. */
  int32_t residual_rms, quietest_rms, outside_rms, quietest_outside_rms;
} dtmf_segment;

typedef struct {
  uint32_t from;
  int32_t count;
} dtmf_span;

FIXED_INLINE const dtmf_hop *dtmf_hop_at(const dtmf_ring *ring, uint32_t at) {
  return &ring->hops[at % DTMF_RING_HOPS];
}

FIXED_INLINE dtmf_phasor dtmf_turned_back(int32_t re, int32_t im, uint32_t phase) {
  int32_t cosine = fixed_cos(phase), sine = fixed_sin(phase);
  return (dtmf_phasor){(re * cosine + im * sine + (1 << 14)) >> 15, (im * cosine - re * sine + (1 << 14)) >> 15};
}

FIXED_INLINE int64_t dtmf_power(dtmf_phasor p) { return (int64_t)p.re * p.re + (int64_t)p.im * p.im; }

/*
 * Moves `span` from a guess to the edges of `segment->key`, which lie within `bounds`, and measures the two tones and
 * what sounds with them. False if they are not worth reporting.
 */
bool dtmf_measure(const dtmf_ring *ring, dtmf_span bounds, dtmf_span *span, dtmf_segment *segment);

#endif
