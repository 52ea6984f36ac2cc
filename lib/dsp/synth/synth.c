/*
 * The one sender: it plays a queue of sounds, each a run of equal elements (bits) on one of two frequencies, with an
 * optional second tone on top.
 *
 * Time is kept to 2^-32 of a sample, and a sample that straddles two elements turns the phase partly at each one's
 * frequency. So the phase is continuous, the bit rate exact, and FFSK changes tone at its zero crossings at any sample
 * rate. The level ramps up in the first 2 ms of sound, and down in the first 2 ms of the silence that follows.
 *
 * Parameters:  rate (mHz), peak level (Q15)
 * Operation 0: queue a sound, or return 0 if the queue is full. Words: frequency of a 0 (mHz; 0 is silence), of a 1,
 *              of the second tone (0 for none), the bits (first in the highest used place), their count, and the
 *              length of one as whole samples and 2^-32 parts
 * process:     fills samples until the queue runs out, and returns how many
 */
#include "../fixed.h"
#include "../kernel.h"

#define QUEUE_LENGTH 16
#define SOUND_WORDS 7
#define ONE_SAMPLE 0x100000000LL
#define RAMP_MS 2
#define RAMP_TOP 32768

typedef struct {
  uint32_t step[2], second_step, bits;
  int32_t count;
  int64_t element_length;
} sound;

typedef struct {
  int32_t rate_millihz, level, ramp, ramp_step;
  sound queue[QUEUE_LENGTH];
  int32_t head, queued;
  /* What is left of the current element after the last sample played. */
  int64_t left;
  uint32_t phase, step, second_phase, second_step;
  bool sounding;
} synth;

static bool synth_open(void *state, const int32_t *parameters, int32_t count) {
  synth *s = state;
  if (count < 2 || parameters[0] < 4000000 || parameters[1] < 0 || parameters[1] > 32767) return false;
  s->rate_millihz = parameters[0];
  s->level = parameters[1];
  s->ramp_step = RAMP_TOP / (s->rate_millihz / 1000000 * RAMP_MS) + 1;
  return true;
}

static int32_t synth_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  synth *s = state;
  if (operation != 0 || count < SOUND_WORDS || s->queued == QUEUE_LENGTH) return 0;
  if (words[4] < 1 || words[4] > 32 || words[5] < 0 || words[5] > 0x3fffffff) return 0;
  sound *next = &s->queue[(s->head + s->queued++) % QUEUE_LENGTH];
  next->step[0] = fixed_phase_step(fixed_max(words[0], 0), s->rate_millihz);
  next->step[1] = fixed_phase_step(fixed_max(words[1], 0), s->rate_millihz);
  next->second_step = fixed_phase_step(fixed_max(words[2], 0), s->rate_millihz);
  next->bits = (uint32_t)words[3];
  next->count = words[4];
  next->element_length = words[5] * ONE_SAMPLE + (uint32_t)words[6];
  return 1;
}

/* Starts the next element, part of the way through the coming sample. */
static void next_element(synth *s) {
  sound *current = &s->queue[s->head];
  uint32_t step = current->step[(current->bits >> --current->count) & 1];
  s->sounding = step != 0;
  if (s->sounding) {
    if (!s->ramp) s->phase = s->second_phase = s->step = 0;
    /* The coming sample will turn by the new step, but its first part still belongs to the old one. */
    s->phase += (uint32_t)(((int64_t)(int32_t)(s->step - step) * s->left) >> 32);
    s->step = step;
    s->second_step = current->second_step;
  }
  s->left += current->element_length;
  if (!current->count) s->head = (s->head + 1) % QUEUE_LENGTH, s->queued--;
}

static int32_t synth_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  synth *s = state;
  (void)words, (void)capacity;
  for (int32_t i = 0; i < count; i++) {
    while (s->left < ONE_SAMPLE) {
      if (!s->queued) return i;
      next_element(s);
    }
    s->left -= ONE_SAMPLE;
    s->phase += s->step;
    s->second_phase += s->second_step;
    s->ramp = fixed_clamp(s->ramp + (s->sounding ? s->ramp_step : -s->ramp_step), 0, RAMP_TOP);
    int32_t value = fixed_sin_fine(s->phase);
    if (s->second_step) value = (value + fixed_sin_fine(s->second_phase)) / 2;
    if (s->ramp < RAMP_TOP) value = value * (32767 - fixed_cos((uint32_t)s->ramp << 16)) / 65536;
    samples[i] = (int16_t)(value * s->level / 32768);
  }
  return count;
}

const dsp_kernel synth_kernel = {"synth", sizeof(synth), synth_open, synth_process, synth_control};
