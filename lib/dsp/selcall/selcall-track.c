/*
 * Follows one signal from slot to slot: its levels, tuning, timing and phase. Each estimate learns from the word that
 * the slot is known or thought to hold, and only as far as that slot's SNR warrants, so all of them coast through
 * a fade. A wrong word is nearly always close to the right one, and does little harm.
 */
#include "../fixed.h"
#include "selcall.h"

#define SQUARED(x) ((x) * (x))

/* About the energy of rounding, so that silence divides nothing by zero. */
#define MIN_NOISE 16
/* A bit of one tone shows in the other's correlator by this much, Q10: sinc(1.7), turned by 1.7 half turns. */
#define LEAK_RE -93
#define LEAK_IM 128

/* The time in which the tones move a radian apart. */
#define RADIAN_TIME 3068

/* The phase of a, less that of b. */
static int32_t phase_between(fsk_complex a, fsk_complex b) {
  return (int32_t)(fixed_atan2(a.im, a.re) - fixed_atan2(b.im, b.re));
}

static uint32_t turn_in(int32_t step, int32_t time) { return (uint32_t)(step / FSK_SAMPLE_TIME) * (uint32_t)time; }

static int32_t tone_step(const selcall_track *track, int32_t tone) {
  return track->offset_step + (tone ? FSK_DEVIATION_STEP : -FSK_DEVIATION_STEP);
}

static fsk_time bit_start(const selcall_clock *clock, int32_t bit) {
  return clock->start + (fsk_time)(clock->length * bit / SLOT_BITS);
}

/* A ratio of energies in Q8, kept within what the loops can use. */
static int32_t ratio_q8(int64_t signal, int64_t noise, int32_t most) {
  return signal >= noise * most ? most * 256 : fixed_max((int32_t)(signal * 256 / noise), 16);
}

void selcall_clock_reset(selcall_clock *clock, int32_t start_error, int32_t length_error) {
  clock->start_variance = SQUARED(start_error), clock->covariance = 0, clock->length_variance = SQUARED(length_error);
}

static void correct_clock(selcall_clock *clock, int32_t lateness, int32_t variance) {
  int32_t total = clock->start_variance + variance;
  int64_t start_gain = (int64_t)clock->start_variance * 65536 / total;
  int64_t length_gain = (int64_t)clock->covariance * 65536 / total;
  clock->start += (fsk_time)(lateness * start_gain / 65536);
  clock->length += (int32_t)(lateness * length_gain / 65536);
  clock->length = fixed_clamp(clock->length, SLOT_TIME - MAX_LENGTH_ERROR, SLOT_TIME + MAX_LENGTH_ERROR);
  clock->length_variance -= (int32_t)(clock->covariance * length_gain / 65536);
  clock->covariance -= (int32_t)(clock->covariance * start_gain / 65536);
  clock->start_variance -= (int32_t)(clock->start_variance * start_gain / 65536);
}

static void step_clock(selcall_clock *clock, int32_t slots, int32_t wander) {
  clock->start += (fsk_time)(slots * clock->length);
  if (slots != 1) return;
  clock->start_variance += 2 * clock->covariance + clock->length_variance + SQUARED(wander);
  clock->covariance += clock->length_variance;
  clock->length_variance += SQUARED(LENGTH_WANDER);
  if (clock->start_variance > SQUARED(FSK_BIT_TIME / 2)) selcall_clock_reset(clock, FADED_CLOCK_ERRORS);
}

void selcall_track_skip(selcall_track *track, int32_t slots) {
  step_clock(&track->edges, slots, STEADY_WANDER);
  step_clock(&track->beat, slots, track->model_llr[WORD_FLAT] == 0 ? STEADY_WANDER : FADING_WANDER);
}

void selcall_track_slip(selcall_track *track, int32_t late) {
  track->edges.start += (fsk_time)late, track->beat.start = track->edges.start;
  selcall_clock_reset(&track->edges, SLIPPED_EDGES_ERRORS);
  selcall_clock_reset(&track->beat, SLIPPED_BEAT_ERRORS);
  for (int32_t model = 0; model < MODELS; model++) track->model_llr[model] = model < WORD_FLAT ? 0 : MIN_MODEL_LLR_Q8;
}

fsk_complex selcall_correlate(const selcall_track *track, const fsk_history *history, int32_t bit, int32_t tone) {
  return fsk_correlate(history, bit_start(&track->edges, bit), track->edges.length / SLOT_BITS, tone_step(track, tone));
}

