/*
 * The life of one call in the kernel. A detection is fitted and checked in the history, one step at a time so that no
 * block costs much, and only one that holds up takes the place of the call being read. Its body is then weighed slot by
 * slot. A slot that looks as if the audio had slipped is held back until the next three have told.
 */
#include "../fixed.h"
#include "selcall.h"

#define CHECK_SLOTS 6
#define RX_DELAY_SLOTS 5

typedef struct {
  selcall_bits bits;
  selcall_levels levels, echoing_levels; /* after any echo has been cancelled, and before */
  uint32_t word;
} weighed_slot;

static void weigh_slot(selcall_reader *reader, selcall_track *track, int32_t known, selcall_llrs *llrs,
                       weighed_slot *slot) {
  selcall_measure(track, &reader->history, &slot->bits);
  selcall_bits echoing = slot->bits;
  if (track->echo.cancelled) selcall_cancel_echo(track, &reader->history, &slot->bits);
  selcall_weigh_slot(track, &reader->code, &slot->bits, known, &reader->work, llrs);
  slot->word = reader->code.word[known < 0 ? llrs->best : known] ^ track->flip;
  slot->levels = selcall_levels_of(&slot->bits, slot->word);
  slot->echoing_levels = selcall_levels_of(&echoing, slot->word);
}

static void learn(const fsk_history *history, selcall_call *call, const weighed_slot *slot) {
  call->signal_sum += slot->levels.signal - slot->levels.noise, call->noise_sum += slot->levels.noise;
  selcall_follow_phase(&call->track, &slot->bits, slot->word);
  selcall_follow_tuning(&call->track, history, slot->word, &slot->echoing_levels);
  selcall_follow_edges(&call->track, history, slot->word, &slot->echoing_levels);
}

/* Whether the call being read is so new that a detection would overlap its phasing. */
static bool is_young(const selcall_reader *reader) { return reader->reading && reader->current.slots < PHASING_SLOTS; }

/* Weighs part of the phasing against all other words. True once all of it is done. */
static bool check_candidate(selcall_reader *reader) {
  selcall_call *call = &reader->candidate;
  int32_t first = call->span.first - PHASING_SLOTS, end = first + call->span.count;
  if (call->slots == first) selcall_clock_reset(&call->track.edges, FITTED_EDGES_ERRORS);
  for (int32_t i = 0; i < CHECK_SLOTS && call->slots < end; i++, call->slots++) {
    selcall_llrs llrs;
    weighed_slot slot;
    int32_t known = reader->code.phasing[PHASING_SLOTS + call->slots];
    weigh_slot(reader, &call->track, known, &llrs, &slot);
    learn(&reader->history, call, &slot);
    selcall_track_skip(&call->track, 1);
    call->phasing_llr += llrs.llr[known];
  }
  if (call->slots < end) return false;
  for (; call->slots < 0; call->slots++) selcall_track_skip(&call->track, 1);
  if (end < 0) selcall_track_slip(&call->track, call->body_late);
  int32_t threshold = !reader->reading   ? LOCK_THRESHOLD_LLR_Q8
                      : is_young(reader) ? reader->current.phasing_llr
                                         : BREAK_IN_THRESHOLD_LLR_Q8;
  if (call->phasing_llr > threshold) reader->current = *call, reader->reading = true;
  return true;
}

static selcall_fit_step next_fit_step(selcall_reader *reader) {
  selcall_call *call = &reader->candidate;
  selcall_track *track = &call->track;
  switch (reader->fit) {
    case PLACE:
      *call = (selcall_call){.detection_correlation = reader->detection.correlation};
      selcall_fit_start(track, &reader->detection, &reader->code, &reader->history);
      call->span = selcall_slip_in_phasing(track, &reader->code, &reader->history, &call->body_late);
      call->slots = call->span.first - PHASING_SLOTS;
      return FIT_EDGES;
    case FIT_EDGES:
    case REFIT_EDGES:
      selcall_fit_edges(track, &reader->code, call->span, &reader->history);
      /* Bits that do not match the phasing count as noise, so most chance detections end here. */
      if (track->signal < track->noise * (reader->reading ? MIN_BREAK_IN_EBN0 : MIN_FIT_EBN0)) return IDLE;
      if (reader->fit == FIT_EDGES) return REFIT_EDGES;
      return call->span.count == PHASING_SLOTS && track->signal < MAX_ECHO_EBN0 * track->noise ? FIT_LOWER_ECHO
                                                                                               : FIT_PHASE;
    case FIT_LOWER_ECHO: selcall_fit_echo(track, &reader->code, &reader->history, 0); return FIT_UPPER_ECHO;
    case FIT_UPPER_ECHO:
      selcall_fit_echo(track, &reader->code, &reader->history, 1);
      selcall_judge_echo(track, &reader->code, &reader->history);
      return FIT_PHASE;
    case FIT_PHASE: selcall_fit_phase(track, &reader->code, call->span, &reader->history); return CHECK;
    case CHECK: return check_candidate(reader) ? IDLE : CHECK;
    default: return IDLE;
  }
}

void selcall_fit_candidate(selcall_reader *reader) { reader->fit = next_fit_step(reader); }

