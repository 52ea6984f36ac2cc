/*
 * The search for sync words. Three times a bit, the matched filter's output is correlated with the states of each sync
 * word, alone and with its preamble. The measure is the share of the energy that the correlation explains, so neither
 * level nor phase matters. A sync word alone must match more closely, being half as long; it is tried because a
 * squelch may cut the preamble off, and a site need send none between the words on a traffic channel.
 *
 * Complementing the bits turns every second state over. So one sum over the even states and one over the odd give
 * both SYNC and SYNT, as their sum and their difference. In the same way, one sum over the states in which the two
 * families agree and one over the rest give both families. So each state is added up once for all four sync words.
 */
#include "ffsk.h"

#define SYNC_STATES (FFSK_SYNC_BITS + 1)
#define WHOLE_STATES (2 * FFSK_SYNC_BITS + 1)

#define HOLD_POINTS (PEAK_HOLD_BITS * FFSK_POINTS_PER_BIT)
#define FOUND_WORDS 4

/* For each new point, the sums of the sync word's states: by even and odd, and by whether the families differ. */
typedef struct {
  int32_t re[2][2][FFSK_BATCH], im[2][2][FFSK_BATCH];
} sums;

/* The signs are the first family's. */
static void correlate(sums *restrict out, const ffsk_search *restrict search, int32_t count) {
  uint32_t opposed = search->opposed[0], differing = opposed ^ search->opposed[1];
  *out = (sums){0};
  for (int32_t back = 0; back < SYNC_STATES; back++) {
    int32_t *to_re = out->re[back & 1][differing >> back & 1], *to_im = out->im[back & 1][differing >> back & 1];
    const int32_t *re = &search->re[FFSK_SPAN - back * FFSK_POINTS_PER_BIT];
    const int32_t *im = &search->im[FFSK_SPAN - back * FFSK_POINTS_PER_BIT];
    if (opposed >> back & 1) {
      for (int32_t i = 0; i < count; i++) to_re[i] -= re[i], to_im[i] -= im[i];
    } else {
      for (int32_t i = 0; i < count; i++) to_re[i] += re[i], to_im[i] += im[i];
    }
  }
}

/* One sync word's correlation at a point, from the four sums. */
FIXED_INLINE int32_t combine(const int32_t parts[2][2][FFSK_BATCH], int32_t point, int32_t sync_index) {
  int32_t family = sync_index >> 1 ? -1 : 1, complement = sync_index & 1 ? -1 : 1;
  int32_t even = parts[0][0][point] + family * parts[0][1][point];
  int32_t odd = parts[1][0][point] + family * parts[1][1][point];
  return even + complement * odd;
}

FIXED_INLINE int64_t sync_power(const sums *parts, int32_t point, int32_t sync_index) {
  return ffsk_power(combine(parts->re, point, sync_index), combine(parts->im, point, sync_index));
}

/* Few points come near enough to a sync word to need this. */
static ffsk_complex correlate_preamble(const ffsk_search *search, int32_t point) {
  ffsk_complex sum = {0, 0};
  for (int32_t back = 1; back <= FFSK_SYNC_BITS; back++) {
    int32_t at = FFSK_SPAN + point - (FFSK_SYNC_BITS + back) * FFSK_POINTS_PER_BIT;
    /* In reversals every second bit is a 0, and turns the state over. */
    int32_t sign = (back + 1) & 2 ? -1 : 1;
    sum.re += sign * search->re[at], sum.im += sign * search->im[at];
  }
  return sum;
}

/* A correlation over n states has at most n times their energy. The result is never 0. */
FIXED_INLINE int64_t threshold_of(int64_t energy, int32_t states_by_share_q8) {
  return (energy * states_by_share_q8 >> 8) + 1;
}

static void offer(ffsk_search *search, int64_t power, int64_t threshold, ffsk_sync sync) {
  sync.match_q8 = (int32_t)((power << 8) / threshold);
  if (search->hold && sync.match_q8 <= search->best.match_q8) return;
  search->best = sync;
  search->hold = HOLD_POINTS;
}

/* Offers each sync word that passes a threshold at this point, alone or with its preamble. */
static void judge_point(ffsk_search *search, const sums *parts, int32_t point, uint32_t time, int64_t sync_energy,
                        int64_t whole_energy) {
  int64_t sync_threshold = threshold_of(sync_energy, SYNC_STATES * SYNC_THRESHOLD_SHARE_Q8);
  int64_t whole_threshold = threshold_of(whole_energy, WHOLE_STATES * PREAMBLE_THRESHOLD_SHARE_Q8);
  ffsk_complex preamble = correlate_preamble(search, point);
  for (int32_t index = 0; index < 2 * FFSK_SYNC_FAMILIES; index++) {
    int32_t re = combine(parts->re, point, index), im = combine(parts->im, point, index);
    int64_t power = ffsk_power(re, im);
    /* A preamble cannot vouch for a sync word that is not there. */
    if (PREAMBLE_RELIEF * power <= sync_threshold) continue;
    if (power > sync_threshold) {
      /* Judged apart, a preamble is still seen where a wrong clock turns its phase away from the sync word's. */
      int64_t threshold = threshold_of(whole_energy - sync_energy, FFSK_SYNC_BITS * PREAMBLE_THRESHOLD_SHARE_Q8);
      bool led = ffsk_power(preamble.re, preamble.im) >= threshold;
      offer(search, power, sync_threshold, (ffsk_sync){time, 0, index, led});
    }
    int32_t sign = search->opposed[index >> 1] >> FFSK_SYNC_BITS & 1 ? -1 : 1;
    power = ffsk_power(re + sign * preamble.re, im + sign * preamble.im);
    if (power > whole_threshold) offer(search, power, whole_threshold, (ffsk_sync){time, 0, index, true});
  }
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

  sums parts;
  correlate(&parts, search, count);

  int32_t written = 0;
  for (int32_t i = 0, lane = 0; i < count; i++, lane = lane + 1 == FFSK_POINTS_PER_BIT ? 0 : lane + 1) {
    const int64_t *energy = &search->energy[FFSK_SPAN + i];
    int64_t sync_energy = search->sync_energy[lane] + *energy, whole_energy = search->whole_energy[lane] + *energy;
    search->sync_energy[lane] = sync_energy - energy[-FFSK_SPAN / 2];
    search->whole_energy[lane] = whole_energy - energy[-FFSK_SPAN];

    int64_t near = threshold_of(sync_energy, SYNC_STATES * SYNC_THRESHOLD_SHARE_Q8) / PREAMBLE_RELIEF;
    if (sync_power(&parts, i, 0) > near || sync_power(&parts, i, 1) > near || sync_power(&parts, i, 2) > near ||
        sync_power(&parts, i, 3) > near)
      judge_point(search, &parts, i, search->next_time + (uint32_t)i * step, sync_energy, whole_energy);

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
