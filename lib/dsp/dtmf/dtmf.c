/*
 * The DTMF detector. A filter keeps the keypad's band, which leaves out CTCSS, dial tone and most of a voice, and
 * halves the rate. Every 4 ms hop is correlated with the eight tones, and the last quarter second of hops is kept.
 * While one row and one column hold a fair share of the band, the pair is followed. When it ends, dtmf-measure.c goes
 * back over it, and the result is reported as a segment. A long key gives several. lib/dtmf decides which segments are
 * keys.
 *
 * Parameters:  rate (mHz), then the four rows and the four columns (mHz)
 * process:     a dtmf_segment for each pair that has ended. Its age is from its end to the end of the block
 * Operation 0: add so many samples of silence (at most a block), and give segments as `process` does
 */
#include "dtmf.h"

enum { ADD_SILENCE };

#define HOP DTMF_HOP_SAMPLES
#define TAPS 64
#define TAP_BITS 14
/*
 * At half the rate, a hop is correlated together with the one before, under a triangle: no tone then leaks into
 * another.
 */
#define BAND_HOP (HOP / 2)
#define TABLE_BITS 11
/*
 * From the end of a hop to the end of the audio that it stands for: half the filter, and half a hop for the triangle.
 */
#define DELAY_SAMPLES (TAPS / 2 + HOP / 2)
#define SEGMENT_WORDS ((int32_t)(sizeof(dtmf_segment) / sizeof(int32_t)))
/* A pair is cut into segments of this many hops, which leaves room in the ring to look on either side. */
#define LONGEST_HOPS 38
/* The cut leaves this many, so that what follows it is long enough to measure. */
#define CARRIED_HOPS 11
#define LOOK_BACK_HOPS 14
/* The bias follows the input over 2^4 hops, which is below 3 Hz. */
#define BIAS_SHIFT 4

/* The least of a power that is summed over a window, in this stretch of hops and in the one before. */
typedef struct {
  int64_t sum, least, least_before;
} noise_floor;

typedef struct {
  int16_t taps[TAPS], cosines[DTMF_TONES][2 * BAND_HOP], sines[DTMF_TONES][2 * BAND_HOP];
  int16_t input[TAPS + HOP], band[2 * BAND_HOP];
  uint32_t hop_turns[DTMF_TONES];
  int32_t filled, bias_sum, noise_hops;
  bool started, following;
  dtmf_ring ring;
  dtmf_phasor window[DTMF_TONES];
  noise_floor band_noise, whole_noise;
  /* The pair that is being followed, since which hop, and for how many hops it has been missing. */
  int32_t key, missed;
  uint32_t since;
  /* The product of its amplitudes: at its highest, and when it had first filled the window. */
  int64_t peak, settled;
  /* No segment reaches back into the last one of the same key. */
  int32_t last_key;
  uint32_t last_end;
} dtmf;

/* The difference of two low-pass sincs, under a sine window. */
static void design_filter(dtmf *d, int32_t rate_millihz) {
  uint32_t low = fixed_phase_step(BAND_LOW_HZ * 500, rate_millihz);
  uint32_t high = fixed_phase_step(BAND_HIGH_HZ * 500, rate_millihz);
  for (uint32_t i = 0; i < TAPS / 2; i++) {
    uint32_t half_samples = 2 * i + 1;
    /* 10430 is 1 / pi in Q15. */
    int32_t sines = (fixed_sin_fine(half_samples * high) - fixed_sin_fine(half_samples * low)) * 10430 >> 15;
    int32_t sinc = sines / (int32_t)half_samples;
    int32_t tap = sinc * fixed_cos(half_samples * (QUARTER_TURN / (TAPS + 6))) >> (29 - TAP_BITS);
    d->taps[TAPS / 2 + i] = d->taps[TAPS / 2 - 1 - i] = (int16_t)tap;
  }
}

static bool dtmf_open(void *state, const int32_t *parameters, int32_t count) {
  dtmf *d = state;
  if (count != 1 + DTMF_TONES || parameters[0] < 7000000 || parameters[0] > 10000000) return false;
  design_filter(d, parameters[0]);
  /* Until the filter and the window have filled, they are quieter than the air. */
  d->noise_hops = -WINDOW_HOPS - TAPS / HOP - 1;
  d->band_noise = d->whole_noise = (noise_floor){0, INT64_MAX, INT64_MAX};
  d->last_key = -1;
  for (int32_t tone = 0; tone < DTMF_TONES; tone++) {
    if (parameters[1 + tone] < BAND_LOW_HZ * 1000 || parameters[1 + tone] > BAND_HIGH_HZ * 1000) return false;
    uint32_t step = fixed_phase_step(parameters[1 + tone], parameters[0]);
    d->hop_turns[tone] = step * HOP;
    d->ring.turns_q16[tone] = (int32_t)(step / (65536 / HOP));
    for (int32_t i = 0; i < 2 * BAND_HOP; i++) {
      int32_t weight = 2 * fixed_min(i, 2 * BAND_HOP - 1 - i) + 1, whole = 2 * BAND_HOP << (15 - TABLE_BITS);
      d->cosines[tone][i] = (int16_t)(fixed_cos(2 * (uint32_t)i * step) * weight / whole);
      d->sines[tone][i] = (int16_t)(fixed_sin(2 * (uint32_t)i * step) * weight / whole);
    }
  }
  return true;
}

