/**
 * The tone receiver's tuned numbers; docs/receivers.md says where each step fits. Those of its kernel are in
 * lib/dsp/tones/tones-tuning.h. After a change, run `npm run bench -- tone`.
 *
 *   ESN0      a line's energy in one tone period over the noise density, not in dB: noise alone averages 1
 *   NATS      a natural logarithm of a likelihood ratio
 *   ODDS      a likelihood ratio times the prior
 *   RATIO     of two amplitudes, unless it says power
 *   PERIODS   tone periods
 *   PRIOR     a probability before the audio is heard
 *   ERROR, SD a share of the standard's value; an SD is the standard deviation that is expected of it
 */

// What is accepted. These are the manual's limits.

/** Halfway between the 1.5 % that must be accepted and the 3 % that must not. */
export const MAX_FREQUENCY_ERROR = 0.0225;
/** ZVEI allows 15 ms in 70, the widest of the sets, and some senders take 20. */
export const MAX_LENGTH_ERROR = 0.27;
/** Tones with less between them are one run. Lower splits a call at a dip. */
export const MIN_PAUSE_PERIODS = 0.35;
/** Runs with more between them are two calls. */
export const MAX_PAUSE_PERIODS = 2.5;
/** -21 dB against the loudest tone. Lower admits echoes and harmonics; higher loses calls with uneven levels. */
export const MIN_TONE_RATIO = 0.09;

// Classes of line

/** Noise never reaches this, so the line is taken at its own frequency and not the expected one. */
export const CLEAR_ESN0 = 30;
/** From here the neighbours' edges spoil a look more than noise does, so looks are trimmed and edges are trusted. */
export const STRONG_ESN0 = 60;
/** Noise passes this, anywhere in the band, in one look of 3,000. Lower drops weak calls for mere noise. */
export const STRAY_ESN0 = 14.5;
/** Below this lie hum, sub-audible tones and the pitch of voices, none of which counts against a call. */
export const MIN_STRAY_HZ = 380;
/** A dip gives a tone sidebands, which turn up to this many cycles more or fewer in a period, and are no strays. */
export const DIP_SIDEBAND_CYCLES = 4;
/**
 * Standard deviations of a measured frequency that are allowed on top of its limit: from the standard, and from the
 * call's own tuning. Fewer loses weak tones; more lets in notes.
 */
export const TOLERANCE_SDS = 2;
export const SCATTER_SDS = 3;

// Following a chain of tones (chain.ts)

/** For the first tone. Lower follows more noise, which costs time; higher loses the weakest calls. */
export const MIN_ANCHOR_ESN0 = 8;
/** For each further tone. Lower grows chains into noise; higher breaks them at a faint tone. */
export const MIN_TONE_ESN0 = 4.5;
/**
 * That threshold rises to this share of the chain's mean Es/N0, up to a limit. Lower lets noise fill a pause, which
 * loses the call; higher breaks a chain at a quiet tone.
 */
export const TONE_THRESHOLD_POWER_RATIO = 0.25;
export const MAX_TONE_THRESHOLD_ESN0 = 10;
/** A longer anchor is a drawn-out tone, which says nothing of the timing. */
export const MAX_ANCHOR_PERIODS = 1.4;
/** A tone goes on if the next period holds this much of it. Lower takes an echo for more tone. */
export const HELD_RATIO = 0.6;
/** The rest of a drawn-out end tone is this much louder than its splatter. Lower cuts a call short at an echo. */
export const LINGERING_RATIO = 2;
/** A tone that seems longer is cut here, and the next step finds the rest. */
export const MAX_STEP_PERIODS = 1.25;
/** An inner tone counts as two from this many of the standard's periods. It must exceed the longest single tone. */
export const MIN_DOUBLE_PERIODS = 1.45;
/** Left off each end of a strong tone, to keep its neighbours out. More coarsens the spectrum. */
export const TRIM_PERIODS = 0.12;
/** Where two tones meet, and a tone's length. Lower holds step in noise; higher follows uneven senders. */
export const JOINT_SD = 0.07;
export const LENGTH_SD = 0.11;
/** The sender's period and tuning. Lower gains on exact senders, and loses on those that are off. */
export const PERIOD_SD = 0.06;
export const TUNING_SD = 0.005;
/** How far the period may be followed from the standard's. */
export const MAX_TRACKED_PERIOD_ERROR = 0.35;
/** A dip or an echo moves a strong tone's edges, so none weighs more than this in the timing or the tuning. */
export const MAX_WEIGHT_ESN0 = 40;
/** A line this strong beside the anchor may be a carrier. Lower costs two more spectra in noise. */
export const MIN_CARRIER_ESN0 = 15;
/** A line this much louder than a carrier on its frequency is a tone. */
export const OVER_CARRIER_RATIO = 1.5;
/** An end tone that is longer is drawn out, and is left off the grid. */
export const DRAWN_OUT_PERIODS = 1.25;