void selcall_take_detection(selcall_reader *reader, const selcall_detection *detection) {
  if (is_young(reader) && detection->correlation < reader->current.detection_correlation) return;
  reader->detection = *detection;
  reader->fit = PLACE;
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

/* The phase gives tuning and clock far more finely than the envelope, where it is coherent. */
static void note_tuning(const selcall_reader *reader, const selcall_track *track, selcall_record *record) {
  record->coherent = selcall_is_coherent(track);
  record->length = track->model_llr[WORD_FLAT] == 0 ? track->beat.length : track->edges.length;
  record->offset_step = track->offset_step;
  if (!record->coherent) return;
  int32_t bit_time = record->length / SLOT_BITS;
  /* A phase that restarts stands still against the mixer, apart from any mistuning. */
  uint32_t turn_per_time =
      (uint32_t)(track->offset_step / FSK_SAMPLE_TIME - (track->continuous ? 0 : reader->centre_turn));
  int32_t change = (int32_t)(track->bit_turn - turn_per_time * (uint32_t)bit_time) / bit_time * FSK_SAMPLE_TIME;
  /* That misses any error in the sender's own tones, so it has only half a say. */
  if (fixed_abs(change) < MAX_REFINEMENT_STEP) record->offset_step += track->continuous ? change : change / 2;
}

static int32_t clear_choice(const selcall_llrs *llrs) {
  return llrs->llr[llrs->best] >= CLEAR_WORD_LLR_Q8 ? llrs->best : ANY_WORD;
}

/* What a slot of the body must hold, by the earlier copy of its symbol. Slots 1 and 3 repeat slot 0. */
static int32_t expected_in(const selcall_reader *reader, int32_t slot) {
  if (slot % 2 == 0) return ANY_WORD;
  return clear_choice(&reader->kept[fixed_max(slot - RX_DELAY_SLOTS, 0) % KEPT_SLOTS].llrs);
}

/* Whether the signal is still there, and strong, yet makes no word or the wrong one. */
static bool may_have_slipped(const selcall_reader *reader, const selcall_levels *levels, const selcall_llrs *llrs) {
  const selcall_track *track = &reader->current.track;
  /* The search for a slip would hear the echo too, and be misled. */
  if (track->echo.cancelled) return false;
  if (track->signal < MIN_SLIP_EBN0 * track->noise || 2 * (levels->signal + levels->noise) < track->signal)
    return false;
  int32_t expected = expected_in(reader, reader->current.slots);
  if (expected != ANY_WORD && expected != llrs->best) return true;
  return levels->noise > 2 * track->noise + levels->signal / 100 * SLIP_RESIDUAL_PERCENT;
}

/* A slip may lie in the held slot or in the one before, and can have turned either into another valid word. */
static bool follow_slip(selcall_reader *reader) {
  selcall_call *call = &reader->current;
  int32_t expected[SLIP_SLOTS];
  for (int32_t i = 0; i < SLIP_SLOTS; i++)
    expected[i] = call->slots < 2 ? ANY_WORD : expected_in(reader, call->slots + 1 + i);
  int32_t late = selcall_slip_in_body(&call->track, &reader->code, &reader->history, expected);
  if (!late) return false;
  selcall_track_slip(&call->track, late);
  for (int32_t slot = fixed_max(call->slots - 1, 0); slot <= call->slots; slot++)
    reader->kept[slot % KEPT_SLOTS].llrs = (selcall_llrs){{0}, 0, 0};
  return true;
}

static bool has_come(const selcall_reader *reader) {
  const selcall_call *call = &reader->current;
  int32_t wait = call->track.edges.length + FSK_BIT_TIME / 2;
  if (call->held) wait += SLIP_SLOTS * call->track.edges.length + SLIP_REACH * FSK_BIT_TIME / FSK_BIT_READINGS;
  return (int32_t)(reader->history.now - call->track.edges.start) >= wait;
}

bool selcall_read_body(selcall_reader *reader, int32_t *words) {
  selcall_call *call = &reader->current;
  if (!has_come(reader)) return false;
  selcall_record *record = &reader->kept[call->slots % KEPT_SLOTS];
  if (!call->held || !follow_slip(reader)) {
    selcall_track track = call->track;
    selcall_llrs llrs;
    weighed_slot slot;
    weigh_slot(reader, &track, -1, &llrs, &slot);
    if (!call->held && may_have_slipped(reader, &slot.levels, &llrs)) {
      call->held = true;
      return false;
    }
    call->track = track, record->llrs = llrs;
    if (track.echo.cancelled && llrs.llr[llrs.best] >= ECHO_LEARNING_LLR_Q8)
      selcall_follow_echo(&call->track, &reader->history, slot.word);
    learn(&reader->history, call, &slot);
    selcall_follow_levels(&call->track, &slot.levels);
  }
  call->held = false;
  selcall_track_skip(&call->track, 1);
  record->edges = call->track.edges, record->signal_sum = call->signal_sum, record->noise_sum = call->noise_sum;
  record->band_noise = band_noise(&reader->history, call->track.edges.start);
  note_tuning(reader, &call->track, record);
  const int16_t *dots = &record->llrs.llr[SYMBOL_VALUES];
  int32_t others[] = {NOISE_LOG_PRIOR_Q8 - record->llrs.presence_llr, WORD_LOG_PRIOR_Q8, DOTS_LOG_PRIOR_Q8 + dots[0],
                      DOTS_LOG_PRIOR_Q8 + dots[1]};
  words[0] = call->slots++;
  words[1] = selcall_llr_sum(others, 4);
  return true;
}
