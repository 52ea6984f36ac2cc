/*
 * The SITOR receiver: the FSK engine, with the searches of sitor.h for streams and bursts side by side. It gives soft
 * bits whenever anything may be keyed, since only the code above can tell SITOR from the rest.
 *
 * Times are ages: microseconds before the end of the latest input. Offsets are in mHz from the centre.
 *
 * Parameters:  rate (mHz), centre (mHz)
 * process:     a word for each bit of the stream: 256 times its age in ms, plus its soft bit as a byte. A negative
 *              word is minus the age of a likely first call block, and is followed by its offset and 1 if inverted
 * Operation 0: measures the stream. Gives: offset, SNR (0.1 dB)
 * Operation 1: seeks a signal. Takes: the greatest and least age of its end, the signal. Gives: age, offset
 * Operation 2: reads a burst, or returns 0 if it is not all in the history. Takes: age, offset, bits, known bits, their
 *              values. Gives: age, offset as tuned, exact offset, SNR (0.1 dB), prominence (Q4), the soft bits
 */
#include "sitor.h"
#include "../fixed.h"
#include "../kernel.h"

enum { MEASURE, SEEK, READ };

#define SAMPLE_US (1000000 / FSK_BASEBAND_HZ)
#define BURST_HEADER_WORDS 5
#define MAX_OFFSET_MILLIHZ 100000
/* What the bank's readings and the history hold, less a burst and the stretch before it. */
#define OLDEST_SEEK_US 550000
#define OLDEST_READ_US 2200000

typedef struct {
  fsk_front front;
  fsk_bank bank;
  fsk_history history;
  sitor_clock clock;
  sitor_stream stream;
  sitor_bursts bursts;
  /* The length of an input sample, and the moment up to which baseband has been made and its age. */
  int32_t input_us_q8, made_age_us;
  fsk_time made;
} sitor;

static int32_t age_of(const sitor *s, fsk_time time) {
  return s->made_age_us + (int32_t)((int64_t)(int32_t)(s->made - time) * SAMPLE_US / FSK_SAMPLE_TIME);
}

static fsk_time time_of(const sitor *s, int32_t age_us) {
  return s->made - (fsk_time)((int64_t)(age_us - s->made_age_us) * FSK_SAMPLE_TIME / SAMPLE_US);
}

static int32_t millihz_of(int32_t step) { return step / (FSK_STEP_PER_HZ / 1000); }

static bool sitor_open(void *state, const int32_t *parameters, int32_t count) {
  sitor *s = state;
  if (count < 2 || !fsk_front_open(&s->front, parameters[0], parameters[1])) return false;
  /* Phasing repeats, so its spectrum has lines, and the notch must not take the strongest for a carrier. */
  s->front.notch.wary = true;
  s->input_us_q8 = 256000000 / (parameters[0] / 1000);
  return true;
}

static int32_t sitor_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  sitor *s = state;
  fsk_sample baseband[FSK_MAX_BASEBAND];
  int32_t made = fsk_front_process(&s->front, samples, count, baseband), written = 0;
  int32_t lag_q8 = FSK_DELAY_SAMPLES * 256 + (s->front.stride_q20 / 2 - s->front.due_q20) / 4096;
  s->made = s->history.now + (fsk_time)made * FSK_SAMPLE_TIME;
  s->made_age_us = lag_q8 * s->input_us_q8 / 65536;

  for (int32_t i = 0; i < made; i++) {
    fsk_history_push(&s->history, baseband[i]);
    if (!fsk_bank_push(&s->bank, baseband[i])) continue;
    sitor_candidate block;
    if (sitor_bursts_push(&s->bursts, &s->bank, s->history.now, &block) && written + 3 <= capacity) {
      words[written++] = -age_of(s, block.place.end);
      words[written++] = millihz_of(block.place.step);
      words[written++] = block.inverted;
    }
    if (!sitor_clock_push(&s->clock, &s->bank, s->history.now)) continue;
    sitor_stream_steer(&s->stream, &s->clock);
    int32_t soft;
    fsk_time end;
    while (sitor_stream_next(&s->stream, &s->clock, &s->history, &soft, &end))
      if (written < capacity) words[written++] = (age_of(s, end) + 500) / 1000 * 256 + (soft & 0xff);
  }
  return written;
}

static int32_t measure(const sitor *s, int32_t *words) {
  words[0] = millihz_of(sitor_exact_step(&s->stream.gauge, s->stream.step));
  words[1] = sitor_snr(&s->stream.gauge);
  return 1;
}

static int32_t seek(const sitor *s, int32_t *words) {
  int32_t youngest_us = s->made_age_us + SAMPLE_US;
  fsk_time earliest = time_of(s, fixed_clamp(words[0], youngest_us, OLDEST_SEEK_US));
  fsk_time latest = time_of(s, fixed_clamp(words[1], youngest_us, OLDEST_SEEK_US));
  sitor_place place = sitor_seek(&s->bursts, earliest, latest, words[2]);
  words[0] = age_of(s, place.end);
  words[1] = millihz_of(place.step);
  return 1;
}

static int32_t read_burst(const sitor *s, int32_t *words) {
  int32_t count = words[2];
  if (count < 1 || count > SITOR_BLOCK_BITS) return 0;
  if (words[0] < age_of(s, s->made - SITOR_READ_REACH) || words[0] > OLDEST_READ_US) return 0;
  int32_t offset_millihz = fixed_clamp(words[1], -MAX_OFFSET_MILLIHZ, MAX_OFFSET_MILLIHZ);
  sitor_place near = {time_of(s, words[0]), offset_millihz * (FSK_STEP_PER_HZ / 1000)};
  sitor_burst burst;
  sitor_read(&burst, &s->history, near, count, words[3], words[4]);
  words[0] = age_of(s, burst.place.end);
  words[1] = millihz_of(burst.place.step);
  words[2] = millihz_of(sitor_exact_step(&burst.gauge, burst.place.step));
  words[3] = sitor_snr(&burst.gauge);
  words[4] = burst.prominence_q4;
  for (int32_t i = 0; i < count; i++) words[BURST_HEADER_WORDS + i] = burst.soft[i];
  return 1;
}

static int32_t sitor_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  if (count < BURST_HEADER_WORDS + SITOR_BLOCK_BITS) return 0;
  switch (operation) {
    case MEASURE: return measure(state, words);
    case SEEK: return seek(state, words);
    case READ: return read_burst(state, words);
    default: return 0;
  }
}

const dsp_kernel sitor_kernel = {"sitor", sizeof(sitor), sitor_open, sitor_process, sitor_control};
