/*
 * Fits two steady sines to a stretch of hops. Each tone's frequency is the one at which its hops add up to most. The
 * edges are those within which the hops lie nearer to the fitted pair than to silence, which is the likeliest choice
 * in noise, and times keys alike at every level. Fit and edges depend on each other, so they are found in turn.
 */
#include "dtmf.h"

#define ROUNDS 2
#define FEWEST_HOPS 3

typedef struct {
  int32_t tone;
  /* How much further than the standard's tone it turns in a hop, and the hop at which its phase is `mean`'s. */
  int32_t turn;
  uint32_t origin;
  dtmf_phasor mean;
} sine;

static dtmf_phasor mean_over(const dtmf_ring *ring, const sine *s, uint32_t from, int32_t count) {
  dtmf_phasor sum = {0, 0};
  for (uint32_t at = from; at != from + (uint32_t)count; at++) {
    const dtmf_hop *hop = dtmf_hop_at(ring, at);
    dtmf_phasor p = dtmf_turned_back(hop->re[s->tone], hop->im[s->tone], (at - s->origin) * (uint32_t)s->turn);
    sum.re += p.re, sum.im += p.im;
  }
  return (dtmf_phasor){sum.re / count, sum.im / count};
}

/* Tries frequencies half a cycle apart over the span. */
static void search(const dtmf_ring *ring, dtmf_span span, sine *s) {
  int32_t step = INT32_MAX / span.count, best_turn = 0;
  int32_t reach = ring->turns_q16[s->tone] * SEARCH_ERROR_PERMILLE / 1000 / (step >> 16);
  int64_t best = -1;
  for (int32_t i = -reach; i <= reach; i++) {
    s->turn = i * step;
    int64_t power = dtmf_power(mean_over(ring, s, span.from, span.count));
    if (power > best) best = power, best_turn = s->turn;
  }
  s->turn = best_turn;
}

/* The turn of phase from the first half of the span to the second is what remains of the error. */
static void refine(const dtmf_ring *ring, dtmf_span span, sine *s) {
  int32_t half = span.count / 2, lag = span.count - half;
  dtmf_phasor early = mean_over(ring, s, span.from, half), late = mean_over(ring, s, span.from + (uint32_t)lag, half);
  int32_t rest = (int32_t)(fixed_atan2(late.im, late.re) - fixed_atan2(early.im, early.re)) / lag;
  s->turn = (int32_t)((uint32_t)s->turn + (uint32_t)rest);
  s->mean = mean_over(ring, s, span.from, span.count);
}

/* The stretch with the greatest sum of how far the hops' projections on the pair pass the threshold. */
static dtmf_span find_edges(const dtmf_ring *ring, dtmf_span bounds, const sine *pair) {
  int32_t scores[DTMF_RING_HOPS];
  for (int32_t i = 0; i < bounds.count; i++) scores[i] = -2 * EDGE_RATIO_Q8;
  for (const sine *s = pair; s < pair + 2; s++) {
    uint32_t phase = fixed_atan2(s->mean.im, s->mean.re) + (bounds.from - s->origin) * (uint32_t)s->turn;
    int32_t size = (int32_t)fixed_sqrt((uint64_t)dtmf_power(s->mean)) + 1;
    for (int32_t i = 0; i < bounds.count; i++, phase += (uint32_t)s->turn) {
      const dtmf_hop *hop = dtmf_hop_at(ring, bounds.from + (uint32_t)i);
      scores[i] += dtmf_turned_back(hop->re[s->tone], hop->im[s->tone], phase).re * 256 / size;
    }
  }
  dtmf_span found = {bounds.from, 0};
  for (int32_t i = 0, start = 0, sum = 0, best = 0; i < bounds.count; i++) {
    if (sum <= 0) start = i, sum = 0;
    sum += scores[i];
    if (sum > best) best = sum, found = (dtmf_span){bounds.from + (uint32_t)start, i + 1 - start};
  }
  return found;
}

static int32_t amplitude_of(dtmf_phasor p) { return (int32_t)fixed_sqrt(4 * (uint64_t)dtmf_power(p)); }

static dtmf_tone describe(const dtmf_ring *ring, dtmf_span span, const sine *s) {
  /* 15625 / 1024 is a million over 2^16. */
  return (dtmf_tone){
      (int32_t)((int64_t)s->turn * 15625 / 1024 / ring->turns_q16[s->tone]),
      amplitude_of(s->mean),
      amplitude_of(mean_over(ring, s, span.from - 1 - DTMF_FLANK_HOPS, DTMF_FLANK_HOPS)),
      amplitude_of(mean_over(ring, s, span.from + (uint32_t)span.count + 1, DTMF_FLANK_HOPS)),
  };
}

static int32_t rms_of(int64_t power) { return power > 0 ? (int32_t)fixed_sqrt((uint64_t)power) : 0; }

bool dtmf_measure(const dtmf_ring *ring, dtmf_span bounds, dtmf_span *span, dtmf_segment *segment) {
  sine pair[2] = {{segment->key / DTMF_GROUP, 0, span->from, {0, 0}},
                  {DTMF_GROUP + segment->key % DTMF_GROUP, 0, span->from, {0, 0}}};
  if (span->count < FEWEST_HOPS) return false;
  for (int32_t round = 0; round < ROUNDS; round++) {
    for (sine *s = pair; s < pair + 2; s++) {
      if (!round) search(ring, *span, s);
      refine(ring, *span, s);
    }
    *span = find_edges(ring, bounds, pair);
    if (span->count < FEWEST_HOPS + 2) return false;
  }
  /* The outermost hops are only partly filled. */
  dtmf_span inner = {span->from + 1, span->count - 2};
  int64_t band = 0, whole = 0;
  for (int32_t i = 0; i < inner.count; i++) {
    const dtmf_hop *hop = dtmf_hop_at(ring, inner.from + (uint32_t)i);
    band += hop->band_power, whole += hop->whole_power;
  }
  band /= inner.count, whole /= inner.count;
  for (sine *s = pair; s < pair + 2; s++) refine(ring, inner, s);
  int64_t tones = 2 * (dtmf_power(pair[0].mean) + dtmf_power(pair[1].mean));
  if (256 * tones < MIN_SEGMENT_SHARE_Q8 * band) return false;
  for (int32_t i = 0; i < 2; i++) segment->tones[i] = describe(ring, *span, &pair[i]);
  segment->residual_rms = rms_of(band - tones);
  segment->outside_rms = rms_of(whole - band);
  return fixed_min(segment->tones[0].amplitude, segment->tones[1].amplitude) >= MIN_AMPLITUDE;
}
