/*
 * Fits a track to the phasing in the history, from a rough detection. Every step leaves the track at the first slot of
 * its span. First the envelope gives timing, clock and tuning, well enough for any sender. Then the phase of the
 * known bits is searched for the turn from bit to bit, and for the beat between the tones.
 */
#include "../fixed.h"
#include "selcall.h"

/* The turns tried are 3.1 Hz apart, and then 0.4 Hz. */
#define COARSE_TURNS 32
#define COARSE_TURN (1u << 27)
#define FINE_TURN (COARSE_TURN / 8)
/* The clocks tried for the beat, either side of the envelope's, 0.025 % apart. */
#define BEAT_STEPS 16
#define BEAT_STEP (SLOT_TIME / 4000)
#define ALL_BITS ((1 << SLOT_BITS) - 1)
#define SHIFT_TURN_PER_TIME (FSK_SHIFT_HZ * FSK_STEP_PER_HZ / FSK_SAMPLE_TIME)

typedef struct {
  fsk_complex at[PHASING_SLOTS][SLOT_BITS];
  uint32_t word[PHASING_SLOTS];
  int32_t slots;
} phasing_bits;

/* How much more a tone holds during the phasing's upper bits than during its lower ones, in the mean. */
static int32_t keying_of(const selcall_track *track, const selcall_code *code, const fsk_history *history,
                         int32_t step) {
  int32_t sum[2] = {0, 0}, count[2] = {0, 0};
  for (int32_t bit = 0; bit < PHASING_BITS; bit++) {
    int32_t tone = word_tone(phasing_word(track, code, bit / SLOT_BITS), bit % SLOT_BITS);
    sum[tone] += fsk_tone_size(history, track->edges.start + (fsk_time)(track->edges.length * bit / SLOT_BITS), step);
    count[tone]++;
  }
  return sum[1] / fixed_max(count[1], 1) - sum[0] / fixed_max(count[0], 1);
}

/*
 * A call that is a whole shift off tune has one tone where its other should be, and so passes for a call on the
 * opposite sideband that has lost a tone. Then the true partner of that tone lies on its far side.
 */
static void resolve_image(selcall_track *track, const selcall_code *code, const fsk_history *history) {
  int32_t upper = keying_of(track, code, history, track->offset_step + FSK_DEVIATION_STEP);
  int32_t lower = -keying_of(track, code, history, track->offset_step - FSK_DEVIATION_STEP);
  int32_t side = upper > lower ? 1 : -1, strong = fixed_max(upper, lower), weak = fixed_min(upper, lower);
  if (IMAGE_KEYING_RATIO * weak > strong) return;
  int32_t beyond = -side * keying_of(track, code, history, track->offset_step + side * 3 * FSK_DEVIATION_STEP);
  if (beyond < IMAGE_KEYING_RATIO * weak || MAX_IMAGE_IMBALANCE_RATIO * beyond < strong) return;
  track->offset_step += side * 2 * FSK_DEVIATION_STEP;
  track->flip ^= ALL_BITS;
}

void selcall_fit_start(selcall_track *track, const selcall_detection *detection, const selcall_code *code,
                       const fsk_history *history) {
  *track = (selcall_track){.flip = detection->inverted ? ALL_BITS : 0, .offset_step = detection->offset_step};
  track->edges.start = detection->start, track->edges.length = detection->slot_length;
  resolve_image(track, code, history);
}

void selcall_fit_edges(selcall_track *track, const selcall_code *code, selcall_span span, const fsk_history *history) {
  selcall_clock_reset(&track->edges, DETECTED_EDGES_ERRORS);
  track->tuning_slots = fixed_min(track->tuning_slots, FIT_TUNING_SLOTS);
  for (int32_t slot = span.first; slot < span.first + span.count; slot++, selcall_track_skip(track, 1)) {
    selcall_bits bits;
    selcall_measure(track, history, &bits);
    selcall_levels levels = selcall_levels_of(&bits, phasing_word(track, code, slot));
    selcall_follow_levels(track, &levels);
    selcall_follow_tuning(track, history, phasing_word(track, code, slot), &levels);
    selcall_follow_edges(track, history, phasing_word(track, code, slot), &levels);
  }
  selcall_track_skip(track, -span.count);
}

