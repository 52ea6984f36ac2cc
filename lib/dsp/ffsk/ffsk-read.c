/*
 * Reads one codeword from the kept audio, as soft states.
 *
 * Squaring the filter's output takes the states' signs away and leaves twice the phase. The tones are locked to the
 * bit clock, so a phase that turns gives the clock's error, and the difference between the two tones' phases gives the
 * timing. The known bits settle the sign. The equaliser then takes up what is left, and the scatter of its output
 * scales the soft states into log-likelihood ratios.
 *
 * A codeword holds an even number of zeros, so its first and last states are the same. Both are known, then, from the
 * bits on either side, and only states 1 to 63 are unknown.
 *
 * In:   the age of the anchor, the known bits that end at it, and 1 if the word itself ends there (32 bits are then
 *       known) or 0 if it starts there (16 are)
 * Out:  see `result`. A metric is minus the natural logarithm of a probability
 */
#include "ffsk.h"

/* How many of the weakest states are listed, which ffsk.ts also knows. */
#define WEAKEST_STATES 8

enum result {
  END_AGE,
  /* The bits, with the known states put right, and then as they were heard. */
  HIGH,
  LOW,
  HEARD_HIGH,
  HEARD_LOW,
  /* The metric of the hard decisions: that every unknown state is right. */
  HARD_METRIC_Q4,
  /* The sum of the LLRs of the known states that were heard otherwise. */
  MISMATCH_LLR_Q4,
  /* The base-2 logarithm of a state's power over that of its noise. */
  LOG2_SNR_Q8,
  /* The numbers of the weakest states, weakest first. */
  WEAKEST,
  /* By the number of a state, the size of its LLR. */
  LLRS_Q4 = WEAKEST + WEAKEST_STATES,
  RESULT_WORDS = LLRS_Q4 + FFSK_WORD_BITS,
};

/* The mean size of the samples in a window, and the most. Sums of their products then fit 32 bits. */
#define LEVEL 512
#define LIMIT 1023

/* The states over which the squared signal is summed, before its turning is looked for. */
#define SEGMENT 8
/* What each neighbour puts across a state's axis: 1 / pi of the part of LEVEL that lies along it. */
#define CROSSTALK (LEVEL * 37 / 128)
#define STEADY_NOISE_Q8 256
#define TRUE_CLOCK_WEIGHT_Q6 64
/* From a phase, in which 2^32 is a turn, to bits in Q8, at half a turn to the bit. */
#define PHASE_TO_BITS_Q8_SHIFT 23
/* From an LLR in Q4 to its place in `state_metrics_q8`. */
#define QUARTER_NATS_SHIFT 2

/* ln(1 + e^-llr), which is the metric of a state's hard decision, by quarters of a nat. */
static const uint8_t state_metrics_q8[] = {162, 134, 110, 89, 72, 58, 46, 37, 29, 23, 18, 14,
                                           11,  9,   7,   5,  4,  3,  2,  2,  2,  1,  1,  1};

typedef struct {
  uint32_t first, stride;
} grid;

/* Takes `count` samples of the filter's output, and brings them to a standard level. */
static void sample(int16_t *re, int16_t *im, int32_t count, const ffsk_audio *audio, grid at) {
  ffsk_complex points[FFSK_STATES];
  int32_t size = 0;
  for (int32_t i = 0; i < count; i++) {
    uint32_t time = at.first + (uint32_t)i * at.stride;
    points[i] = ffsk_has_come(audio, time) ? ffsk_filter(audio, time) : (ffsk_complex){0, 0};
    size += fixed_magnitude(points[i].re, points[i].im);
  }
  int32_t gain_q14 = (LEVEL << 14) / (size / count + 1);
  for (int32_t i = 0; i < count; i++) {
    re[i] = (int16_t)fixed_clamp(points[i].re * gain_q14 >> 14, -LIMIT, LIMIT);
    im[i] = (int16_t)fixed_clamp(points[i].im * gain_q14 >> 14, -LIMIT, LIMIT);
  }
}

static void sample_states(ffsk_window *w, const ffsk_audio *audio, grid at) {
  sample(w->re, w->im, w->count + 2 * FFSK_MARGIN, audio, (grid){at.first - FFSK_MARGIN * at.stride, at.stride});
}

