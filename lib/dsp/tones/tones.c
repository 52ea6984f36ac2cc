/*
 * The ears of the sequential tone receiver. A bank of filters that tried every start, tone length and tuning all the
 * time would cost too much, and one that tried few would be deaf. So this kernel only keeps watch, and keeps the audio.
 * Twice in each tone period it takes a spectrum, and reports any line that is new and stands clear of the noise. One
 * such detection among the tones of a call is enough: lib/tone then asks for spectra of exactly the stretches where the
 * other tones should lie, and for the times at which each starts and ends.
 *
 * Es/N0 is a line's energy over the noise density, in Q4; noise alone averages 1. An amplitude is that of
 * the sine, in Q4. Positions count samples from the first, and wrap.
 *
 * Parameters:  rate (mHz), samples in a tone, then the lowest and the highest tone (mHz) to keep watch for
 * process:     for each detection, the position at which its stretch starts, and its frequency (mHz)
 * Operation 0: look at a stretch. In: position, samples, the factor by which the tones are expected to be off (Q16),
 *              whether to taper. Returns a count of lines, clearest first. Out, for each: nearest tone, frequency
 *              (mHz), amplitude, Es/N0, the Es/N0 at just the frequency where that tone is expected, and the
 *              Es/N0 of all that lies near
 * Operation 1: find a tone's edges. In: position, samples, frequency (mHz), and the three `edge_penalties`. Out:
 *              how far the start moves, and the samples. Returns 0 if it cannot
 * Operation 2: find an even grid for a run of tones. In: position and samples of the first, the standard's
 *              samples, their count, and their frequencies (mHz). Out: as for operation 1, for the first
 * Operation 3: add so many samples of silence (at most a block), and give detections as `process` does
 * Operation 4: choose the tones that looks expect. In: their count, and their frequencies (mHz). Returns 0 if it cannot
 */
#include "../kernel.h"
#include "tones-lines.h"
#include "tones-timing.h"
#include "tones-tuning.h"

enum { LOOK, FIND_EDGES, FIND_GRID, ADD_SILENCE, CHOOSE_TONES };

#define MIN_LENGTH 64
#define CONTROL_WORDS 32
#define DETECTION_WORDS 2

typedef struct {
  history audio;
  spectrum view;
  tone_table table;
  int32_t rate_millihz, length, low_bin, high_bin;
  uint32_t next_frame_end;
  /* Each bin's mean power over the last few tone periods, in units of the noise, so that a carrier is detected once. */
  uint16_t usual[SPECTRUM_MAX_BINS];
  /* For each band, a bit for each of the last frames in which it had a line. */
  uint32_t occupancy[SPECTRUM_BANDS];
  /* A detection is held for a frame, in case the next one covers its tone better. Bin 0 is none. */
  int32_t held_bin;
  uint32_t held_from;
  uint64_t held_power;
} tones;

static int32_t millihz_at(const tones *t, int32_t place) {
  return (int32_t)((int64_t)place * (t->rate_millihz / (2 * t->view.bins)) / ONE_BIN);
}

static int32_t first_bin(const tones *t) { return t->view.band_bins + 1; }
static int32_t last_bin(const tones *t) { return (SPECTRUM_LAST_BAND + 1) * t->view.band_bins - 2; }

/* The place of a frequency, or 0 if it lies outside the bands that are worked out. */
static int32_t place_of(const tones *t, int32_t millihz) {
  if (millihz < 1 || millihz > t->rate_millihz / 2) return 0;
  int32_t place = (int32_t)((int64_t)millihz * 2 * t->view.bins * ONE_BIN / t->rate_millihz);
  return place < first_bin(t) * ONE_BIN || place > last_bin(t) * ONE_BIN ? 0 : place;
}

static bool tones_open(void *state, const int32_t *parameters, int32_t count) {
  tones *t = state;
  if (count != 4 || parameters[0] < 7000000 || parameters[0] > 10000000) return false;
  if (parameters[1] < MIN_LENGTH || parameters[1] > TIMING_MAX_LENGTH) return false;
  t->rate_millihz = parameters[0], t->length = parameters[1];
  spectrum_open(&t->view, t->length);
  int32_t low = place_of(t, parameters[2]), high = place_of(t, parameters[3]);
  t->low_bin = fixed_max(first_bin(t), (low - low / 40) / ONE_BIN);
  t->high_bin = fixed_min(last_bin(t), (high + high / 40) / ONE_BIN + 1);
  return low && high >= low;
}

static int32_t choose_tones(tones *t, const int32_t *words) {
  t->table.count = 0;
  if (words[0] < 1 || words[0] > MAX_TONES) return 0;
  for (int32_t i = 0; i < words[0]; i++)
    if (!(t->table.places[i] = place_of(t, words[1 + i]))) return 0;
  return t->table.count = words[0];
}

FIXED_INLINE uint32_t level_of(uint32_t power, int32_t shift) {
  return power >> shift < UINT16_MAX ? power >> shift : UINT16_MAX;
}