void selcall_measure(const selcall_track *track, const fsk_history *history, selcall_bits *bits) {
  for (int32_t bit = 0; bit < SLOT_BITS; bit++)
    for (int32_t tone = 0; tone < 2; tone++) bits->at[bit][tone] = selcall_correlate(track, history, bit, tone);
}

selcall_levels selcall_levels_of(const selcall_bits *bits, uint32_t word) {
  int64_t sent[2] = {0, 0}, left = 0;
  int32_t count[2] = {0, 0};
  for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
    int32_t tone = word_tone(word, bit), leak_im = tone ? LEAK_IM : -LEAK_IM;
    fsk_complex own = bits->at[bit][tone], other = bits->at[bit][!tone];
    other.re -= (own.re * LEAK_RE - own.im * leak_im) / 1024;
    other.im -= (own.im * LEAK_RE + own.re * leak_im) / 1024;
    sent[tone] += fsk_energy(own), count[tone]++, left += fsk_energy(other);
  }
  selcall_levels levels = {(sent[0] + sent[1]) / SLOT_BITS, {0, 0}, left / SLOT_BITS + MIN_NOISE};
  for (int32_t tone = 0; tone < 2; tone++) levels.tone_signal[tone] = sent[tone] / fixed_max(count[tone], 1);
  return levels;
}

fsk_complex selcall_aligned(const selcall_track *track, fsk_complex z, int32_t bit, int32_t tone, int32_t uppers) {
  int32_t late = (int32_t)(bit_start(&track->edges, bit) - bit_start(&track->beat, bit));
  int32_t time_on_upper = tone ? late : -late;
  if (track->continuous) time_on_upper += (2 * uppers - bit) * track->beat.length / SLOT_BITS;
  return fsk_turned_back(z, (uint32_t)bit * track->bit_turn + turn_in(FSK_DEVIATION_STEP, time_on_upper));
}

bool selcall_is_coherent(const selcall_track *track) {
  return track->model_llr[BITS_STEADY] < 0 && track->model_llr[BITS_FADING] < 0;
}

void selcall_follow_levels(selcall_track *track, const selcall_levels *levels) {
  int64_t limit = MAX_NOISE_RISE_RATIO * track->noise;
  int64_t noise = track->level_slots > 2 && levels->noise > limit ? limit : levels->noise;
  track->level_slots = fixed_min(track->level_slots + 1, LEVEL_SLOTS);
  track->noise += (noise - track->noise) / track->level_slots;
  track->signal += (levels->signal - track->noise - track->signal) / track->level_slots;
  for (int32_t tone = 0; tone < 2; tone++)
    track->recent_signal[tone] += (levels->tone_signal[tone] - track->noise - track->recent_signal[tone]) / 2;
}

static int64_t noise_of(const selcall_track *track, const selcall_levels *levels) {
  return levels->noise > CRASH_NOISE_RATIO * track->noise ? levels->noise : track->noise;
}

/* Regular jumps of phase pull the envelope's timing aside, which would bias the tuning. The beat is not misled. */
static const selcall_clock *clock_for_tuning(const selcall_track *track) {
  bool near = fixed_abs((int32_t)(track->beat.start - track->edges.start)) < FSK_BIT_TIME / 4;
  bool steady = selcall_is_coherent(track) && track->model_llr[WORD_FLAT] == 0;
  return !track->continuous && steady && near ? &track->beat : &track->edges;
}

/* Tuning shows as the turn from the first half of a bit to the second. */
void selcall_follow_tuning(selcall_track *track, const fsk_history *history, uint32_t word,
                           const selcall_levels *levels) {
  int64_t noise = noise_of(track, levels), signal = levels->signal - noise, turn = 0;
  if (signal < noise / MAX_LEARNING_NOISE_RATIO) return;
  track->tuning_slots = fixed_min(track->tuning_slots + 1, TUNING_SLOTS);
  const selcall_clock *clock = clock_for_tuning(track);
  for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
    int32_t step = tone_step(track, word_tone(word, bit)), half = FSK_BIT_TIME / 2;
    fsk_time start = bit_start(clock, bit);
    fsk_complex first = fsk_correlate(history, start, half, step);
    fsk_complex second = fsk_correlate(history, start + (fsk_time)half, half, step);
    second = fsk_turned_back(second, turn_in(step, half));
    turn += (int64_t)second.im * first.re - (int64_t)second.re * first.im;
  }
  /* Each half has a quarter of the energy, and a radian in 5 ms is 32 Hz. */
  int64_t energy = (signal > track->signal ? signal : track->signal) + track->noise / 2;
  int32_t error_q8 = (int32_t)(turn * (256 * 4 * 32 / SLOT_BITS) / (energy > MIN_NOISE ? energy : MIN_NOISE));
  error_q8 = fixed_clamp(error_q8, -MAX_TUNING_ERROR_HZ * 256, MAX_TUNING_ERROR_HZ * 256);
  int32_t change = error_q8 * (FSK_STEP_PER_HZ / 256) / (track->tuning_slots + 1);
  track->offset_step = fixed_clamp(track->offset_step + change, -MAX_OFFSET_STEP, MAX_OFFSET_STEP);
}