static ffsk_complex squares(const int16_t *re, const int16_t *im, int32_t count) {
  ffsk_complex sum = {0, 0};
  for (int32_t i = 0; i < count; i++) sum.re += re[i] * re[i] - im[i] * im[i], sum.im += 2 * re[i] * im[i];
  return sum;
}

/* The powers of a line's segments, summed as if they turned by `turn` from each to the next, and by minus that. */
static void add_powers(const ffsk_complex *line, int32_t count, uint32_t turn, int64_t *rising, int64_t *falling) {
  ffsk_complex even = {0, 0}, odd = {0, 0};
  for (int32_t i = 0; i < count; i++) {
    int32_t cosine = fixed_cos((uint32_t)i * turn) >> 4, sine = fixed_sin((uint32_t)i * turn) >> 4;
    even.re += line[i].re * cosine, even.im += line[i].im * cosine;
    odd.re += line[i].im * sine, odd.im -= line[i].re * sine;
  }
  *rising += ffsk_power(even.re + odd.re, even.im + odd.im) >> 8;
  *falling += ffsk_power(even.re - odd.re, even.im - odd.im) >> 8;
}

/*
 * How fast the sender's clock runs, in steps. The square holds a line at twice each tone: 2 cycles a bit, and 3. Half a
 * bit on, the first is as it was and the second upside down, so samples from between the states tell them apart.
 */
static int32_t clock_error(const ffsk_window *w, const ffsk_audio *audio, grid at) {
  int16_t re[FFSK_STATES], im[FFSK_STATES];
  sample(re, im, w->count, audio, (grid){at.first + at.stride / 2, at.stride});
  ffsk_complex lines[2][FFSK_STATES / SEGMENT];
  int32_t count = w->count / SEGMENT;
  for (int32_t i = 0, from = 0; i < count; i++, from += SEGMENT) {
    ffsk_complex on = squares(w->re + FFSK_MARGIN + from, w->im + FFSK_MARGIN + from, SEGMENT);
    ffsk_complex between = squares(re + from, im + from, SEGMENT);
    lines[0][i] = (ffsk_complex){(on.re + between.re) >> 10, (on.im + between.im) >> 10};
    lines[1][i] = (ffsk_complex){(on.re - between.re) >> 10, (on.im - between.im) >> 10};
  }
  int32_t best = 0;
  int64_t best_power = 0;
  for (int32_t steps = 0; steps <= CLOCK_STEPS; steps++) {
    uint32_t cycle = (uint32_t)steps * (uint32_t)((1ULL << 32) * SEGMENT / CLOCK_STEPS_IN_ONE);
    int64_t fast = 0, slow = 0;
    add_powers(lines[0], count, 2 * cycle, &fast, &slow);
    add_powers(lines[1], count, 3 * cycle, &fast, &slow);
    int64_t power = (fast > slow ? fast : slow) * (steps ? WRONG_CLOCK_WEIGHT_Q6 : TRUE_CLOCK_WEIGHT_Q6);
    if (power > best_power) best_power = power, best = fast > slow ? steps : -steps;
  }
  return best;
}

/* Turns the samples so that the states lie along the real axis, and takes those as the soft states. */
static void align(ffsk_window *w) {
  ffsk_complex square = squares(w->re + FFSK_MARGIN, w->im + FFSK_MARGIN, w->count);
  uint32_t phase = fixed_atan2(square.im, square.re) / 2;
  int32_t cosine = fixed_cos(phase), sine = fixed_sin(phase), agreement = 0;
  const int16_t *re = w->re + FFSK_MARGIN, *im = w->im + FFSK_MARGIN;
  for (int32_t i = 0; i < w->count; i++) agreement += w->known[i] * ((re[i] * cosine + im[i] * sine) >> 15);
  if (agreement < 0) cosine = -cosine, sine = -sine;
  for (int32_t i = 0; i < w->count + 2 * FFSK_MARGIN; i++) {
    int32_t along = (w->re[i] * cosine + w->im[i] * sine) >> 15, across = (w->im[i] * cosine - w->re[i] * sine) >> 15;
    w->re[i] = (int16_t)along, w->im[i] = (int16_t)across;
  }
  for (int32_t i = 0; i < FFSK_STATES; i++) w->soft[i] = i < w->count ? re[i] : 0;
}

