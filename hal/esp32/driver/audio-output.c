#include "audio-output.h"

static int64_t time_of(const audio_output *output, int32_t place) {
  return output->clock.frame_end_ns + output->latency_ns + (int64_t)place * output->clock.period_ns;
}

/*
 * The DMA finishes with a frame while the peripheral's FIFO still holds the end of it. Counting every sample from the
 * start takes that in, whatever the FIFO's depth.
 */
void audio_output_set_period(audio_output *output, uint32_t period_ns, int64_t start_ns) {
  uint32_t samples_before = OUTPUT_FRAMES * output->frame_samples + output->sent;
  output->clock.period_ns = period_ns;
  output->latency_ns = start_ns + (int64_t)samples_before * period_ns - output->clock.frame_end_ns;
}

INTERRUPT_CODE void audio_output_fill(audio_output *output, int16_t *frame, int64_t now_ns) {
  int32_t count = (int32_t)output->frame_samples;
  for (int32_t i = 0; i < count; i++) {
    int16_t *place = &output->queue[output->sent++ % OUTPUT_QUEUE_SAMPLES];
    frame[i] = *place;
    *place = 0;
  }
  output->queued = output->queued > count ? output->queued - count : 0;
  if (output->cursor > -OUTPUT_QUEUE_SAMPLES) output->cursor -= count;
  sample_clock_advance(&output->clock, output->frame_samples, now_ns);
}

int64_t audio_output_next_start_ns(audio_output *output) {
  /* The next frame may be taken at any moment, so the first safe place is in the one after it. */
  if (!output->queued) output->cursor = (int32_t)output->frame_samples;
  return time_of(output, output->cursor);
}

void audio_output_write(audio_output *output, const int16_t *samples, uint32_t count) {
  if (!count) return;
  for (uint32_t i = 0; i < count && output->cursor < OUTPUT_QUEUE_SAMPLES; i++, output->cursor++)
    if (output->cursor >= 0) output->queue[(output->sent + (uint32_t)output->cursor) % OUTPUT_QUEUE_SAMPLES] = samples[i];
  if (output->cursor <= 0) return;
  output->queued = output->cursor;
  output->sound_end_ns = time_of(output, output->cursor);
}

void audio_output_discard(audio_output *output) {
  for (int32_t i = 0; i < output->queued; i++) output->queue[(output->sent + (uint32_t)i) % OUTPUT_QUEUE_SAMPLES] = 0;
  output->queued = output->cursor = 0;
  output->sound_end_ns = 0;
}
