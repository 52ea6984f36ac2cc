/*
 * The parts of the HF selcall kernel (selcall.c says how they work together). A "slot" is the 100 ms of one ten-bit
 * word. A "word" here is always in tones, 1 for the upper, with the first sent in the highest place. An LLR is a
 * log-likelihood ratio, in nats, Q8.
 */
#ifndef SELBOX_SELCALL_H
#define SELBOX_SELCALL_H

#include "../fsk/fsk.h"
#include "selcall-tuning.h"

#define SLOT_BITS 10
#define SLOT_TIME (SLOT_BITS * FSK_BIT_TIME)
#define PHASING_SLOTS 12
#define PHASING_BITS (PHASING_SLOTS * SLOT_BITS)
#define SYMBOL_VALUES 128
/* The symbols, then dots starting on either tone. */
#define SLOT_CHOICES (SYMBOL_VALUES + 2)
#define LLR_Q8_PER_NAT 256

typedef struct {
  uint16_t word[SLOT_CHOICES]; /* on the upper sideband */
  uint8_t phasing[PHASING_SLOTS];
} selcall_code;

static inline int32_t word_tone(uint32_t word, int32_t bit) { return (word >> (SLOT_BITS - 1 - bit)) & 1; }

/* ---- selcall-search.c ---- */

#define SEARCH_READINGS 512

/* Where phasing seems to be: to a quarter of a bit, 14 Hz and 0.3 % of clock. */
typedef struct {
  fsk_time start;
  int32_t slot_length, offset_step, correlation;
  bool inverted;
} selcall_detection;

typedef union {
  int16_t soft[FSK_TUNINGS];
  uint32_t pairs[FSK_TUNINGS / 2];
} selcall_row;

typedef struct {
  selcall_row rows[SEARCH_READINGS];
  int32_t sum[FSK_BIT_READINGS][FSK_TUNINGS], energy[FSK_BIT_READINGS][FSK_TUNINGS]; /* over the phasing's span */
  int16_t sign[PHASING_BITS], zero_age[PHASING_BITS];
  int32_t zeros;
  uint32_t count;
  selcall_detection best;
  int32_t readings_to_wait; /* for a better detection than `best`; 0 when there is none */
} selcall_search;

void selcall_search_open(selcall_search *search, const selcall_code *code);

/* Takes the bank's reading for the bit that ends `now`. True when `best` is worth a closer look. */
bool selcall_search_push(selcall_search *search, const int16_t *soft, fsk_time now);

/* ---- selcall-dots.c ---- */

/* Dots repeat every two bits. */
#define DOTS_READINGS (2 * FSK_BIT_READINGS)

/* Starts zeroed, and may be zeroed again to forget all. */
typedef struct {
  /* Of the soft bits, by their place in the period. Older periods count for less. */
  int32_t sum_q4[DOTS_READINGS][FSK_TUNINGS], size_q4[DOTS_READINGS][FSK_TUNINGS], energy[DOTS_READINGS][FSK_TUNINGS];
  int32_t weight_q8, squared_weight_q8; /* summed over the periods */
  int32_t readings, periods_to_look;
  int32_t llr;                        /* of dots against noise, at the best tuning */
  int32_t dots_periods, busy_periods; /* how much longer each state holds */
} selcall_dots;

/* Takes the bank's reading. */
void selcall_dots_push(selcall_dots *dots, const int16_t *soft);

/* ---- selcall-track.c ---- */

/* A Kalman filter on the start and the length of a slot. */
typedef struct {
  fsk_time start;
  int32_t length, start_variance, covariance, length_variance;
} selcall_clock;

/* The ways in which a slot may have been sent and carried. */
enum { BITS_STEADY, BITS_FADING, WORD_FLAT, WORD_RIPPLED, WORD_SELECTIVE, MODELS };

#define ECHO_TAPS (ECHO_OWN_TAPS + ECHO_OTHER_TAPS)

/* For each tone, what predicts its echo, in Q12. */
typedef struct {
  fsk_complex tap[2][ECHO_TAPS];
  bool cancelled;
} selcall_echo;

/* All that is known of one signal. */
typedef struct {
  uint32_t flip; /* turns a word of the code into tones */
  int32_t offset_step;
  selcall_clock edges; /* timed by the bits' envelopes */
  selcall_clock beat;  /* timed by the phase between the tones: far finer, but the path can shift it */
  bool continuous;     /* the sender's phase runs on from bit to bit */
  uint32_t bit_turn;   /* how far the phase of both tones moves in a bit */
  int64_t noise, signal, recent_signal[2]; /* energies in one bit's correlation */
  int32_t level_slots, tuning_slots;       /* how many slots the energies and the offset rest on */
  int32_t model_llr[MODELS];               /* LLRs, against the best */
  selcall_echo echo;
} selcall_track;

static inline uint32_t phasing_word(const selcall_track *track, const selcall_code *code, int32_t slot) {
  return code->word[code->phasing[slot]] ^ track->flip;
}

/* One slot's correlations, by bit and tone. */
typedef struct {
  fsk_complex at[SLOT_BITS][2];
} selcall_bits;

/* Mean energies of a bit, given the word. */
typedef struct {
  int64_t signal, tone_signal[2], noise;
} selcall_levels;