/* How late the samples are, in bits. A bit late, 1800 Hz would have turned half a cycle more than 1200 Hz. */
static int32_t lateness_q8(const ffsk_window *w) {
  ffsk_complex tones[2] = {{0, 0}, {0, 0}};
  int32_t counts[2] = {0, 0};
  for (int32_t i = 1; i < w->count - 1; i++) {
    bool before = w->soft[i - 1] < 0, here = w->soft[i] < 0, after = w->soft[i + 1] < 0;
    int32_t steady = before == after, bit = before == here, weight = here ? -steady : steady;
    tones[bit].re += weight * w->re[i + FFSK_MARGIN];
    tones[bit].im += weight * w->im[i + FFSK_MARGIN];
    counts[bit] += steady;
  }
  int32_t turn = (int32_t)(fixed_atan2(tones[0].im, tones[0].re) - fixed_atan2(tones[1].im, tones[1].re));
  /* A word that is all of one tone says nothing. */
  return counts[0] && counts[1] ? turn >> PHASE_TO_BITS_Q8_SHIFT : 0;
}

/* Finds the states' times near `at`, which is taken to be right at the state numbered `pivot`. */
static grid acquire(ffsk_window *w, const ffsk_audio *audio, grid at, int32_t pivot) {
  sample_states(w, audio, at);
  int32_t shortening = (int32_t)at.stride * clock_error(w, audio, at) / CLOCK_STEPS_IN_ONE;
  if (shortening) {
    at = (grid){at.first + (uint32_t)(pivot * shortening), at.stride - (uint32_t)shortening};
    sample_states(w, audio, at);
  }
  align(w);
  int32_t late_q8 = lateness_q8(w);
  at.first -= (uint32_t)(late_q8 * (int32_t)at.stride / 256);
  if (fixed_abs(late_q8) > RESAMPLE_THRESHOLD_BITS_Q8) sample_states(w, audio, at), align(w);
  return at;
}

/* Bits from the signs of 33 states. */
static int32_t bits_of(const int16_t *states) {
  uint32_t bits = 0;
  for (int32_t i = 0; i < 32; i++) bits = bits << 1 | ((states[i] < 0) == (states[i + 1] < 0));
  return (int32_t)bits;
}

static void list_weakest(int32_t *words) {
  int32_t *weakest = words + WEAKEST, *llrs_q4 = words + LLRS_Q4, listed = 0;
  for (int32_t state = 1; state < FFSK_WORD_BITS; state++) {
    int32_t place = listed;
    if (listed < LLRS_Q4 - WEAKEST) listed++;
    for (; place > 0 && llrs_q4[weakest[place - 1]] > llrs_q4[state]; place--)
      if (place < listed) weakest[place] = weakest[place - 1];
    if (place < listed) weakest[place] = state;
  }
}

/*
 * How noisy each state's neighbourhood is, against the mean. On FM a fade is a burst of noise, and the states in it
 * get small LLRs however large they are. Noise that seems steady is left at the mean throughout.
 */
static void survey_noise(const ffsk_window *w, int32_t mean, int32_t *noise_q8) {
  const int16_t *im = w->im + FFSK_MARGIN;
  int32_t errors[FFSK_STATES + 2 * NOISE_NEIGHBOURS] = {0}, total = 0, worst = 0;
  for (int32_t i = 1; i < w->count - 1; i++) {
    int32_t along = w->soft[i] - w->decided[i] * mean;
    int32_t across = im[i] + (w->decided[i + 1] - w->decided[i - 1]) * CROSSTALK;
    total += errors[NOISE_NEIGHBOURS + i] = (along * along + across * across) >> 6;
  }
  int32_t scale_q20 = (1 << 20) / (total * (2 * NOISE_NEIGHBOURS + 1) / w->count + 1);
  for (int32_t i = 0; i < w->count; i++) {
    int32_t sum = 0;
    for (int32_t near = 0; near <= 2 * NOISE_NEIGHBOURS; near++) sum += errors[i + near];
    noise_q8[i] = sum * scale_q20 >> 12;
    worst = fixed_max(worst, noise_q8[i]);
  }
  int32_t local = worst < BURST_THRESHOLD_RATIO_Q8 ? 0 : LOCAL_NOISE_EIGHTHS;
  for (int32_t i = 0; i < w->count; i++) noise_q8[i] = (noise_q8[i] * local + STEADY_NOISE_Q8 * (8 - local)) / 8;
}