FIXED_INLINE uint32_t mean_square(const int16_t *samples, int32_t count) {
  uint32_t sum = 0;
  for (int32_t i = 0; i < count; i++) sum += (uint32_t)(samples[i] * samples[i] + count / 2) / (uint32_t)count;
  return sum;
}

FIXED_INLINE int32_t bias_of(const dtmf *d) { return (d->bias_sum >> BIAS_SHIFT) / HOP; }

static void filter(dtmf *d) {
  int16_t *fresh = &d->input[TAPS];
  int32_t sum = 0;
  for (int32_t i = 0; i < HOP; i++) sum += fresh[i];
  d->bias_sum += d->started ? sum - (d->bias_sum >> BIAS_SHIFT) : sum * (1 << BIAS_SHIFT);
  d->started = true;
  int32_t bias = bias_of(d);
  for (int32_t i = 0; i < HOP; i++) fresh[i] = (int16_t)fixed_clamp(fresh[i] - bias, -32767, 32767);
  for (int32_t i = 0; i < BAND_HOP; i++) {
    int32_t value = (fixed_dot(d->taps, &d->input[2 * i + 2], TAPS) + (1 << (TAP_BITS - 1))) >> TAP_BITS;
    d->band[i] = d->band[BAND_HOP + i];
    d->band[BAND_HOP + i] = (int16_t)fixed_clamp(value, -32767, 32767);
  }
}

static void follow_noise(noise_floor *floor, int32_t hops, int64_t change) {
  floor->sum += change;
  if (!hops) floor->least_before = floor->least, floor->least = INT64_MAX;
  if (hops >= 0 && floor->sum < floor->least) floor->least = floor->sum;
}

static int64_t noise_power(const noise_floor *floor) {
  int64_t least = floor->least < floor->least_before ? floor->least : floor->least_before;
  return least == INT64_MAX ? 0 : least / WINDOW_HOPS;
}

static void add_hop(dtmf *d) {
  dtmf_hop *hop = &d->ring.hops[d->ring.end % DTMF_RING_HOPS];
  const dtmf_hop *oldest = dtmf_hop_at(&d->ring, d->ring.end - WINDOW_HOPS);
  hop->band_power = mean_square(&d->band[BAND_HOP / 2], BAND_HOP);
  hop->whole_power = mean_square(&d->input[TAPS - DELAY_SAMPLES], HOP);
  for (int32_t tone = 0; tone < DTMF_TONES; tone++) {
    int32_t re = fixed_dot(d->band, d->cosines[tone], 2 * BAND_HOP);
    int32_t im = -fixed_dot(d->band, d->sines[tone], 2 * BAND_HOP);
    uint32_t phase = d->ring.end * d->hop_turns[tone];
    dtmf_phasor p = dtmf_turned_back(re / (BAND_HOP << TABLE_BITS), im / (BAND_HOP << TABLE_BITS), phase);
    hop->re[tone] = (int16_t)p.re, hop->im[tone] = (int16_t)p.im;
    d->window[tone].re += hop->re[tone] - oldest->re[tone], d->window[tone].im += hop->im[tone] - oldest->im[tone];
  }
  if (++d->noise_hops == NOISE_HOPS) d->noise_hops = 0;
  follow_noise(&d->band_noise, d->noise_hops, (int64_t)hop->band_power - oldest->band_power);
  follow_noise(&d->whole_noise, d->noise_hops, (int64_t)hop->whole_power - oldest->whole_power);
  d->ring.end++;
  for (int32_t i = 0; i < TAPS; i++) d->input[i] = d->input[HOP + i];
}

static int32_t strongest(const int32_t *sizes) {
  int32_t best = 0;
  for (int32_t i = 1; i < DTMF_GROUP; i++) best = sizes[i] > sizes[best] ? i : best;
  return best;
}

/* Whether a row and a column of these sizes hold enough of the window's power. */
static bool stands_out(const dtmf *d, int64_t row, int64_t column) {
  int64_t band = d->band_noise.sum * (WINDOW_HOPS / 2), weaker = row < column ? row : column;
  return 256 * (row * row + column * column) > DETECTION_PAIR_SHARE_Q8 * band &&
         256 * weaker * weaker > DETECTION_TONE_SHARE_Q8 * band;
}

/*
 * Measures the pair that was being followed, but for the newest `spared` hops. A window lags what it holds by half its
 * length.
 */
