/*
 * Fits a track to the phasing in the history, from a rough sighting. Every step leaves the track at the first slot of
 * the phasing. First the envelope gives timing, clock and tuning, well enough for any sender. Then the phase of the
 * known bits is searched for the turn from bit to bit, and for the beat between the tones.
 */
#include "fixed.h"
#include "selcall.h"

/* The history reaches this far before the phasing. Dots there double the span that the clock is measured over. */
#define DOTS_SLOTS 9
/* The turns tried, 1.6 Hz apart. */
#define TURN_STEPS 64
#define TURN_STEP (1u << 26)
/* The clocks tried for the beat, either side of the envelope's, 0.025 % apart. */
#define BEAT_STEPS 16
#define BEAT_STEP (SLOT_TIME / 4000)
#define SHIFT_TURN_PER_TIME (FSK_SHIFT_HZ * FSK_STEP_PER_HZ / FSK_SAMPLE_TIME)

typedef struct {
  fsk_complex at[PHASING_SLOTS][SLOT_BITS];
  uint32_t word[PHASING_SLOTS];
} phasing_bits;

static uint32_t phasing_word(const selcall_track *track, const selcall_code *code, int32_t slot) {
  return code->word[code->phasing[slot]] ^ track->flip;
}

void selcall_fit_start(selcall_track *track, const selcall_sighting *sighting) {
  *track = (selcall_track){.flip = sighting->inverted ? (1 << SLOT_BITS) - 1 : 0, .offset_step = sighting->offset_step};
  track->edges.start = sighting->start, track->edges.length = sighting->slot_length;
}

static void follow_dots(selcall_track *track, const selcall_code *code, const fsk_history *history) {
  selcall_bits bits;
  selcall_measure(track, history, &bits);
  const uint16_t *dots = &code->word[SYMBOL_VALUES];
  selcall_levels levels[2] = {selcall_levels_of(&bits, dots[0]), selcall_levels_of(&bits, dots[1])};
  int32_t better = levels[1].signal > levels[0].signal;
  if (levels[better].signal > 2 * levels[!better].signal && levels[better].signal > track->signal / 2)
    selcall_follow_edges(track, history, dots[better], &levels[better]);
}

void selcall_fit_edges(selcall_track *track, const selcall_code *code, const fsk_history *history, bool with_dots) {
  if (with_dots) {
    selcall_track_skip(track, -DOTS_SLOTS);
    selcall_clock_reset(&track->edges, FSK_BIT_TIME / 4, SLOT_TIME / 400);
    /* The first fit is surest at the middle of the phasing, so an early start goes with a long slot. */
    track->edges.covariance = -(FSK_BIT_TIME / 4) * (SLOT_TIME / 400) * 3 / 4;
    for (int32_t slot = 0; slot < DOTS_SLOTS; slot++, selcall_track_skip(track, 1)) follow_dots(track, code, history);
  } else {
    selcall_clock_reset(&track->edges, FSK_BIT_TIME / 5, SLOT_TIME / 300);
  }
  for (int32_t slot = 0; slot < PHASING_SLOTS; slot++, selcall_track_skip(track, 1)) {
    selcall_bits bits;
    selcall_measure(track, history, &bits);
    selcall_levels levels = selcall_levels_of(&bits, phasing_word(track, code, slot));
    selcall_follow_levels(track, &levels);
    selcall_follow_edges(track, history, phasing_word(track, code, slot), &levels);
  }
  selcall_track_skip(track, -PHASING_SLOTS);
}

static void gather(selcall_track track, const selcall_code *code, const fsk_history *history, phasing_bits *phasing) {
  for (int32_t slot = 0; slot < PHASING_SLOTS; slot++, selcall_track_skip(&track, 1)) {
    selcall_bits bits;
    selcall_measure(&track, history, &bits);
    uint32_t word = phasing->word[slot] = phasing_word(&track, code, slot);
    for (int32_t bit = 0, uppers = 0; bit < SLOT_BITS; uppers += word_tone(word, bit++))
      phasing->at[slot][bit] = selcall_aligned(&track, bits.at[bit][word_tone(word, bit)], bit, word_tone(word, bit), uppers);
  }
}

