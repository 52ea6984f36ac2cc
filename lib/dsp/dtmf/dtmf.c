/*
 * The DTMF detector. Every 32 samples (4 ms) it correlates the new audio with the eight tones, and judges the last six
 * such hops (24 ms). That is long enough to part the rows, and short enough to tell a key of 23 ms from one of 40.
 *
 * A tone 1.5 % off would lose up to 6 dB in so long a sum. So for the strongest row and column, the turn of phase from
 * the first half of the window to the second gives the frequency error, and the hops are summed again with that taken
 * out. The two tones must then hold most of the window's power. That share is what keeps speech out, and as it falls
 * with the part of the window that a key fills, it times keys equally at every level. Steady noise is left out of the
 * reckoning: its power is taken to be that of the quietest window in the last second or two.
 *
 * Parameters:  rate (mHz), then the four rows and the four columns (mHz)
 * process:     for each window that two tones dominate: samples from its end to the end of the block, the key
 *              (4 row + column), the tones' share of the power (Q8), then for the row and for the column its frequency
 *              error (mHz) and its amplitude, and last the tones' share with the noise counted in
 */
#include "../fixed.h"
#include "../kernel.h"

#define TONES 8
#define GROUP 4
#define HOP 32
#define HOPS 6
#define FRAME_WORDS 8
/* Of 256. */
#define LEAST_SHARE 176
/* Under this amplitude (-66 dBFS) there is more rounding than tone. */
#define LEAST_AMPLITUDE 16
/* The quietest window is sought in this stretch of hops and the one before. */
#define QUIET_HOPS 256
#define TABLE_BITS 10
/* The bias follows the input over 2^4 hops, which is below 3 Hz. */
#define BIAS_SHIFT 4

typedef struct {
  int32_t re, im;
} phasor;

typedef struct {
  int32_t rate_millihz;
  int16_t cosines[TONES][HOP], sines[TONES][HOP], hop[HOP];
  uint32_t hop_turns[TONES], phases[TONES];
  int32_t filled, oldest, bias_sum;
  bool started;
  /* Each hop's correlations, as half the amplitude, and its mean square. */
  phasor hops[HOPS][TONES], sums[TONES];
  uint32_t powers[HOPS];
  /* Their sum over the window, and the least that it has been. */
  uint64_t power, quietest, quietest_before;
  int32_t quiet_hops;
} dtmf;

static bool dtmf_open(void *state, const int32_t *parameters, int32_t count) {
  dtmf *d = state;
  if (count != 1 + TONES || parameters[0] < 7000000 || parameters[0] > 10000000) return false;
  d->rate_millihz = parameters[0];
  /* Until the window has filled, it is quieter than the air. */
  d->quiet_hops = -HOPS, d->quietest = d->quietest_before = UINT64_MAX;
  for (int32_t tone = 0; tone < TONES; tone++) {
    if (parameters[1 + tone] < 1 || parameters[1 + tone] > d->rate_millihz / 2) return false;
    uint32_t step = fixed_phase_step(parameters[1 + tone], d->rate_millihz);
    d->hop_turns[tone] = step * HOP;
    for (uint32_t i = 0; i < HOP; i++) {
      d->cosines[tone][i] = (int16_t)(fixed_cos(i * step) / (1 << (15 - TABLE_BITS)));
      d->sines[tone][i] = (int16_t)(fixed_sin(i * step) / (1 << (15 - TABLE_BITS)));
    }
  }
  return true;
}

FIXED_INLINE phasor turned_back(phasor p, uint32_t phase) {
  int32_t cosine = fixed_cos(phase), sine = fixed_sin(phase);
  return (phasor){(p.re * cosine + p.im * sine) >> 15, (p.im * cosine - p.re * sine) >> 15};
}

FIXED_INLINE uint64_t power_of(phasor p) { return (uint64_t)((int64_t)p.re * p.re + (int64_t)p.im * p.im); }

static void correlate(dtmf *d) {
  int32_t sum = 0;
  for (int32_t i = 0; i < HOP; i++) sum += d->hop[i];
  d->bias_sum += d->started ? sum - (d->bias_sum >> BIAS_SHIFT) : sum * (1 << BIAS_SHIFT);
  d->started = true;
  int32_t bias = (d->bias_sum >> BIAS_SHIFT) / HOP;
  uint32_t power = 0;
  for (int32_t i = 0; i < HOP; i++) {
    int32_t centred = fixed_clamp(d->hop[i] - bias, -32767, 32767);
    d->hop[i] = (int16_t)centred;
    power += (uint32_t)(centred * centred + HOP / 2) / HOP;
  }
  d->power += (uint64_t)power - d->powers[d->oldest];
  d->powers[d->oldest] = power;
  for (int32_t tone = 0; tone < TONES; tone++) {
    int32_t re = 0, im = 0;
    for (int32_t i = 0; i < HOP; i++) re += d->hop[i] * d->cosines[tone][i];
    for (int32_t i = 0; i < HOP; i++) im += d->hop[i] * d->sines[tone][i];
    phasor fresh = turned_back((phasor){re / HOP >> TABLE_BITS, -im / HOP >> TABLE_BITS}, d->phases[tone]);
    phasor *kept = &d->hops[d->oldest][tone];
    d->sums[tone].re += fresh.re - kept->re, d->sums[tone].im += fresh.im - kept->im;
    *kept = fresh;
    d->phases[tone] += d->hop_turns[tone];
  }
  d->oldest = (d->oldest + 1) % HOPS;
}