static bool finish(dtmf *d, uint32_t spared, dtmf_segment *segment) {
  uint32_t end = d->ring.end, from = d->since - LOOK_BACK_HOPS, to = end - spared;
  uint32_t guess = d->since - WINDOW_HOPS / 2;
  if ((int32_t)(end - d->since) - d->missed < MIN_DETECTED_HOPS) return false;
  if (d->key == d->last_key && d->last_end - from < DTMF_RING_HOPS) from = d->last_end;
  if ((int32_t)(guess - from) < 0) guess = from;
  dtmf_span span = {guess, (int32_t)(to - guess)};
  segment->key = d->key;
  if (!dtmf_measure(&d->ring, (dtmf_span){from, (int32_t)(to - from)}, &span, segment)) return false;
  d->last_key = d->key, d->last_end = span.from + (uint32_t)span.count;
  segment->samples = span.count * HOP;
  segment->age_samples = (int32_t)(end - d->last_end) * HOP + DELAY_SAMPLES;
  int64_t band = noise_power(&d->band_noise), outside = noise_power(&d->whole_noise) - band;
  segment->quietest_rms = (int32_t)fixed_sqrt((uint64_t)band);
  segment->quietest_outside_rms = outside > 0 ? (int32_t)fixed_sqrt((uint64_t)outside) : 0;
  return true;
}

/* Reports most of a long pair, and follows the rest if that was worth it. */
static bool cut(dtmf *d, dtmf_segment *segment) {
  d->following = finish(d, CARRIED_HOPS, segment);
  d->since = d->ring.end - CARRIED_HOPS + WINDOW_HOPS / 2, d->settled = d->peak;
  return d->following;
}

/* Takes the newest window, and says whether that has ended a segment. */
static bool follow(dtmf *d, dtmf_segment *segment) {
  int32_t sizes[DTMF_TONES];
  for (int32_t tone = 0; tone < DTMF_TONES; tone++)
    sizes[tone] = fixed_magnitude(d->window[tone].re, d->window[tone].im);
  const int32_t *rows = sizes, *columns = &sizes[DTMF_GROUP];
  int32_t row = strongest(rows), column = strongest(columns);
  int64_t best = (int64_t)rows[row] * columns[column];
  bool ended = false;
  if (d->following) {
    int64_t own = (int64_t)rows[d->key / DTMF_GROUP] * columns[d->key % DTMF_GROUP];
    d->missed = 256 * own > RELEASE_POWER_RATIO_Q8 * d->peak && 2 * own > best ? 0 : d->missed + 1;
    if (own > d->peak) d->peak = (own + d->peak) / 2;
    uint32_t age = d->ring.end - d->since;
    if (age == WINDOW_HOPS + 2) d->settled = d->peak;
    /* What was followed was only an echo, and the same key has been pressed again. */
    bool risen = age > WINDOW_HOPS + 2 && RELEASE_POWER_RATIO_Q8 * own > 256 * d->settled;
    bool full = age >= LONGEST_HOPS + (d->missed ? RELEASE_HOPS : 0u);
    if (!risen && d->missed < RELEASE_HOPS) return full && cut(d, segment);
    uint32_t since = d->since;
    ended = !risen && finish(d, 1 + DTMF_FLANK_HOPS, segment);
    /* A jump of phase has ended the segment early, and the rest makes another. */
    if (ended && d->ring.end - d->last_end >= CARRIED_HOPS && d->last_end - since < DTMF_RING_HOPS) {
      d->since = d->last_end, d->settled = d->peak;
      return true;
    }
  }
  d->following = stands_out(d, rows[row], columns[column]);
  d->key = row * DTMF_GROUP + column, d->since = d->ring.end, d->missed = 0, d->peak = best;
  return ended;
}

static int32_t dtmf_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  dtmf *d = state;
  int32_t written = 0;
  for (int32_t done = 0; done < count;) {
    int32_t run = fixed_min(count - done, HOP - d->filled);
    int16_t *waiting = &d->input[TAPS + d->filled];
    for (int32_t i = 0; i < run; i++) waiting[i] = samples ? samples[done + i] : (int16_t)bias_of(d);
    done += run;
    if ((d->filled += run) < HOP) break;
    d->filled = 0;
    filter(d);
    add_hop(d);
    dtmf_segment segment;
    if (!follow(d, &segment) || written + SEGMENT_WORDS > capacity) continue;
    segment.age_samples += count - done;
    *(dtmf_segment *)&words[written] = segment;
    written += SEGMENT_WORDS;
  }
  return written;
}

static int32_t dtmf_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  if (operation != ADD_SILENCE || count < 1) return 0;
  return dtmf_process(state, 0, fixed_min(words[0], DSP_MAX_BLOCK_SAMPLES), words, count);
}

const dsp_kernel dtmf_kernel = {"dtmf", sizeof(dtmf), dtmf_open, dtmf_process, dtmf_control};
