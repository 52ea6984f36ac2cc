/*
 * The HF selcall kernel. It finds phasing, locks to it, and then turns each slot into a likelihood for every word.
 * What the slots mean is for TypeScript to say, which asks for any set of them to be weighed together.
 *
 * The search never stops. A detection is fitted and checked in the history, one step every 20 ms so that no block costs
 * much, and only one that holds up takes the place of the call being read.
 *
 * Parameters:  rate and centre (mHz), the 12 values of the phasing, the words of the 128 values
 * process:     writes two words for each slot of a body: its number from 0, and its LLR for holding no symbol
 * Operation 0: weighs slots as copies of one symbol. Words in: the first slot, a mask of the slots from there, a count
 *              of ranges, and the prior as that many (lowest value, highest value, LLR), of which later ones override
 *              earlier. Words out: the likeliest value, its LLR, and the LLR of all values together
 * Operation 1: measures the call that ended with a slot. Word in: that slot. Words out: microseconds since its end, SNR
 *              (Q8 dB), offset (mHz), clock error (ppm), inverted, coherent
 * Operation 2: lets go of the call
 * Operation 3: returns whether a signal is coming in
 */
#include "selcall.h"
#include "../fixed.h"
#include "../kernel.h"

enum { WEIGH, MEASURE, RELEASE, BUSY };

#define STEP_SAMPLES 16
#define CHECK_SLOTS 6
#define KEPT_SLOTS 16
#define RANGES_AT 3
#define AGREEING_STEP (8 * FSK_STEP_PER_HZ)
/* Keying is looked for every 100 ms. After weak dots it may not show again until the lock, 1.6 s later. */
#define KEYING_STEPS 5
#define KEYING_HOLD_STEPS 80
/* After a call, keying is not looked for until its bits have left the search. */
#define KEYING_REST_STEPS 20

typedef enum { IDLE, FIT_EDGES, REFIT_EDGES, FIT_PHASE, CHECK } fit_step;

/* A slot's LLRs, and the call as it stood after that slot. */
typedef struct {
  selcall_llrs llrs;
  selcall_clock edges;
  int32_t offset_step, length;
  int64_t signal_sum, noise_sum, band_noise;
  bool coherent;
} slot_record;

typedef struct {
  selcall_track track;
  int64_t signal_sum, noise_sum;
  int32_t detection_strength, phasing_llr;
  int32_t slots; /* of the body, so negative within the phasing */
} call;

typedef struct {
  fsk_front front;
  fsk_bank bank;
  fsk_history history;
  selcall_code code;
  selcall_search search;
  selcall_workspace work;
  call candidate, current;
  fit_step fit;
  bool reading;
  slot_record kept[KEPT_SLOTS];
  int32_t centre_turn; /* in one unit of fsk_time */
  int32_t delay_us, keying_steps, steps_to_look;
} selcall;

static bool selcall_open(void *state, const int32_t *parameters, int32_t count) {
  selcall *s = state;
  if (count != 2 + PHASING_SLOTS + SYMBOL_VALUES) return false;
  if (!fsk_front_open(&s->front, parameters[0], parameters[1])) return false;
  for (int32_t i = 0; i < PHASING_SLOTS; i++) s->code.phasing[i] = parameters[2 + i] & (SYMBOL_VALUES - 1);
  for (int32_t i = 0; i < SYMBOL_VALUES; i++) s->code.word[i] = (uint16_t)parameters[2 + PHASING_SLOTS + i];
  s->code.word[SYMBOL_VALUES] = 0x155, s->code.word[SYMBOL_VALUES + 1] = 0x2aa;
  selcall_search_open(&s->search, &s->code);
  s->centre_turn = (int32_t)((int64_t)parameters[1] * FSK_STEP_PER_HZ / (1000 * FSK_SAMPLE_TIME));
  s->delay_us = FSK_DELAY_SAMPLES * 1000000 / (parameters[0] / 1000);
  return true;
}

/* Weighs the call's next slot, learns from it, and moves on. */
static void read_slot(selcall *s, call *c, int32_t known, selcall_llrs *llrs) {
  selcall_bits bits;
  selcall_measure(&c->track, &s->history, &bits);
  selcall_weigh_slot(&c->track, &s->code, &bits, known, &s->work, llrs);
  uint32_t word = s->code.word[known < 0 ? llrs->best : known] ^ c->track.flip;
  selcall_levels levels = selcall_levels_of(&bits, word);
  c->signal_sum += levels.signal - levels.noise, c->noise_sum += levels.noise;
  selcall_follow_phase(&c->track, &bits, word);
  selcall_follow_tuning(&c->track, &s->history, word, &levels);
  selcall_follow_edges(&c->track, &s->history, word, &levels);
  /* The fit has already taken the levels of the phasing. */
  if (known < 0) selcall_follow_levels(&c->track, &levels);
  selcall_track_skip(&c->track, 1);
}

/* Whether the call being read is so new that a detection would overlap its phasing. */
static bool is_young(const selcall *s) { return s->reading && s->current.slots < PHASING_SLOTS; }

