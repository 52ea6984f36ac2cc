/* Searches over time for the tone kernel. tones-timing.c tells how. */
#ifndef SELBOX_TONES_TIMING_H
#define SELBOX_TONES_TIMING_H

#include "tones-history.h"

#define TIMING_MAX_LENGTH 2048
#define TIMING_MAX_TONES 26

/* A guess on the way in, and what was found on the way out. */
typedef struct {
  uint32_t start;
  int32_t length;
} stretch;

/* Each is the share of a tone's energy (Q8) that a move of its whole length costs. The cost grows as the square. */
typedef struct {
  int32_t start, end, length;
} edge_penalties;

/* Finds one tone's edges, each within half its length of the guess. `step` is its turn of phase in a sample. */
stretch timing_find_edges(const history *h, stretch guess, uint32_t step, edge_penalties costs);

/* Finds the first tone of `count` (2 or more) that have one length, and follow each other without a gap. */
stretch timing_find_grid(const history *h, stretch guess, const uint32_t *steps, int32_t count, int32_t usual_length);

#endif
