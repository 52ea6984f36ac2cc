/*
 * The HF selcall kernel. It finds phasing, locks to it, and then turns each slot into a likelihood for every word.
 * What the slots mean is for TypeScript to say, which asks for any set of them to be weighed together. The search never
 * stops, so new phasing can take over from a call in progress.
 *
 * Parameters:  rate and centre (mHz), the 12 values of the phasing, the words of the 128 values
 * process:     writes two words for each slot of a body: its number from 0, and its LLR for holding no symbol
 * Operation 0: weighs slots as copies of one symbol. Words in: the first slot, a mask of the slots from there, a count
 *              of ranges, and the prior as that many (lowest value, highest value, log prior), of which later ones
 *              override earlier. Words out: the likeliest value, its LLR, the LLR of all values together, and its
 *              margin over all the others together
 * Operation 1: measures the call that ended with a slot. Word in: that slot. Words out: microseconds since its end, SNR
 *              (Q8 dB), offset (mHz), clock error (ppm), inverted, coherent
 * Operation 2: lets go of the call
 * Operation 3: returns whether a signal is coming in
 * Operation 4: returns what is arriving: 0 nothing, 1 perhaps dots, 2 dots, 3 a call
 * Operation 5: forgets all that was heard, since the audio now comes from another channel
 */
#include "selcall.h"
#include "../fixed.h"
#include "../kernel.h"

enum { WEIGH, MEASURE, RELEASE, BUSY, ARRIVING, RETUNE };
enum { NOTHING, LIKELY, DOTS, CALL };

#define STEP_SAMPLES 16
#define RANGES_AT 3

typedef struct {
  fsk_front front;
  fsk_bank bank;
  selcall_search search;
  selcall_dots dots;
  selcall_reader reader;
  int32_t delay_us;
} selcall;

static bool selcall_open(void *state, const int32_t *parameters, int32_t count) {
  selcall *s = state;
  selcall_code *code = &s->reader.code;
  if (count != 2 + PHASING_SLOTS + SYMBOL_VALUES) return false;
  if (!fsk_front_open(&s->front, parameters[0], parameters[1])) return false;
  for (int32_t i = 0; i < PHASING_SLOTS; i++) code->phasing[i] = parameters[2 + i] & (SYMBOL_VALUES - 1);
  for (int32_t i = 0; i < SYMBOL_VALUES; i++) code->word[i] = (uint16_t)parameters[2 + PHASING_SLOTS + i];
  code->word[SYMBOL_VALUES] = 0x155, code->word[SYMBOL_VALUES + 1] = 0x2aa;
  selcall_search_open(&s->search, code);
  s->reader.centre_turn = (int32_t)((int64_t)parameters[1] * FSK_STEP_PER_HZ / (1000 * FSK_SAMPLE_TIME));
  s->delay_us = FSK_DELAY_SAMPLES * 1000000 / (parameters[0] / 1000);
  return true;
}

static int32_t selcall_process(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity) {
  selcall *s = state;
  selcall_reader *reader = &s->reader;
  fsk_sample baseband[FSK_MAX_BASEBAND];
  s->front.notch.wary = reader->reading;
  int32_t made = fsk_front_process(&s->front, samples, count, baseband), written = 0;
  for (int32_t i = 0; i < made; i++) {
    fsk_history_push(&reader->history, baseband[i]);
    if (fsk_bank_push(&s->bank, baseband[i])) {
      if (!reader->reading) selcall_dots_push(&s->dots, s->bank.soft);
      if (selcall_search_push(&s->search, s->bank.soft, reader->history.now))
        selcall_take_detection(reader, &s->search.best);
    }
    if (reader->history.now % (STEP_SAMPLES * FSK_SAMPLE_TIME)) continue;
    /* A new call must not take over the records of slots that have been announced and not yet weighed. */
    if (reader->fit != IDLE && !(reader->fit == CHECK && written)) selcall_fit_candidate(reader);
    else if (reader->reading && written + 2 <= capacity && selcall_read_body(reader, words + written)) written += 2;
  }
  return written;
}

static bool is_kept(const selcall *s, int32_t slot) {
  return slot >= 0 && slot < s->reader.current.slots && s->reader.current.slots - slot <= KEPT_SLOTS;
}

/* Far beyond any real prior, and leaves room to add LLRs and take differences. */
#define PRIOR_LIMIT (1 << 29)