static void follow_noise(dtmf *d) {
  if (++d->quiet_hops == QUIET_HOPS) d->quietest_before = d->quietest, d->quietest = UINT64_MAX, d->quiet_hops = 0;
  if (d->quiet_hops >= 0 && d->power < d->quietest) d->quietest = d->power;
}

/* The window's power, less the noise. The quietest window may have been a voice, so never less than half is left. */
static uint64_t signal_power(const dtmf *d) {
  uint64_t noise = d->quietest < d->quietest_before ? d->quietest : d->quietest_before;
  if (noise > d->power - d->power / 4) return d->power;
  return d->power - (noise < d->power / 2 ? noise : d->power / 2);
}

static int32_t strongest(const dtmf *d, int32_t first) {
  int32_t best = first;
  for (int32_t tone = first + 1; tone < first + GROUP; tone++)
    if (power_of(d->sums[tone]) > power_of(d->sums[best])) best = tone;
  return best;
}

/* Writes a tone's frequency error and amplitude. */
static void measure(const dtmf *d, int32_t tone, int32_t *words) {
  phasor early = {0, 0}, sum = {0, 0};
  for (int32_t i = 0; i < HOPS / 2; i++) {
    const phasor *hop = &d->hops[(d->oldest + i) % HOPS][tone];
    early.re += hop->re, early.im += hop->im;
  }
  uint32_t late_phase = fixed_atan2(d->sums[tone].im - early.im, d->sums[tone].re - early.re);
  int32_t hop_turn = (int32_t)(late_phase - fixed_atan2(early.im, early.re)) / (HOPS / 2);
  for (int32_t i = 0; i < HOPS; i++) {
    phasor hop = turned_back(d->hops[(d->oldest + i) % HOPS][tone], (uint32_t)hop_turn * (uint32_t)i);
    sum.re += hop.re, sum.im += hop.im;
  }
  words[0] = (int32_t)((int64_t)hop_turn * (d->rate_millihz / HOP) >> 32);
  words[1] = (int32_t)fixed_sqrt(power_of(sum)) / (HOPS / 2);
}

static int32_t share_of(uint64_t part, uint64_t whole) {
  while ((part | whole) >> 23) part >>= 1, whole >>= 1;
  return (int32_t)((uint32_t)part * 256 / ((uint32_t)whole + 1));
}

/* Fills all but the first word of a frame, and says whether it is worth reporting. */
static bool judge(const dtmf *d, int32_t *words) {
  uint64_t power = signal_power(d);
  int32_t row = strongest(d, 0), column = strongest(d, GROUP);
  /* A tone alone and on frequency has a power of HOPS / 2 times `power`. Most windows fall far short. */
  uint64_t row_power = power_of(d->sums[row]), column_power = power_of(d->sums[column]);
  if (2 * (row_power + column_power) <= power || 32 * row_power < power || 32 * column_power < power) return false;
  measure(d, row, &words[3]);
  measure(d, column, &words[5]);
  if (fixed_min(words[4], words[6]) < LEAST_AMPLITUDE) return false;
  uint64_t tones_power = power_of((phasor){words[4], words[6]}) * (HOPS / 2);
  words[1] = row * GROUP + column - GROUP;
  words[2] = share_of(tones_power, power);
  words[7] = share_of(tones_power, d->power);
  return words[2] >= LEAST_SHARE;
}

static int32_t dtmf_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  dtmf *d = state;
  int32_t written = 0;
  for (int32_t done = 0; done < count;) {
    int32_t run = fixed_min(count - done, HOP - d->filled);
    for (int32_t i = 0; i < run; i++) d->hop[d->filled + i] = samples[done + i];
    done += run;
    if ((d->filled += run) < HOP) break;
    d->filled = 0;
    correlate(d);
    follow_noise(d);
    if (written + FRAME_WORDS > capacity || !judge(d, &words[written])) continue;
    words[written] = count - done;
    written += FRAME_WORDS;
  }
  return written;
}

const dsp_kernel dtmf_kernel = {"dtmf", sizeof(dtmf), dtmf_open, dtmf_process, 0};