/* Fills in the result for the word whose state 0 is the window's state `start`. */
static void weigh(ffsk_window *w, int32_t start, int32_t fitted, int32_t *words) {
  int32_t sum = fixed_dot(w->soft, w->decided, FFSK_STATES), energy = fixed_dot(w->soft, w->soft, FFSK_STATES);
  int32_t mean = fixed_max(sum / w->count, 0);
  int32_t scatter = (int32_t)(energy - (int64_t)sum * sum / w->count);
  int32_t variance = fixed_max(scatter / (w->count - fitted), MIN_NOISE_VARIANCE);
  /* The log-likelihood ratio is soft times this, which is 2 mean / variance. */
  int32_t scale_q14 = fixed_min((mean << 15) / variance, 1 << 16);
  int32_t metric_q8 = 0, mismatch_llr_q4 = 0, noise_q8[FFSK_STATES];
  survey_noise(w, mean, noise_q8);
  for (int32_t i = 0; i < w->count; i++) {
    int32_t llr_q4 = fixed_min(fixed_abs(w->soft[i]) * scale_q14 / noise_q8[i] >> 2, MAX_LLR_Q4), state = i - start;
    /* Half the pulse of the first state, and of the last, lies outside the window, where there may be no signal. */
    if (w->known[i] * w->soft[i] < 0 && i > 0 && i < w->count - 1)
      mismatch_llr_q4 += fixed_min(llr_q4, MAX_STATE_MISMATCH_LLR_Q4);
    if (w->known[i] || state % FFSK_WORD_BITS == 0) llr_q4 = MAX_LLR_Q4;
    int32_t quarters = llr_q4 >> QUARTER_NATS_SHIFT;
    if (quarters < (int32_t)sizeof state_metrics_q8) metric_q8 += state_metrics_q8[quarters];
    if (state >= 0 && state < FFSK_WORD_BITS) words[LLRS_Q4 + state] = llr_q4;
  }
  w->decided[start] = w->decided[start + FFSK_WORD_BITS] = 1;
  words[HIGH] = bits_of(w->decided + start);
  words[LOW] = bits_of(w->decided + start + 32);
  words[HEARD_HIGH] = bits_of(w->soft + start);
  words[HEARD_LOW] = bits_of(w->soft + start + 32);
  words[HARD_METRIC_Q4] = metric_q8 >> 4;
  words[MISMATCH_LLR_Q4] = mismatch_llr_q4;
  words[LOG2_SNR_Q8] = fixed_log2((uint32_t)(mean * mean)) - fixed_log2((uint32_t)variance);
  list_weakest(words);
}

int32_t ffsk_read_word(ffsk_window *w, const ffsk_audio *audio, int32_t *words, int32_t count) {
  if (count < RESULT_WORDS) return 0;
  bool ends_at_anchor = words[2];
  int32_t known_bits = ends_at_anchor ? 2 * FFSK_SYNC_BITS : FFSK_SYNC_BITS;
  int32_t start = ends_at_anchor ? 0 : FFSK_SYNC_BITS, anchor = ends_at_anchor ? FFSK_WORD_BITS : start;
  w->count = start + FFSK_WORD_BITS + 1;
  for (int32_t i = 0; i < FFSK_STATES; i++) w->known[i] = 0;
  uint64_t opposed = ffsk_opposed_states((uint32_t)words[1], known_bits);
  for (int32_t back = 0; back <= known_bits; back++) w->known[anchor - back] = opposed >> back & 1 ? -1 : 1;

  grid at = {ffsk_time(audio, words[0]) - (uint32_t)anchor * audio->bit_time, audio->bit_time};
  at = acquire(w, audio, at, anchor - FFSK_SYNC_BITS / 2);
  weigh(w, start, ffsk_equalise(w), words);
  words[END_AGE] = ffsk_age(audio, at.first + (uint32_t)(w->count - 1) * at.stride);
  return RESULT_WORDS;
}