static bool weigh(const selcall *s, int32_t *words, int32_t count) {
  if (count <= RANGES_AT || words[2] < 0 || words[2] > (count - RANGES_AT) / 3 || words[0] > s->reader.current.slots)
    return false;
  int32_t llr[SYMBOL_VALUES] = {0}, best = 0;
  for (const int32_t *range = words + RANGES_AT; range < words + RANGES_AT + 3 * words[2]; range += 3)
    for (int32_t value = fixed_max(range[0], 0); value <= fixed_min(range[1], SYMBOL_VALUES - 1); value++)
      llr[value] = fixed_clamp(range[2], -PRIOR_LIMIT, PRIOR_LIMIT);
  int32_t slot = words[0];
  for (uint32_t mask = (uint32_t)words[1]; mask; mask >>= 1, slot++) {
    if (!(mask & 1)) continue;
    if (!is_kept(s, slot)) return false;
    const int16_t *copy = s->reader.kept[slot % KEPT_SLOTS].llrs.llr;
    for (int32_t value = 0; value < SYMBOL_VALUES; value++) llr[value] += copy[value];
  }
  for (int32_t value = 1; value < SYMBOL_VALUES; value++)
    if (llr[value] > llr[best]) best = value;
  words[0] = best, words[1] = llr[best], words[2] = selcall_llr_sum(llr, SYMBOL_VALUES);
  llr[best] = llr[best ? 0 : 1] - PRIOR_LIMIT / 2;
  words[3] = words[1] - selcall_llr_sum(llr, SYMBOL_VALUES);
  return true;
}

/*
 * A strong signal spills into its own measure of noise, by up to a fiftieth. The two slots after it then tell more,
 * unless they show that the audio was cut off.
 */
static int32_t snr_q8(const selcall *s, int32_t last) {
  const selcall_record *record = &s->reader.kept[last % KEPT_SLOTS];
  int64_t noise = record->noise_sum, signal = record->signal_sum > noise / 8 ? record->signal_sum : noise / 8;
  if (is_kept(s, last + 2)) {
    int64_t first = s->reader.kept[(last + 1) % KEPT_SLOTS].band_noise,
            second = s->reader.kept[(last + 2) % KEPT_SLOTS].band_noise;
    int64_t after = (first + second) * (s->reader.current.span.count + last + 1) / 2, least = noise - signal / 50;
    if (second > first / 4 && after < noise) noise = after > least ? after : least;
  }
  /* With the filter, a correlator is 97 Hz wide, and SNR is stated in 3000 Hz. A doubling is 3.01 dB. */
  return (fixed_log2((uint64_t)signal) - fixed_log2((uint64_t)(noise + 1) * 31)) * 301 / 100;
}

static bool measure(const selcall *s, int32_t *words, int32_t count) {
  if (count < 6 || !is_kept(s, words[0])) return false;
  const selcall_record *record = &s->reader.kept[words[0] % KEPT_SLOTS];
  words[1] = snr_q8(s, words[0]);
  int64_t age = (int32_t)(s->reader.history.now - record->edges.start);
  words[0] = (int32_t)(age * (1000000 / FSK_BASEBAND_HZ) / FSK_SAMPLE_TIME) + s->delay_us;
  words[2] = record->offset_step / (FSK_STEP_PER_HZ / 1000);
  words[3] = (int32_t)((int64_t)(SLOT_TIME - record->length) * 1000000 / record->length);
  words[4] = s->reader.current.track.flip != 0;
  words[5] = record->coherent;
  return true;
}

static int32_t arriving(const selcall *s) {
  if (s->reader.reading) return CALL;
  return s->dots.dots_periods ? DOTS : s->dots.llr >= LIKELY_DOTS_THRESHOLD_LLR_Q8 ? LIKELY : NOTHING;
}

static void release(selcall *s) {
  s->reader.reading = false;
  s->dots = (selcall_dots){.llr = 0};
}

static void retune(selcall *s) {
  release(s);
  fsk_front_retune(&s->front);
  s->bank.level_q4 = 0;
  s->search.readings_to_wait = 0;
  s->reader.fit = IDLE;
}

static int32_t selcall_control(void *state, int32_t operation, int32_t *words, int32_t count) {
  selcall *s = state;
  switch (operation) {
    case WEIGH: return weigh(s, words, count);
    case MEASURE: return measure(s, words, count);
    case RELEASE: release(s); return 0;
    case BUSY: return s->reader.reading || s->dots.busy_periods;
    case ARRIVING: return arriving(s);
    case RETUNE: retune(s); return 0;
    default: return 0;
  }
}

const dsp_kernel selcall_kernel = {"selcall", sizeof(selcall), selcall_open, selcall_process, selcall_control};