void selcall_clock_reset(selcall_clock *clock, int32_t start_error, int32_t length_error);
void selcall_track_skip(selcall_track *track, int32_t slots);
/* Moves the track by a slip, which leaves its timing rough and its phase unknown. */
void selcall_track_slip(selcall_track *track, int32_t late);
/* One tone in one bit, counted from the start of the track's next slot. */
fsk_complex selcall_correlate(const selcall_track *track, const fsk_history *history, int32_t bit, int32_t tone);
void selcall_measure(const selcall_track *track, const fsk_history *history, selcall_bits *bits);
selcall_levels selcall_levels_of(const selcall_bits *bits, uint32_t word);
/* A bit's correlation, less the phase that the track expects after that many upper tones in the slot. */
fsk_complex selcall_aligned(const selcall_track *track, fsk_complex z, int32_t bit, int32_t tone, int32_t uppers);
bool selcall_is_coherent(const selcall_track *track);

/* These learn from a slot, given its word. */
void selcall_follow_levels(selcall_track *track, const selcall_levels *levels);
void selcall_follow_tuning(selcall_track *track, const fsk_history *history, uint32_t word,
                           const selcall_levels *levels);
void selcall_follow_edges(selcall_track *track, const fsk_history *history, uint32_t word,
                          const selcall_levels *levels);
void selcall_follow_phase(selcall_track *track, const selcall_bits *bits, uint32_t word);

/* ---- selcall-likelihood.c ---- */

typedef struct {
  int16_t llr[SLOT_CHOICES]; /* each choice's likelihood, against their mean */
  int32_t presence_llr;      /* that mean, against noise alone */
  int32_t best;
} selcall_llrs;

/* Room for the sums of selcall_weigh_slot, which are too large for the stack. */
typedef struct {
  int32_t llr[MODELS][SLOT_CHOICES];
  fsk_complex aligned[SLOT_BITS * (SLOT_BITS + 1) / 2][2];
} selcall_workspace;

/* Weighs a slot, and weighs the models anew: on the choice `known`, or on all of them if that is negative. */
void selcall_weigh_slot(selcall_track *track, const selcall_code *code, const selcall_bits *bits, int32_t known,
                        selcall_workspace *work, selcall_llrs *llrs);

/* The natural logarithm of value / 2^shift. */
int32_t selcall_log_q8(uint32_t value, int32_t shift);

/* The LLR of the sum of the likelihoods. */
int32_t selcall_llr_sum(const int32_t *llrs, int32_t count);

/* ---- selcall-fit.c ---- */

/* The slots of the phasing that a fit rests on: all of them, unless the audio slipped. */
typedef struct {
  int32_t first, count;
} selcall_span;

void selcall_fit_start(selcall_track *track, const selcall_detection *detection, const selcall_code *code,
                       const fsk_history *history);
void selcall_fit_edges(selcall_track *track, const selcall_code *code, selcall_span span, const fsk_history *history);
void selcall_fit_phase(selcall_track *track, const selcall_code *code, selcall_span span, const fsk_history *history);

/* ---- selcall-echo.c ---- */

/* With the track at the start of the phasing: fits the taps of one tone, and then decides whether to use them. */
void selcall_fit_echo(selcall_track *track, const selcall_code *code, const fsk_history *history, int32_t tone);
void selcall_judge_echo(selcall_track *track, const selcall_code *code, const fsk_history *history);

/* Learns from a slot of the body, given its word. */
void selcall_follow_echo(selcall_track *track, const fsk_history *history, uint32_t word);

/* As selcall_measure, less the echo. */
void selcall_cancel_echo(const selcall_track *track, const fsk_history *history, selcall_bits *bits);

/* ---- selcall-slip.c ---- */

/* A slip is looked for this many quarters of a bit either way, in so many slots after the one that it spoilt. */
#define SLIP_REACH 14
#define SLIP_SLOTS 3
#define ANY_WORD -1

/*
 * Gives the longest part of the phasing that has no slip, and moves the track to its first slot. `late` is how much
 * later than that part foretells the body will come.
 */
selcall_span selcall_slip_in_phasing(selcall_track *track, const selcall_code *code, const fsk_history *history,
                                     int32_t *late);

/* How late the slots after the track's next one are; 0 if they are in place. `expected` gives their choices. */
int32_t selcall_slip_in_body(const selcall_track *track, const selcall_code *code, const fsk_history *history,
                             const int32_t *expected);

/* ---- selcall-call.c ---- */

#define KEPT_SLOTS 16

/* A slot's LLRs, and the call as it stood after that slot. */
typedef struct {
  selcall_llrs llrs;
  selcall_clock edges;
  int32_t offset_step, length;
  int64_t signal_sum, noise_sum, band_noise;
  bool coherent;
} selcall_record;

typedef struct {
  selcall_track track;
  int64_t signal_sum, noise_sum;
  int32_t detection_correlation, phasing_llr;
  selcall_span span;
  int32_t body_late;
  int32_t slots; /* of the body, so negative within the phasing */
  bool held;     /* the next slot may have slipped, and waits for those that will tell */
} selcall_call;

typedef enum { IDLE, PLACE, FIT_EDGES, REFIT_EDGES, FIT_LOWER_ECHO, FIT_UPPER_ECHO, FIT_PHASE, CHECK } selcall_fit_step;

/* The call being read, and the detection that may take its place. */
typedef struct {
  fsk_history history;
  selcall_code code;
  selcall_workspace work;
  selcall_detection detection;
  selcall_call candidate, current;
  selcall_fit_step fit;
  bool reading;
  selcall_record kept[KEPT_SLOTS];
  int32_t centre_turn; /* in one unit of fsk_time */
} selcall_reader;

void selcall_take_detection(selcall_reader *reader, const selcall_detection *detection);

/* Takes one step with the candidate. */
void selcall_fit_candidate(selcall_reader *reader);

/* Reads the body's next slot if it has all come in. Writes its number and its LLR for holding no symbol. */
bool selcall_read_body(selcall_reader *reader, int32_t *words);

#endif
