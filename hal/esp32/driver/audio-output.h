/*
 * A queue of samples on their way to the output, in which each place has a known time on the air.
 *
 * The output never stops: a place that nothing was written to plays silence. A sample that is written too late for its
 * place is dropped, so that those after it keep their times.
 */
#ifndef SELBOX_AUDIO_OUTPUT_H
#define SELBOX_AUDIO_OUTPUT_H

#include "sample-clock.h"

#define OUTPUT_QUEUE_SAMPLES 4096

typedef struct {
  sample_clock clock;
  uint32_t frame_samples;
  /* From a frame's interrupt to the playing of the first sample not yet handed to the DMA. */
  int64_t latency_ns;
  int16_t queue[OUTPUT_QUEUE_SAMPLES];
  /* The count of samples handed to the DMA, which wraps. */
  uint32_t sent;
  /* The place of the next write, counted from `sent`. It is negative once the DMA has passed it. */
  int32_t cursor;
  /* How many places from `sent` reach to the last sample written. */
  int32_t queued;
  /* When the last sample written ends. */
  int64_t sound_end_ns;
} audio_output;

/* Ends the measuring of a stream whose first sample played at `start_ns`. */
void audio_output_set_period(audio_output *output, uint32_t period_ns, int64_t start_ns);

void audio_output_fill(audio_output *output, int16_t *frame, int64_t now_ns);

/* When the next sample written will play. With nothing queued, this picks the soonest place that a writer can make. */
int64_t audio_output_next_start_ns(audio_output *output);

/* Samples that find no room are dropped. */
void audio_output_write(audio_output *output, const int16_t *samples, uint32_t count);

void audio_output_discard(audio_output *output);

#endif
