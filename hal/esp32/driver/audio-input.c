#include "audio-input.h"

#define MID_CODE 2048
/* The filter's delay, to the nearest sample that it gives out. */
#define FILTER_DELAY_SAMPLES 5
/* A slow input is smoothed over 2^7 conversions: 8 ms alone, 24 ms as one of three. */
#define LEVEL_SHIFT 7

/* A minimax design in Q15: flat to 3 kHz, and 53 dB down from 5 kHz. Takes 12 bits, and gives 16. */
INTERRUPT_CODE static int16_t half_band(const int16_t *x) {
  int32_t sum = 16384 * x[11] + 10288 * (x[10] + x[12]) - 3068 * (x[8] + x[14]) + 1462 * (x[6] + x[16]) -
                723 * (x[4] + x[18]) + 325 * (x[2] + x[20]) - 124 * (x[0] + x[22]);
  sum >>= 11;
  return (int16_t)(sum > INT16_MAX ? INT16_MAX : sum < INT16_MIN ? INT16_MIN : sum);
}

INTERRUPT_CODE void audio_input_capture(audio_input *input, const conversion *frame, uint32_t count, int64_t now_ns) {
  int16_t *end = input->unfiltered + input->unfiltered_count;
  for (const conversion *next = frame; next < frame + count; next++) {
    if (next->input == ANALOG_AUDIO) {
      *end++ = (int16_t)(next->code - MID_CODE);
    } else if (next->input < ANALOG_INPUTS) {
      int32_t *sum = &input->level_sums[next->input];
      *sum += next->code - (*sum >> LEVEL_SHIFT);
    }
  }

  const int16_t *window = input->unfiltered;
  uint32_t made = 0;
  for (; end - window >= HALF_BAND_TAPS; window += 2)
    input->queue[(input->captured + made++) % INPUT_QUEUE_SAMPLES] = half_band(window);
  input->captured += made;
  input->unfiltered_count = (uint32_t)(end - window);
  for (int16_t *kept = input->unfiltered; window < end;) *kept++ = *window++;

  if (sample_clock_advance(&input->clock, made, now_ns)) input->overruns++;
  if (input->captured - input->taken > INPUT_QUEUE_SAMPLES) {
    /* Dropping a good part makes one gap, where dropping the least would make one in every frame. */
    input->taken = input->captured - INPUT_QUEUE_SAMPLES / 2;
    input->overruns++;
  }
}

uint32_t audio_input_take(audio_input *input, int16_t *samples, uint32_t capacity) {
  uint32_t waiting = input->captured - input->taken, count = waiting < capacity ? waiting : capacity;
  if (!count) return 0;
  for (uint32_t i = 0; i < count; i++) samples[i] = input->queue[(input->taken + i) % INPUT_QUEUE_SAMPLES];
  input->taken += count;
  input->taken_end_ns =
      input->clock.frame_end_ns - (int64_t)(waiting - count + FILTER_DELAY_SAMPLES) * input->clock.period_ns;
  return count;
}

int32_t audio_input_level(const audio_input *input, analog_input which) {
  return input->level_sums[which] >> LEVEL_SHIFT;
}
