#include "sample-clock.h"

#define WINDOW_FRAMES 16
#define LOSS_NS (2 * NS_PER_MS)
#define FEWEST_MEASURED_SAMPLES 1000
/* One part in 2,000 is half a millisecond of interrupt latency in a second. */
#define AGREEMENT 2000

INTERRUPT_CODE bool sample_clock_advance(sample_clock *clock, uint32_t samples, int64_t now_ns) {
  if (!clock->period_ns) {
    if (clock->frame_end_ns) clock->measured_samples += samples;
    else clock->first_end_ns = now_ns;
    clock->frame_end_ns = now_ns;
    return false;
  }

  clock->frame_end_ns += samples * clock->period_ns;
  if (clock->frame_end_ns > now_ns || clock->after_gap) clock->frame_end_ns = now_ns;
  clock->after_gap = false;
  int64_t lateness_ns = now_ns - clock->frame_end_ns;
  if (!clock->window_frames || lateness_ns < clock->least_lateness_ns) clock->least_lateness_ns = lateness_ns;
  if (++clock->window_frames < WINDOW_FRAMES) return false;

  clock->window_frames = 0;
  clock->frame_end_ns += clock->least_lateness_ns;
  return clock->least_lateness_ns > LOSS_NS;
}

void sample_clock_note_gap(sample_clock *clock) {
  clock->after_gap = true;
  clock->window_frames = 0;
}

uint32_t sample_clock_measure(const sample_clock *clock, uint32_t expected_ns) {
  uint32_t samples = clock->measured_samples;
  if (samples < FEWEST_MEASURED_SAMPLES) return 0;
  uint32_t period_ns = (uint32_t)((clock->frame_end_ns - clock->first_end_ns + samples / 2) / samples);
  uint32_t error_ns = period_ns > expected_ns ? period_ns - expected_ns : expected_ns - period_ns;
  return error_ns <= expected_ns / AGREEMENT ? expected_ns : period_ns;
}
