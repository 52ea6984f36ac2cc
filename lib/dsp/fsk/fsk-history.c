/*
 * The baseband history. A sample stands for the whole of its 1.25 ms, so one that a bit covers only in part counts by
 * that part. This makes the correlation a smooth function of timing, with no interpolating filter.
 */
#include "../fixed.h"
#include "fsk.h"

void fsk_history_push(fsk_history *history, fsk_sample sample) {
  history->ring[history->now / FSK_SAMPLE_TIME % FSK_HISTORY_SAMPLES] = sample;
  history->now += FSK_SAMPLE_TIME;
}

fsk_complex fsk_correlate(const fsk_history *history, fsk_time start, int32_t length, int32_t step) {
  uint32_t index = start / FSK_SAMPLE_TIME;
  int32_t late = (int32_t)(start % FSK_SAMPLE_TIME), share = FSK_SAMPLE_TIME - late, re = 0, im = 0;
  uint32_t phase = (uint32_t)(step / FSK_SAMPLE_TIME) * (uint32_t)(FSK_SAMPLE_TIME / 2 - late);
  for (; length > 0; length -= share, share = FSK_SAMPLE_TIME, phase += (uint32_t)step) {
    fsk_sample z = history->ring[index++ % FSK_HISTORY_SAMPLES];
    int32_t cosine = fixed_cos(phase), sine = fixed_sin(phase), weight = fixed_min(share, length) >> 4;
    re += ((z.re * cosine + z.im * sine) >> 12) * weight;
    im += ((z.im * cosine - z.re * sine) >> 12) * weight;
  }
  return (fsk_complex){re >> 11, im >> 11};
}
