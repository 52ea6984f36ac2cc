/*
 * From ADC conversions to a queue of timed audio samples, and to levels for the slow inputs.
 *
 * Audio is converted at twice the rate that the kernels get, and halved through a half-band filter. That takes 3 dB
 * off the ADC's noise, and leaves only sound above 13 kHz for the circuit's own filter to stop.
 */
#ifndef SELBOX_AUDIO_INPUT_H
#define SELBOX_AUDIO_INPUT_H

#include "sample-clock.h"

#define CONVERSIONS_PER_SAMPLE 4
/* Half a second, which outlasts the erasing of a flash sector. */
#define INPUT_QUEUE_SAMPLES 4096
#define HALF_BAND_TAPS 23

typedef struct {
  sample_clock clock;
  int16_t unfiltered[HALF_BAND_TAPS + ADC_FRAME_CONVERSIONS];
  uint32_t unfiltered_count;
  int16_t queue[INPUT_QUEUE_SAMPLES];
  /* Counts of samples, which wrap. */
  uint32_t captured, taken;
  uint32_t overruns;
  int64_t taken_end_ns;
  int32_t level_sums[ANALOG_INPUTS];
} audio_input;

/* Takes a frame of at most ADC_FRAME_CONVERSIONS. */
void audio_input_capture(audio_input *input, const conversion *frame, uint32_t count, int64_t now_ns);

/* Moves out the oldest samples, returns how many, and sets `taken_end_ns`. */
uint32_t audio_input_take(audio_input *input, int16_t *samples, uint32_t capacity);

/* The smoothed ADC code of a slow input. */
int32_t audio_input_level(const audio_input *input, analog_input which);

#endif