// Echoes (echoes.ts). Higher ratios drop real quiet tones; lower ones report an echo as a tone.

export const MAX_ECHO_PERIODS = 6;
export const MAX_ECHO_RATIO = 0.75;
export const MAX_ECHO_TAIL_RATIO = 0.55;
/** Weaker lines may be noise. An echo that is sought in one known place needs only MIN_TONE_ESN0. */
export const MIN_ECHO_ESN0 = 12;
/** The other tones must have echoes at the same lag, at least this loud against this one's. */
export const SAME_LAG_ECHO_RATIO = 0.4;
/** A tone with such an echo outvotes this many without, since the next tone often hides one. */
export const ECHO_VOTES = 2;

// Priors

/** That a tone is a given digit or the repeat tone, the group tone, or one of the rest. Rare tones need more signal. */
export const DIGIT_PRIOR = 0.088;
export const GROUP_PRIOR = 0.02;
export const RARE_TONE_PRIOR = 0.003;
/** That a tone is much quieter than the rest. Higher drops more calls for a faint line beyond an end. */
export const QUIET_TONE_PRIOR = 0.005;
/** A quiet tone's power against the others', which counts up to that Es/N0. Lower takes fainter lines for tones. */
export const QUIET_TONE_POWER_RATIO = 0.25;
export const MAX_QUIET_REFERENCE_ESN0 = 1000;
/** Of a pause that leaves a number on each side, and of any other. Higher drops calls with one faint tone. */
export const PAUSE_PRIOR = 0.05;
export const MISPLACED_PAUSE_PRIOR = 0.005;
/** Of another count of tones against the network's: below ANY_COUNT_ESN0, and from it on. */
export const WEAK_OTHER_COUNT_PRIOR = 0.07;
export const OTHER_COUNT_PRIOR = 0.3;

// The decision (judge.ts)

/** Sensitivity against wrong calls. Most calls are far surer than this, so the share that is wrong is under 0.5 %. */
export const MAX_ERROR_PROBABILITY = 0.025;
/**
 * Below this mean most calls lie near that limit, so it is multiplied by the taper for each unit less. A lower
 * mean hears more calls at the foot of the curve, and more of them wrongly.
 */
export const TAPER_FROM_ESN0 = 15;
export const ERROR_PROBABILITY_TAPER = 0.625;
/** A clear call loses no tone to noise. Its only risk is a far quieter tone, and less would drop it for an echo. */
export const MAX_CLEAR_ERROR_PROBABILITY = 0.08;
/** The whole call against noise alone: sensitivity against false calls in noise. */
export const MIN_CALL_LLR_NATS = 24;
/** In a weaker call, a tone too often fades out of sight altogether. */
export const MIN_MEAN_ESN0 = 11;
/** A chain that is this weak at the second look is dropped at once. Higher drops calls that trimming would save. */
export const MIN_UNTRIMMED_MEAN_ESN0 = 5.5;
/** A chain whose tones add up to less is not looked at again, which saves time in noise. */
export const MIN_TOTAL_ESN0 = 45;
/**
 * A weaker call is taken to have the network's count of tones. Nothing else would let it be heard so deep in the noise,
 * where a faded end tone and no tone look alike. Lower hears other counts sooner, and more often wrongly.
 */
export const ANY_COUNT_ESN0 = 24;
/** The odds at which a line beyond a pause is a tone. Lower drops calls for noise; higher cuts them at a fade. */
export const TONE_BEYOND_ODDS = 50;
/** Outside the call, a line this loud counts: next to it, and one period on. Higher lets in runs of stray tones. */
export const ADJOINING_RATIO = 0.16;
export const BEYOND_RATIO = 0.35;
/** A stray line this loud crowds the tone that it sounds with. Higher lets in chords and voices. */
export const CROWDING_RATIO = 0.6;
/** Only so many tones may be crowded, and none at an end. */
export const MAX_CROWDED_TONES = 1;
/** From these odds of a tone in a pause, only its near part is looked at. Higher drops calls with short pauses. */
export const BLURRED_PAUSE_ODDS = 0.00625;
/** Beside a clear tone, a line under this is a harmonic or the like, and no rival. */
export const RIVAL_RATIO = 0.7;
/** Each second look may add a tone or take one away, and costs a spectrum a tone. */
export const MAX_ROUNDS = 3;
/** Noise seldom adds this many tones to either end of a chain. */
export const MAX_TRIMMED_TONES = 6;
/** No tone counts for less when the ends are trimmed. Lower cuts a call in two at one faint tone. */
export const MIN_TRIMMING_ODDS = 0.0005;

