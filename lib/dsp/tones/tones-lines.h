/* The lines of one of the tone kernel's spectra. tones-lines.c tells how. */
#ifndef SELBOX_TONES_LINES_H
#define SELBOX_TONES_LINES_H

#include "tones-spectrum.h"

#define MAX_TONES 20
#define MAX_LINES 5

typedef struct {
  int32_t count, places[MAX_TONES];
} tone_table;

typedef struct {
  /* The nearest tone, and the Es/N0 both at the line's own place and at just that of the tone. */
  int32_t tone, place, magnitude, esn0_q4, on_tone_esn0_q4;
} line;

int32_t lines_esn0_q4(const spectrum *s, int32_t place, int32_t magnitude);

/* Returns their count, clearest first. The tones are expected at `factor` (Q16) times their places. */
int32_t lines_find(const spectrum *s, const tone_table *t, int32_t factor, line lines[MAX_LINES + 1]);

#endif