static void sum_tones(const phasing_bits *phasing, int32_t slot, uint32_t turn, fsk_complex *sum) {
  sum[0] = sum[1] = (fsk_complex){0, 0};
  for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
    fsk_complex z = selcall_turned_back(phasing->at[slot][bit], (uint32_t)bit * turn);
    fsk_complex *tone = &sum[word_tone(phasing->word[slot], bit)];
    tone->re += z.re, tone->im += z.im;
  }
}

/* Each tone is summed by itself, so that the result does not depend on the beat, which is not known yet. */
static int64_t energy_at(const phasing_bits *phasing, uint32_t turn) {
  int64_t energy = 0;
  for (int32_t slot = 0; slot < PHASING_SLOTS; slot++) {
    fsk_complex sum[2];
    sum_tones(phasing, slot, turn, sum);
    energy += energy_of(sum[0]) + energy_of(sum[1]);
  }
  return energy;
}

/* Searches `reach` steps either side of `*turn`, and returns the energy at the best. */
static int64_t search_turn(const phasing_bits *phasing, uint32_t *turn, int32_t reach, uint32_t step) {
  int64_t best = -1;
  uint32_t trial = *turn - (uint32_t)reach * step;
  for (int32_t i = -reach; i <= reach; i++, trial += step) {
    int64_t energy = energy_at(phasing, trial);
    if (energy > best) best = energy, *turn = trial;
  }
  return best;
}

static void fit_beat(selcall_track *track, const phasing_bits *phasing) {
  fsk_complex beat[PHASING_SLOTS], best = {0, 0};
  for (int32_t slot = 0; slot < PHASING_SLOTS; slot++) {
    fsk_complex sum[2];
    sum_tones(phasing, slot, track->bit_turn, sum);
    beat[slot] = selcall_turned_back(sum[1], fixed_atan2(sum[0].im, sum[0].re));
  }
  for (int32_t longer = -BEAT_STEPS * BEAT_STEP; longer <= BEAT_STEPS * BEAT_STEP; longer += BEAT_STEP) {
    fsk_complex sum = {0, 0};
    for (int32_t slot = 0; slot < PHASING_SLOTS; slot++) {
      fsk_complex z = selcall_turned_back(beat[slot], (uint32_t)(-longer * (2 * slot + 1) / 2) * SHIFT_TURN_PER_TIME);
      sum.re += z.re, sum.im += z.im;
    }
    if (energy_of(sum) > energy_of(best)) best = sum, track->beat.length = track->edges.length + longer;
  }
  track->beat.start -= (fsk_time)((int32_t)fixed_atan2(best.im, best.re) / SHIFT_TURN_PER_TIME);
  selcall_clock_reset(&track->beat, FSK_BIT_TIME / 40, SLOT_TIME / 2500);
}

void selcall_fit_phase(selcall_track *track, const selcall_code *code, const fsk_history *history) {
  phasing_bits phasing;
  track->beat = track->edges;
  /* A sender that restarts its phase at every bit is as predictable as one that does not, but may turn by any amount. */
  uint32_t restarted_turn = 0;
  gather(*track, code, history, &phasing);
  int64_t restarted = search_turn(&phasing, &restarted_turn, TURN_STEPS / 4, 2 * TURN_STEP);

  uint32_t turn = (uint32_t)(track->offset_step / FSK_SAMPLE_TIME) * (uint32_t)(track->edges.length / SLOT_BITS);
  track->continuous = true;
  gather(*track, code, history, &phasing);
  if (search_turn(&phasing, &turn, 4, 2 * TURN_STEP) < restarted) {
    track->continuous = false, turn = restarted_turn;
    gather(*track, code, history, &phasing);
  }
  search_turn(&phasing, &turn, 4, TURN_STEP / 4);
  track->bit_turn = turn;
  fit_beat(track, &phasing);
}
