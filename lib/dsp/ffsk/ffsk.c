/*
 * The coherent receiver for 1200 bit/s FFSK.
 *
 * Call the sign of the waveform's slope at a bit boundary its state. A 1 (one cycle of 1200 Hz) keeps the state, and a
 * 0 (one and a half cycles of 1800 Hz) turns it over. The signal is then a plain sum of pulses, one for each state and
 * with its sign: 1500 Hz under half a cosine two bits long (Laurent, 1986). A filter matched to that pulse reads the
 * states about 4 dB further into the noise than a comparison of the two tones reads the bits. The filter is complex,
 * since a radio's audio stages turn the phase.
 *
 * There are no loops to pull in. The audio is kept, ffsk-search.c looks through it for sync words, and once a word has
 * all come, ffsk-read.c estimates clock, timing and phase from the whole of it. So the first word of a burst is read
 * as well as any other, and a false sync cannot hide a true one.
 *
 * Parameters:  rate (mHz), then the control channel's sync word in each of two families
 * process:     writes four words for each sync word found: the age of its end (2^-8 bits), its match (Q8), its
 *              index (twice the family, plus 1 for the complement), and 1 if a preamble led up to it
 * Operation 0: reads one codeword; see ffsk-read.c
 */
#include "ffsk.h"

#define BAUD 1200
#define CENTRE_MILLIHZ 1500000
/* The envelope is half a cycle of this. */
#define ENVELOPE_MILLIHZ 300000

typedef struct {
  ffsk_audio audio;
  ffsk_search search;
  ffsk_window window;
} ffsk;

/* The pulse in Q11, for a centre that lies `phase` 32nds of a sample after the eighth tap. */
static void make_taps(int16_t taps[2][FFSK_TAPS], int32_t phase, int32_t rate_millihz) {
  int32_t centre_step = (int32_t)(fixed_phase_step(CENTRE_MILLIHZ, rate_millihz) / (2 * FFSK_PHASES));
  int32_t envelope_step = (int32_t)(fixed_phase_step(ENVELOPE_MILLIHZ, rate_millihz) / (2 * FFSK_PHASES));
  for (int32_t part = 0; part < 2; part++) {
    int32_t sum = 0;
    for (int32_t i = 0; i < FFSK_TAPS; i++) {
      uint32_t offset = (uint32_t)((i - (FFSK_TAPS / 2 - 1)) * 2 * FFSK_PHASES - 2 * phase - 1);
      int32_t envelope = fixed_max(fixed_sin_fine(offset * (uint32_t)envelope_step + QUARTER_TURN), 0);
      int32_t carrier = fixed_sin_fine(offset * (uint32_t)centre_step + (uint32_t)(part + 1) * QUARTER_TURN);
      sum += taps[part][i] = (int16_t)(envelope * carrier / (1 << 19));
    }
    /* Taps that add up to nothing pass none of the ADC's bias. */
    for (int32_t i = 0; i < FFSK_TAPS; i++) {
      int32_t share = sum / (FFSK_TAPS - i);
      taps[part][i] = (int16_t)(taps[part][i] - share);
      sum -= share;
    }
  }
}

static bool ffsk_open(void *state, const int32_t *parameters, int32_t count) {
  ffsk *f = state;
  if (count < 1 + FFSK_SYNC_FAMILIES || parameters[0] < 7000000 || parameters[0] > 10000000) return false;
  f->audio.bit_time = (uint32_t)(((int64_t)parameters[0] << 16) / (BAUD * 1000));
  for (int32_t phase = 0; phase < FFSK_PHASES; phase++) make_taps(f->audio.taps[phase], phase, parameters[0]);
  for (int32_t family = 0; family < FFSK_SYNC_FAMILIES; family++)
    f->search.opposed[family] = (uint32_t)ffsk_opposed_states((uint32_t)parameters[1 + family], FFSK_SYNC_BITS);
  return true;
}

static int32_t ffsk_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  ffsk *f = state;
  int16_t *ring = f->audio.ring;
  int32_t at = (int32_t)((f->audio.now >> 16) % FFSK_RING), before_wrap = fixed_min(count, FFSK_RING - at);
  for (int32_t i = 0; i < before_wrap; i++) ring[at + i] = samples[i];
  for (int32_t i = before_wrap; i < count; i++) ring[i - before_wrap] = samples[i];
  for (int32_t i = 0; i < FFSK_TAPS; i++) ring[FFSK_RING + i] = ring[i];
  f->audio.now += (uint32_t)count << 16;
  return ffsk_search_syncs(&f->search, &f->audio, words, capacity);
}

static int32_t ffsk_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  ffsk *f = state;
  return operation == 0 ? ffsk_read_word(&f->window, &f->audio, words, count) : 0;
}

const dsp_kernel ffsk_kernel = {"ffsk", sizeof(ffsk), ffsk_open, ffsk_process, ffsk_control};