/* How much stronger a bit is when taken `reach` late than when taken as much early. */
static int32_t gain_when_late(const fsk_history *history, fsk_time start, int32_t reach, int32_t step) {
  return fsk_tone_size(history, start + (fsk_time)reach, step) - fsk_tone_size(history, start - (fsk_time)reach, step);
}

/*
 * A bit is strongest when its edges are placed right. If the phase runs on, only a change of tone makes an edge, and a
 * blunt one. If it jumps, every bit has two sharp edges, and a shorter reach takes in less noise.
 */
void selcall_follow_edges(selcall_track *track, const fsk_history *history, uint32_t word,
                          const selcall_levels *levels) {
  int64_t noise = noise_of(track, levels), signal = levels->signal - noise;
  if (signal < noise / MAX_LEARNING_NOISE_RATIO) return;
  bool jumps = !selcall_is_coherent(track) && track->model_llr[WORD_FLAT] < 0;
  uint32_t changes = (word ^ word >> 1) & ((1 << (SLOT_BITS - 1)) - 1);
  int32_t gain = 0, edges = 0, reach = FSK_BIT_TIME / (jumps ? 8 : 4);
  for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
    int32_t own_edges = jumps ? 2 : word_tone(changes, bit) + word_tone(changes << 1, bit);
    if (!own_edges) continue;
    int32_t step = tone_step(track, word_tone(word, bit));
    gain += own_edges * gain_when_late(history, bit_start(&track->edges, bit), reach, step);
    edges += own_edges;
  }
  if (!edges) return;
  /* Each edge gains about the bit's size for a whole bit of lateness. */
  int64_t slope = edges * (int64_t)fixed_sqrt((uint64_t)signal) * (jumps ? 4 : 3) / 3;
  int32_t lateness = fixed_clamp((int32_t)((int64_t)gain * FSK_BIT_TIME / slope), -FSK_BIT_TIME / 2, FSK_BIT_TIME / 2);
  int32_t variance = SQUARED(FSK_BIT_TIME) / (jumps ? 4 : 2) / (edges * ratio_q8(signal, noise, 16)) * 256;
  correct_clock(&track->edges, lateness, variance);
}

void selcall_follow_phase(selcall_track *track, const selcall_bits *bits, uint32_t word) {
  fsk_complex by_tone[2] = {{0, 0}, {0, 0}}, by_half[2] = {{0, 0}, {0, 0}};
  int32_t uppers = 0;
  for (int32_t bit = 0; bit < SLOT_BITS; bit++) {
    int32_t tone = word_tone(word, bit), half = bit >= SLOT_BITS / 2;
    fsk_complex z = selcall_aligned(track, bits->at[bit][tone], bit, tone, uppers);
    by_tone[tone].re += z.re, by_tone[tone].im += z.im, by_half[half].re += z.re, by_half[half].im += z.im;
    uppers += tone;
  }
  /* The phase of a sum has a variance of half its noise over its energy. */
  int32_t variance = 0;
  for (int32_t tone = 0; tone < 2; tone++) {
    int64_t noise = track->noise * (tone ? uppers : SLOT_BITS - uppers);
    variance += SQUARED(RADIAN_TIME) / 2 / ratio_q8(fsk_energy(by_tone[tone]) - noise, noise, 100) * 256;
  }
  int32_t lateness = phase_between(by_tone[0], by_tone[1]) / (2 * FSK_DEVIATION_STEP / FSK_SAMPLE_TIME);
  correct_clock(&track->beat, lateness, variance);
  int32_t length = track->edges.length;
  track->beat.length = fixed_clamp(track->beat.length, length - MAX_BEAT_LENGTH_ERROR, length + MAX_BEAT_LENGTH_ERROR);

  int64_t weaker = fsk_energy(by_half[fsk_energy(by_half[1]) < fsk_energy(by_half[0])]);
  int32_t snr_q8 = ratio_q8(weaker, track->noise * SLOT_BITS / 2, 16);
  int32_t error = phase_between(by_half[1], by_half[0]) / (SLOT_BITS / 2);
  track->bit_turn += (uint32_t)(error / (PHASE_LOOP_DIVISOR * 256) * snr_q8);
}