/* The strongest bin of the newest frame that stands clear both of the noise and of its own past, or 0. */
static int32_t newest_line(tones *t) {
  const spectrum *s = &t->view;
  int32_t best = 0;
  for (int32_t band = t->low_bin / s->band_bins; band <= t->high_bin / s->band_bins; band++) {
    int32_t from = fixed_max(band * s->band_bins, t->low_bin);
    int32_t to = fixed_min((band + 1) * s->band_bins, t->high_bin + 1);
    /* The nearest power of two serves as the unit of `usual`. */
    int32_t shift = 31 - __builtin_clz(s->noise[band]);
    uint32_t top = spectrum_top_power(s, from, to);
    bool occupied = __builtin_popcount(t->occupancy[band]) >= OCCUPIED_FRAMES;
    uint32_t limit = s->noise[band] * (occupied ? OCCUPIED_DETECTION_ESN0 : DETECTION_ESN0);
    t->occupancy[band] = t->occupancy[band] << 1 | (top > s->noise[band] * OCCUPIED_ESN0);
    for (int32_t bin = from; top > limit && bin < to; bin++) {
      uint32_t power = s->power[bin];
      /* The skirts of a strong line flutter, and are no news. */
      if (power <= limit || power < top / 4) continue;
      bool fresh = level_of(power, shift) > DETECTION_ONSET_POWER_RATIO * (uint32_t)t->usual[bin];
      if (fresh && (!best || power > s->power[best])) best = bin;
    }
    for (int32_t bin = from; bin < to; bin++)
      t->usual[bin] = (uint16_t)((15u * t->usual[bin] + level_of(s->power[bin], shift)) / 16);
  }
  return best && spectrum_nearby(s, best) < (int64_t)DETECTION_CLUTTER_POWER_RATIO * s->power[best] ? best : 0;
}

static int32_t watch(tones *t, int32_t *words, int32_t capacity) {
  uint32_t from = t->next_frame_end - (uint32_t)t->length;
  t->next_frame_end += (uint32_t)t->length / 2;
  spectrum_take(&t->view, &t->audio, from, t->length, SPECTRUM_FRAME);
  int32_t bin = newest_line(t), written = 0;
  uint64_t power = bin ? (uint64_t)t->view.power[bin] << 2 * t->view.exponent : 0;
  bool same = bin && fixed_abs(bin - t->held_bin) <= 3;
  if (t->held_bin && !(same && power > t->held_power) && capacity >= DETECTION_WORDS) {
    words[written++] = (int32_t)t->held_from;
    words[written++] = millihz_at(t, t->held_bin * ONE_BIN);
    if (same) bin = 0;
  }
  t->held_bin = bin, t->held_from = from, t->held_power = power;
  return written;
}

static int32_t tones_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  tones *t = state;
  history *h = &t->audio;
  int32_t written = 0;
  for (int32_t done = 0, run; done < count; done += run) {
    run = fixed_min(count - done, HISTORY_BLOCK - h->waiting_count);
    int16_t *waiting = &h->waiting[h->waiting_count];
    for (int32_t i = 0; i < run; i++) waiting[i] = samples ? samples[done + i] : (int16_t)history_bias(h);
    if ((h->waiting_count += run) < HISTORY_BLOCK) break;
    history_commit(h);
    if ((int32_t)(h->end - t->next_frame_end) >= 0) written += watch(t, words + written, capacity - written);
  }
  return written;
}

static int32_t look(tones *t, int32_t *words) {
  spectrum *s = &t->view;
  line lines[MAX_LINES + 1];
  spectrum_take(s, &t->audio, (uint32_t)words[0], words[1], words[3] ? SPECTRUM_TAPERED : SPECTRUM_PLAIN);
  int32_t count = lines_find(s, &t->table, words[2], lines);
  for (const line *l = lines; l < lines + count; l++) {
    *words++ = l->tone;
    *words++ = millihz_at(t, l->place);
    *words++ = l->magnitude * 1024 / s->length << s->exponent >> 6;
    *words++ = l->esn0_q4;
    *words++ = l->on_tone_esn0_q4;
    int64_t nearby = spectrum_nearby(s, l->place / ONE_BIN);
    int32_t size = (int32_t)fixed_sqrt((uint64_t)(nearby < 0 ? -nearby : nearby));
    *words++ = (nearby < 0 ? -1 : 1) * lines_esn0_q4(s, l->place, fixed_min(size, UINT16_MAX));
  }
  return count;
}

static uint32_t step_of(const tones *t, int32_t millihz) {
  return fixed_phase_step(fixed_clamp(millihz, 0, t->rate_millihz / 2), t->rate_millihz);
}

static int32_t find_timing(const tones *t, int32_t operation, int32_t *words) {
  stretch guess = {(uint32_t)words[0], words[1]}, found;
  if (operation == FIND_EDGES) {
    edge_penalties costs = {words[3] & UINT16_MAX, words[4] & UINT16_MAX, words[5] & UINT16_MAX};
    found = timing_find_edges(&t->audio, guess, step_of(t, words[2]), costs);
  } else {
    uint32_t steps[TIMING_MAX_TONES];
    if (words[2] < MIN_LENGTH || words[2] > TIMING_MAX_LENGTH) return 0;
    if (words[3] < 2 || words[3] > TIMING_MAX_TONES) return 0;
    for (int32_t i = 0; i < words[3]; i++) steps[i] = step_of(t, words[4 + i]);
    found = timing_find_grid(&t->audio, guess, steps, words[3], words[2]);
  }
  words[0] = (int32_t)(found.start - guess.start), words[1] = found.length;
  return 1;
}

static int32_t tones_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  if (count < CONTROL_WORDS) return 0;
  if (operation == ADD_SILENCE)
    return tones_process(state, 0, fixed_min(words[0], DSP_MAX_BLOCK_SAMPLES), words, count);
  if (operation == CHOOSE_TONES) return choose_tones(state, words);
  if (words[1] < MIN_LENGTH / 2 || words[1] > TIMING_MAX_LENGTH) return 0;
  if (operation == LOOK) return look(state, words);
  return operation == FIND_EDGES || operation == FIND_GRID ? find_timing(state, operation, words) : 0;
}

const dsp_kernel tones_kernel = {"tones", sizeof(tones), tones_open, tones_process, tones_control};