// Status tones (status.ts)

/** Each period more delays every call's report by as much. */
export const MAX_STATUS_PAUSE_PERIODS = 3;
/** After a shorter pause they follow only a whole number, since any call that has lost one tone looks like that. */
export const LOST_TONE_PERIODS = 1.5;
/** Some radios draw a status tone out to two periods. Longer takes a beep after the call for one. */
export const MAX_STATUS_TONE_PERIODS = 2.6;
/** For the first of them. Lower gives calls a status from noise; higher leaves it off weak calls. */
export const STATUS_ODDS = 1000;
/** Of one more tone at either end. Higher reports a part of a status for the whole; lower leaves it off weak calls. */
export const MAX_MISSED_STATUS_ODDS = 0.05;
/** Against the call's quietest tone. Higher loses a status to de-emphasis; lower takes one from a voice or music. */
export const MIN_STATUS_RATIO = 0.4;
/** Against the call's own tuning. Wider takes a voice or a beep after the call for a status. */
export const MAX_STATUS_FREQUENCY_ERROR = 0.008;

// Short cuts, which save time and should change no result

/** A strong tone whose next line is under this needs no second look. */
export const ALONE_RATIO = 0.25;
/** End tones with these odds are not weighed for trimming. */
export const SURE_END_ODDS = 1e4;
/** Beside a tone with these odds, lines under that Es/N0 are not weighed. */
export const SURE_TONE_ODDS = 2000;
export const NEGLIGIBLE_ESN0 = 6;

// Speech, music and data (likeness.ts). Looser values give false calls; tighter ones lose calls from poor senders.

/** Each error of this size takes one nat from a call's log-likelihood ratio, up to a limit for each kind. */
export const TUNING_ERROR_PER_NAT = 0.003;
export const PERIOD_ERROR_PER_NAT = 0.025;
export const MAX_PENALTY_NATS = 8;
/** A tone that is further than this from the call's own tuning, or from its period, is an oddity. */
export const SCATTER_ERROR = 0.004;
export const UNEVEN_ERROR = 0.15;
/** So is a tuning this far off. False calls from music are nearly always further off, and radios seldom. */
export const OFF_TUNE_ERROR = 0.011;
/** The shortest call may have one oddity, and each tone more allows another, up to this. Short CCIR may have one. */
export const MAX_ODDITIES = 3;
/** Lines that belong to none of a weak call's tones. More lets in voices. */
export const MAX_STRAYS = 1;
/** The power around the tones, over theirs. A dip or an echo brings up to this much; data and speech bring more. */
export const MAX_CLUTTER_POWER_RATIO = 0.55;
/** De-emphasis tilts noise by up to this much between two digits. */
export const MAX_NOISE_TILT_POWER_RATIO = 12;
/** FSK can pass for a call on two tones this close, so such a call must be clean, and strong or exact. */
export const KEYING_SHIFT_HZ = 240;
export const MAX_KEYING_CLUTTER_POWER_RATIO = 0.3;
export const MAX_KEYING_PENALTY_NATS = 3;
/** For such a call of four tones, or of short ones. */
export const MAX_SHORT_KEYING_PENALTY_NATS = 1.5;
/** For a weak call on any two tones by turns, as fast data can seem in noise. */
export const MAX_TWO_TONE_PENALTY_NATS = 6;

// Naming the set (decoding.ts, receiver.ts). These order the sets that fit, and drop no call.

export const SET_FREQUENCY_SD = 0.005;
export const SET_LENGTH_SD = 0.08;
/** For a number that has not five digits, and for tone C. */
export const OTHER_DIGITS_NATS = 3;
export const TONE_C_NATS = 1.5;
/** For a set at another length than its standard's. */
export const OTHER_LENGTH_NATS = 1;
/** For each tone explained, so that a whole call beats a part of it. */
export const TONE_NATS = 20;
/** For each place down the table of sets, to break ties. */
export const SET_ORDER_NATS = 0.05;

// Sirens (siren.ts)

/** Longer looks hear weaker sirens, and more of them cost time. */
export const SIREN_LOOK_MS = 100;
export const SIREN_LOOK_EVERY_MS = 250;
/** A fade of up to this many looks neither starts the count afresh nor brings a second report. */
export const SIREN_LOOKS_BRIDGED = 2;
/** For each of the two tones. Lower hears weaker sirens, and keeps the channel busy on noise. */
export const MIN_SIREN_ESN0 = 11;
export const MAX_SIREN_TWIST_RATIO = 6;
/** Two of the pairs are musical fifths. A third line this loud, against the softer tone, makes a chord of them. */
export const SIREN_THIRD_LINE_RATIO = 0.5;