/* Weighs part of the phasing against all other words. True once all of it is done. */
static bool check_candidate(selcall *s) {
  call *c = &s->candidate;
  if (c->slots == -PHASING_SLOTS) selcall_clock_reset(&c->track.edges, FSK_BIT_TIME / 12, SLOT_TIME / 800);
  for (int32_t i = 0; i < CHECK_SLOTS; i++, c->slots++) {
    selcall_llrs llrs;
    int32_t known = s->code.phasing[PHASING_SLOTS + c->slots];
    read_slot(s, c, known, &llrs);
    c->phasing_llr += llrs.llr[known];
  }
  if (c->slots < 0) return false;
  int32_t needed = !s->reading ? LOCK_THRESHOLD_LLR_Q8 : is_young(s) ? s->current.phasing_llr : BREAK_IN_THRESHOLD_LLR_Q8;
  if (c->phasing_llr > needed) s->current = *c, s->reading = true;
  return true;
}

/* Takes one step with the candidate, and returns the next. */
static fit_step fit_candidate(selcall *s) {
  selcall_track *track = &s->candidate.track;
  if (s->fit == CHECK) return check_candidate(s) ? IDLE : CHECK;
  if (s->fit == FIT_PHASE) {
    selcall_fit_phase(track, &s->code, &s->history);
    return CHECK;
  }
  selcall_fit_edges(track, &s->code, &s->history);
  /* Bits that do not match the phasing count as noise, so this ends most chance detections before the costly steps. */
  if (track->signal < track->noise * (s->reading ? 2 : 1)) return IDLE;
  return s->fit == FIT_EDGES ? REFIT_EDGES : FIT_PHASE;
}

static void take_detection(selcall *s, const selcall_detection *detection) {
  if (is_young(s) && detection->strength < s->current.detection_strength) return;
  s->candidate = (call){.detection_strength = detection->strength, .slots = -PHASING_SLOTS};
  selcall_fit_start(&s->candidate.track, detection);
  s->fit = FIT_EDGES;
}

/* What a correlator would show if the slot held only white noise. Its first bit may ring from the slot before. */
static int64_t band_noise(const fsk_history *history, fsk_time end) {
  int32_t count = (SLOT_BITS - 1) * FSK_BIT_SAMPLES;
  int64_t energy = 0;
  for (int32_t age = 1; age <= count; age++) {
    fsk_sample z = history->ring[(end / FSK_SAMPLE_TIME - (uint32_t)age) % FSK_HISTORY_SAMPLES];
    energy += z.re * z.re + z.im * z.im;
  }
  /* The filter passes nine tenths of the baseband's width. */
  return energy * FSK_BIT_SAMPLES * 10 / (9 * count);
}

/* The phase gives tuning and clock far more finely than the envelope, where it can be trusted. */
static void note_tuning(const selcall *s, const selcall_track *track, slot_record *record) {
  record->coherent = selcall_is_coherent(track);
  record->length = track->model_llr[WORD_FLAT] == 0 ? track->beat.length : track->edges.length;
  record->offset_step = track->offset_step;
  if (!record->coherent) return;
  int32_t bit_time = record->length / SLOT_BITS;
  /* A phase that restarts stands still against the mixer, apart from any mistuning. */
  uint32_t turn_per_time = (uint32_t)(track->offset_step / FSK_SAMPLE_TIME - (track->continuous ? 0 : s->centre_turn));
  int32_t change = (int32_t)(track->bit_turn - turn_per_time * (uint32_t)bit_time) / bit_time * FSK_SAMPLE_TIME;
  /* That misses any error in the sender's own tones, so it has only half a say. */
  if (fixed_abs(change) < AGREEING_STEP) record->offset_step += track->continuous ? change : change / 2;
}

/* Reads the body's next slot if it has all come in. Returns how many words that gave. */
static int32_t read_body(selcall *s, int32_t *words) {
  call *c = &s->current;
  if ((int32_t)(s->history.now - c->track.edges.start) < c->track.edges.length + FSK_BIT_TIME / 2) return 0;
  slot_record *record = &s->kept[c->slots % KEPT_SLOTS];
  read_slot(s, c, -1, &record->llrs);
  record->edges = c->track.edges, record->signal_sum = c->signal_sum, record->noise_sum = c->noise_sum;
  record->band_noise = band_noise(&s->history, c->track.edges.start);
  note_tuning(s, &c->track, record);
  const int16_t *dots = &record->llrs.llr[SYMBOL_VALUES];
  int32_t others[] = {NOISE_LOG_PRIOR_Q8 - record->llrs.presence_llr, WORD_LOG_PRIOR_Q8, DOTS_LOG_PRIOR_Q8 + dots[0], DOTS_LOG_PRIOR_Q8 + dots[1]};
  words[0] = c->slots++;
  words[1] = selcall_llr_sum(others, 4);
  return 2;
}

static void look_for_keying(selcall *s) {
  if (s->keying_steps) s->keying_steps--;
  if (s->reading || --s->steps_to_look > 0) return;
  s->steps_to_look = KEYING_STEPS;
  if (selcall_search_hears_keying(&s->search)) s->keying_steps = KEYING_HOLD_STEPS;
}

