/*
 * The search for sync words. Three times a bit, the matched filter's output is correlated with the states of each sync
 * word, alone and with its preamble. The measure is the share of the energy that the correlation explains, so neither
 * level nor phase matters. A sync word alone must match more closely, being half as long; it is tried because a
 * squelch may cut the preamble off, and a site need send none between the words on a traffic channel.
 *
 * Complementing the bits turns every second state over. So one sum over the even states and one over the odd give
 * both SYNC and SYNT, as their sum and their difference.
 */
#include "ffsk.h"

#define PREAMBLE 0xaaaa
#define SYNC_STATES (FFSK_SYNC_BITS + 1)
#define WHOLE_STATES (2 * FFSK_SYNC_BITS + 1)

#define HOLD_POINTS (PEAK_HOLD_BITS * FFSK_POINTS_PER_BIT)
#define FOUND_WORDS 4

typedef struct {
  int32_t re[FFSK_BATCH], im[FFSK_BATCH];
} sums;

/* For each new point, adds up every `stride`th state from `first` to `last` bits before it, with the signs given. */
static void correlate(sums *restrict out, const ffsk_search *restrict search, int32_t count, uint64_t opposed,
                      int32_t first, int32_t last, int32_t stride) {
  for (int32_t i = 0; i < count; i++) out->re[i] = out->im[i] = 0;
  for (int32_t back = first; back <= last; back += stride) {
    const int32_t *re = &search->re[FFSK_SPAN - back * FFSK_POINTS_PER_BIT];
    const int32_t *im = &search->im[FFSK_SPAN - back * FFSK_POINTS_PER_BIT];
    if (opposed >> back & 1) {
      for (int32_t i = 0; i < count; i++) out->re[i] -= re[i], out->im[i] -= im[i];
    } else {
      for (int32_t i = 0; i < count; i++) out->re[i] += re[i], out->im[i] += im[i];
    }
  }
}

static void offer(ffsk_search *search, int64_t power, int64_t threshold, ffsk_sync sync) {
  sync.match_q8 = (int32_t)((power << 8) / threshold);
  if (search->hold && sync.match_q8 <= search->best.match_q8) return;
  search->best = sync;
  search->hold = HOLD_POINTS;
}

/* Takes in `count` points, a whole number of bits. Returns how many words it wrote. */
static int32_t search_batch(ffsk_search *search, const ffsk_audio *audio, int32_t count, int32_t *words,
                            int32_t capacity) {
  uint32_t step = audio->bit_time / FFSK_POINTS_PER_BIT;
  for (int32_t i = 0; i < count; i++) {
    ffsk_complex point = ffsk_filter(audio, search->next_time + (uint32_t)i * step);
    search->re[FFSK_SPAN + i] = point.re;
    search->im[FFSK_SPAN + i] = point.im;
    search->energy[FFSK_SPAN + i] = ffsk_power(point.re, point.im);
  }

  sums preamble, parts[FFSK_SYNC_FAMILIES][2];
  uint64_t preamble_opposed = ffsk_opposed_states(PREAMBLE, FFSK_SYNC_BITS) << FFSK_SYNC_BITS;
  correlate(&preamble, search, count, preamble_opposed, SYNC_STATES, WHOLE_STATES - 1, 1);
  for (int32_t family = 0; family < FFSK_SYNC_FAMILIES; family++)
    for (int32_t odd = 0; odd < 2; odd++)
      correlate(&parts[family][odd], search, count, search->opposed[family], odd, FFSK_SYNC_BITS, 2);

  int32_t written = 0;
  for (int32_t i = 0, lane = 0; i < count; i++, lane = lane + 1 == FFSK_POINTS_PER_BIT ? 0 : lane + 1) {
    const int64_t *energy = &search->energy[FFSK_SPAN + i];
    int64_t sync_energy = search->sync_energy[lane] + *energy, whole_energy = search->whole_energy[lane] + *energy;
    search->sync_energy[lane] = sync_energy - energy[-FFSK_SPAN / 2];
    search->whole_energy[lane] = whole_energy - energy[-FFSK_SPAN];
    int64_t sync_threshold = (sync_energy * (SYNC_STATES * SYNC_THRESHOLD_SHARE_Q8) >> 8) + 1;
    int64_t whole_threshold = (whole_energy * (WHOLE_STATES * PREAMBLE_THRESHOLD_SHARE_Q8) >> 8) + 1;

    uint32_t time = search->next_time + (uint32_t)i * step;
    for (int32_t index = 0; index < 2 * FFSK_SYNC_FAMILIES; index++) {
      const sums *part = parts[index >> 1];
      int32_t re = index & 1 ? part[0].re[i] - part[1].re[i] : part[0].re[i] + part[1].re[i];
      int32_t im = index & 1 ? part[0].im[i] - part[1].im[i] : part[0].im[i] + part[1].im[i];
      int64_t power = ffsk_power(re, im);
      /* A preamble cannot vouch for a sync word that is not there. */
      if (PREAMBLE_RELIEF * power <= sync_threshold) continue;
      if (power > sync_threshold) {
        /* Judged apart, a preamble is still seen where a wrong clock turns its phase away from the sync word's. */
        int64_t preamble_threshold = (whole_energy - sync_energy) * (FFSK_SYNC_BITS * PREAMBLE_THRESHOLD_SHARE_Q8) >> 8;
        bool led = ffsk_power(preamble.re[i], preamble.im[i]) > preamble_threshold;
        offer(search, power, sync_threshold, (ffsk_sync){time, 0, index, led});
      }
      int32_t sign = search->opposed[index >> 1] >> FFSK_SYNC_BITS & 1 ? -1 : 1;
      power = ffsk_power(re + sign * preamble.re[i], im + sign * preamble.im[i]);
      if (power > whole_threshold) offer(search, power, whole_threshold, (ffsk_sync){time, 0, index, true});
    }

    if (search->hold && !--search->hold && written + FOUND_WORDS <= capacity) {
      words[written++] = ffsk_age(audio, search->best.time);
      words[written++] = search->best.match_q8;
      words[written++] = search->best.sync_index;
      words[written++] = search->best.preamble;
    }
  }

  for (int32_t i = 0; i < FFSK_SPAN; i++) search->re[i] = search->re[count + i];
  for (int32_t i = 0; i < FFSK_SPAN; i++) search->im[i] = search->im[count + i];
  for (int32_t i = 0; i < FFSK_SPAN; i++) search->energy[i] = search->energy[count + i];
  search->next_time += (uint32_t)count * step;
  return written;
}

int32_t ffsk_search_syncs(ffsk_search *search, const ffsk_audio *audio, int32_t *words, int32_t capacity) {
  int32_t written = 0;
  for (;;) {
    int32_t bits = 0;
    while (bits < FFSK_BATCH / FFSK_POINTS_PER_BIT &&
           ffsk_has_come(audio, search->next_time + (uint32_t)(bits + 1) * audio->bit_time))
      bits++;
    if (!bits) return written;
    written += search_batch(search, audio, bits * FFSK_POINTS_PER_BIT, words + written, capacity - written);
  }
}