static void gather(selcall_track track, const selcall_code *code, selcall_span span, const fsk_history *history,
                   phasing_bits *phasing) {
  phasing->slots = span.count;
  for (int32_t slot = 0; slot < span.count; slot++, selcall_track_skip(&track, 1)) {
    selcall_bits bits;
    selcall_measure(&track, history, &bits);
    if (track.echo.cancelled) selcall_cancel_echo(&track, history, &bits);
    uint32_t word = phasing->word[slot] = phasing_word(&track, code, span.first + slot);
    for (int32_t bit = 0, uppers = 0; bit < SLOT_BITS; bit++) {
      int32_t tone = word_tone(word, bit);
      phasing->at[slot][bit] = selcall_aligned(&track, bits.at[bit][tone], bit, tone, uppers);
      uppers += tone;
    }
  }
}

static void sum_tones(const phasing_bits *phasing, int32_t slot, uint32_t turn, fsk_complex *sum) {
  sum[0] = sum[1] = (fsk_complex){0, 0};
  for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
    fsk_complex z = fsk_turned_back(phasing->at[slot][bit], (uint32_t)bit * turn);
    fsk_complex *tone = &sum[word_tone(phasing->word[slot], bit)];
    tone->re += z.re, tone->im += z.im;
  }
}

/* Each tone is summed by itself, so that the result does not depend on the beat, which is not known yet. */
static int64_t energy_at(const phasing_bits *phasing, uint32_t turn) {
  int64_t energy = 0;
  for (int32_t slot = 0; slot < phasing->slots; slot++) {
    fsk_complex sum[2];
    sum_tones(phasing, slot, turn, sum);
    energy += fsk_energy(sum[0]) + fsk_energy(sum[1]);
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
  for (int32_t slot = 0; slot < phasing->slots; slot++) {
    fsk_complex sum[2];
    sum_tones(phasing, slot, track->bit_turn, sum);
    beat[slot] = fsk_turned_back(sum[1], fixed_atan2(sum[0].im, sum[0].re));
  }
  for (int32_t longer = -BEAT_STEPS * BEAT_STEP; longer <= BEAT_STEPS * BEAT_STEP; longer += BEAT_STEP) {
    fsk_complex sum = {0, 0};
    for (int32_t slot = 0; slot < phasing->slots; slot++) {
      fsk_complex z = fsk_turned_back(beat[slot], (uint32_t)(-longer * (2 * slot + 1) / 2) * SHIFT_TURN_PER_TIME);
      sum.re += z.re, sum.im += z.im;
    }
    if (fsk_energy(sum) > fsk_energy(best)) best = sum, track->beat.length = track->edges.length + longer;
  }
  track->beat.start -= (fsk_time)((int32_t)fixed_atan2(best.im, best.re) / SHIFT_TURN_PER_TIME);
  selcall_clock_reset(&track->beat, FITTED_BEAT_ERRORS);
}

void selcall_fit_phase(selcall_track *track, const selcall_code *code, selcall_span span, const fsk_history *history) {
  phasing_bits phasing;
  track->beat = track->edges;
  /* A phase that restarts at every bit is as predictable as one that runs on, but may turn by any amount. */
  uint32_t restarted_turn = 0;
  gather(*track, code, span, history, &phasing);
  int64_t restarted = search_turn(&phasing, &restarted_turn, COARSE_TURNS / 2, COARSE_TURN);

  uint32_t turn = (uint32_t)(track->offset_step / FSK_SAMPLE_TIME) * (uint32_t)(track->edges.length / SLOT_BITS);
  track->continuous = true;
  gather(*track, code, span, history, &phasing);
  if (search_turn(&phasing, &turn, 4, COARSE_TURN) < restarted) {
    track->continuous = false, turn = restarted_turn;
    gather(*track, code, span, history, &phasing);
  }
  search_turn(&phasing, &turn, 4, FINE_TURN);
  track->bit_turn = turn;
  track->tuning_slots = fixed_min(track->tuning_slots, FIT_TUNING_SLOTS);
  fit_beat(track, &phasing);
}