static int32_t selcall_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  selcall *s = state;
  fsk_sample baseband[FSK_MAX_BASEBAND];
  s->front.notch.wary = s->reading;
  int32_t made = fsk_front_process(&s->front, samples, count, baseband), written = 0;
  for (int32_t i = 0; i < made; i++) {
    fsk_history_push(&s->history, baseband[i]);
    if (fsk_bank_push(&s->bank, baseband[i]) && selcall_search_push(&s->search, s->bank.soft, s->history.now))
      take_detection(s, &s->search.best);
    if (s->history.now % (STEP_SAMPLES * FSK_SAMPLE_TIME)) continue;
    /* A new call must not take over the records of slots that have been announced and not yet weighed. */
    if (s->fit != IDLE && !(s->fit == CHECK && written)) s->fit = fit_candidate(s);
    else if (s->reading && written + 2 <= capacity) written += read_body(s, words + written);
    look_for_keying(s);
  }
  return written;
}

static bool is_kept(const selcall *s, int32_t slot) {
  return slot >= 0 && slot < s->current.slots && s->current.slots - slot <= KEPT_SLOTS;
}

/* Far beyond any real prior, and leaves room to add LLRs and take differences. */
#define PRIOR_LIMIT (1 << 29)

static bool weigh(const selcall *s, int32_t *words, int32_t count) {
  if (count < RANGES_AT || words[2] < 0 || words[2] > (count - RANGES_AT) / 3 || words[0] > s->current.slots) return false;
  int32_t llr[SYMBOL_VALUES] = {0}, best = 0;
  for (const int32_t *range = words + RANGES_AT; range < words + RANGES_AT + 3 * words[2]; range += 3)
    for (int32_t value = fixed_max(range[0], 0); value <= fixed_min(range[1], SYMBOL_VALUES - 1); value++)
      llr[value] = fixed_clamp(range[2], -PRIOR_LIMIT, PRIOR_LIMIT);
  int32_t slot = words[0];
  for (uint32_t mask = (uint32_t)words[1]; mask; mask >>= 1, slot++) {
    if (!(mask & 1)) continue;
    if (!is_kept(s, slot)) return false;
    const int16_t *copy = s->kept[slot % KEPT_SLOTS].llrs.llr;
    for (int32_t value = 0; value < SYMBOL_VALUES; value++) llr[value] += copy[value];
  }
  for (int32_t value = 1; value < SYMBOL_VALUES; value++)
    if (llr[value] > llr[best]) best = value;
  words[0] = best, words[1] = llr[best], words[2] = selcall_llr_sum(llr, SYMBOL_VALUES);
  return true;
}

/*
 * A strong signal spills into its own measure of noise, by up to a fiftieth. The two slots after it then tell more,
 * unless they show that the audio was cut off.
 */
static int32_t snr_q8(const selcall *s, int32_t last) {
  const slot_record *record = &s->kept[last % KEPT_SLOTS];
  int64_t noise = record->noise_sum, signal = record->signal_sum > noise / 8 ? record->signal_sum : noise / 8;
  if (is_kept(s, last + 2)) {
    int64_t first = s->kept[(last + 1) % KEPT_SLOTS].band_noise, second = s->kept[(last + 2) % KEPT_SLOTS].band_noise;
    int64_t after = (first + second) * (PHASING_SLOTS + last + 1) / 2, least = noise - signal / 50;
    if (second > first / 4 && after < noise) noise = after > least ? after : least;
  }
  /* With the filter, a correlator is 97 Hz wide, and SNR is stated in 3000 Hz. A doubling is 3.01 dB. */
  return (fixed_log2((uint64_t)signal) - fixed_log2((uint64_t)(noise + 1) * 31)) * 301 / 100;
}

static bool measure(const selcall *s, int32_t *words, int32_t count) {
  if (count < 6 || !is_kept(s, words[0])) return false;
  const slot_record *record = &s->kept[words[0] % KEPT_SLOTS];
  words[1] = snr_q8(s, words[0]);
  int64_t age = (int32_t)(s->history.now - record->edges.start);
  words[0] = (int32_t)(age * (1000000 / FSK_BASEBAND_HZ) / FSK_SAMPLE_TIME) + s->delay_us;
  words[2] = record->offset_step / (FSK_STEP_PER_HZ / 1000);
  words[3] = (int32_t)((int64_t)(SLOT_TIME - record->length) * 1000000 / record->length);
  words[4] = s->current.track.flip != 0;
  words[5] = record->coherent;
  return true;
}

static int32_t selcall_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  selcall *s = state;
  if (operation == WEIGH) return weigh(s, words, count);
  if (operation == MEASURE) return measure(s, words, count);
  if (operation == RELEASE) s->reading = false, s->keying_steps = 0, s->steps_to_look = KEYING_REST_STEPS;
  return operation == BUSY && (s->reading || s->keying_steps);
}

const dsp_kernel selcall_kernel = {"selcall", sizeof(selcall), selcall_open, selcall_process, selcall_control};
