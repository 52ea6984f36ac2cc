/*
 * A tone is mixed down to 0 Hz, and its running sum kept at every 24th of its length. The matched filter for any start
 * and end is then one subtraction, so trying them all is cheap.
 *
 * One weak tone's edges are known only to a tenth of its length or so. The tones of a call share two unknowns, the
 * start and the period, and searching those over all tones at once finds them about as well as if they had been given.
 */
#include "tones-timing.h"

#include "tones-tuning.h"

#define CELLS 24
#define REACH (CELLS / 2)
/* As much as a sum over the longest search allows. */
#define SUM_SHIFT 17

typedef struct {
  int32_t re[2 * CELLS + 1], im[2 * CELLS + 1];
} sums;

/* From half a length before the guess to half a length after it. */
static void accumulate(const history *h, stretch guess, uint32_t step, sums *out) {
  uint32_t from = guess.start - (uint32_t)guess.length / 2, phase = 0;
  int32_t re = 0, im = 0;
  int16_t block[HISTORY_BLOCK];
  for (int32_t cell = 0, done = 0; cell <= 2 * CELLS; cell++) {
    for (int32_t end = cell * guess.length / CELLS, run; done < end; done += run) {
      run = history_run(from + done, end - done);
      int32_t x = 0, y = 0, exponent = history_exponent(h, from + done), shift = SUM_SHIFT - exponent;
      if (!done || (from + done) % HISTORY_BLOCK == 0) history_read(h, from + done, exponent, block);
      const int16_t *values = &block[(from + done) % HISTORY_BLOCK];
      for (int32_t i = 0; i < run; i++, phase += step) {
        x += values[i] * fixed_cos(phase);
        y += values[i] * fixed_sin(phase);
      }
      re += x >> shift, im += y >> shift;
    }
    out->re[cell] = re, out->im[cell] = im;
  }
}

/* The squared sum from `start` cells after the guess's start to `end` cells after its end. */
FIXED_INLINE int32_t squared(const sums *s, int32_t start, int32_t end) {
  int32_t x = s->re[REACH + CELLS + end] - s->re[REACH + start], y = s->im[REACH + CELLS + end] - s->im[REACH + start];
  return x * x + y * y;
}

/* Scales sums down until `squared` cannot overflow, and returns by how many bits. */
static int32_t shrink(sums *s) {
  int32_t largest = 0, shift = 0;
  for (int32_t i = 0; i <= 2 * CELLS; i++) largest |= fixed_abs(s->re[i]) | fixed_abs(s->im[i]);
  while (largest >> shift >= 1 << 13) shift++;
  for (int32_t i = 0; i <= 2 * CELLS; i++) s->re[i] >>= shift, s->im[i] >>= shift;
  return shift;
}

/* The likeliest edges of a steady tone are those that give most energy: the squared sum over its length. */
stretch timing_find_edges(const history *h, stretch guess, uint32_t step, edge_penalties costs) {
  sums s;
  accumulate(h, guess, step, &s);
  shrink(&s);
  int32_t unit = squared(&s, 0, 0) / (CELLS * CELLS * CELLS), best_start = 0, best_end = 0;
  int32_t best = squared(&s, 0, 0) / CELLS;
  for (int32_t growth = -REACH; growth <= 2 * REACH; growth++) {
    int32_t last = fixed_min(REACH, REACH - growth), cells = CELLS + growth;
    /* Most pairs of edges lose even before their cost is counted, which takes no division to see. */
    int64_t least = (best + ((int64_t)unit * costs.length * growth * growth >> 8)) * cells;
    int32_t threshold = least < INT32_MAX ? (int32_t)least : INT32_MAX;
    for (int32_t start = fixed_max(-REACH, -REACH - growth); start <= last; start++) {
      int32_t end = start + growth, energy = squared(&s, start, end);
      if (energy <= threshold) continue;
      int32_t cost = costs.start * start * start + costs.end * end * end + costs.length * growth * growth;
      int64_t score = energy / cells - ((int64_t)unit * cost >> 8);
      if (score > best) best = (int32_t)score, best_start = start, best_end = end;
    }
  }
  return (stretch){guess.start + (uint32_t)(best_start * guess.length / CELLS),
                   guess.length + (best_end - best_start) * guess.length / CELLS};
}

/* For tones of one level, the logarithm of the likelihood grows with the sum of their magnitudes. */
stretch timing_find_grid(const history *h, stretch guess, const uint32_t *steps, int32_t count, int32_t usual_length) {
  uint16_t magnitudes[TIMING_MAX_TONES][2 * REACH + 1];
  uint8_t shifts[TIMING_MAX_TONES];
  int32_t gaps = count - 1, mean = 0;
  for (int32_t tone = 0; tone < count; tone++) {
    sums s;
    accumulate(h, (stretch){guess.start + (uint32_t)(tone * guess.length), guess.length}, steps[tone], &s);
    shifts[tone] = (uint8_t)shrink(&s);
    for (int32_t move = -REACH; move <= REACH; move++)
      magnitudes[tone][REACH + move] = (uint16_t)fixed_sqrt((uint32_t)squared(&s, move, move));
    mean += (magnitudes[tone][REACH] << shifts[tone]) / count;
  }
  stretch found = guess;
  int64_t best = INT64_MIN;
  /* The first tone moves by `first` cells and the last by `last`. */
  for (int32_t first = -REACH; first <= REACH; first++) {
    for (int32_t last = -REACH; last <= REACH; last++) {
      int32_t length = guess.length + (last - first) * guess.length / (CELLS * gaps);
      int64_t score = -(int64_t)mean * (fixed_abs(length - usual_length) * GRID_PERIOD_PENALTY_Q8 / usual_length) / 256;
      for (int32_t tone = 0; tone < count; tone++) {
        int32_t place = ((REACH + first) * (gaps - tone) + (REACH + last) * tone + gaps / 2) / gaps;
        score += magnitudes[tone][place] << shifts[tone];
      }
      if (score <= best) continue;
      best = score;
      found = (stretch){guess.start + (uint32_t)(first * guess.length / CELLS + (guess.length - length) / 2), length};
    }
  }
  return found;
}
