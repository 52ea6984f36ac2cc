/*
 * Puts a stream of samples on the chip's timeline.
 *
 * The interrupt for a frame comes some time after the frame ended: usually microseconds, at times much more, but never
 * before. So the clock runs on by itself at the stream's true rate, steps back at once to an interrupt that comes
 * sooner than it predicts, and steps forward only by the least lateness in a window of frames. One late interrupt moves
 * nothing, while an error in the rate cannot build up.
 */
#ifndef SELBOX_SAMPLE_CLOCK_H
#define SELBOX_SAMPLE_CLOCK_H

#include "chip.h"

typedef struct {
  /* When the last frame ended. */
  int64_t frame_end_ns;
  /* The time per sample: 0 while it is being measured. */
  uint32_t period_ns;
  /* While measuring: when the first frame ended, and how many samples have followed it. */
  int64_t first_end_ns;
  uint32_t measured_samples;
  int64_t least_lateness_ns;
  uint32_t window_frames;
  bool after_gap;
} sample_clock;

/* Notes a frame's interrupt. True if the stream has fallen so far behind that samples must have been lost. */
bool sample_clock_advance(sample_clock *clock, uint32_t samples, int64_t now_ns);

/* The stream is starting again, so its next frame sets the clock. */
void sample_clock_note_gap(sample_clock *clock);

/*
 * The time per sample so far, or 0 if the stream is not running. A figure that agrees with `expected_ns`, as far as a
 * second's measurement can tell, gives way to it, since that one is exact.
 */
uint32_t sample_clock_measure(const sample_clock *clock, uint32_t expected_ns);

#endif
