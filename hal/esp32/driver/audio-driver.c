#include "audio-driver.h"

#include <string.h>

#include "audio-input.h"
#include "audio-output.h"

#define INPUT_RATE_HZ 8000
#define PDM_RATE_HZ 8000
/* With no master clock, a PCM5102A locks only to a bit clock of 1.024 MHz or more: 64 bits at this rate. */
#define I2S_RATE_HZ 16000
#define MEASURE_MS 1000
/* An input rate that is out by more than one part in this is asked for again, corrected. */
#define RATE_TOLERANCE 50
/* Covers the delay of the DAC's or the PDM modulator's filter, and of the circuit's. */
#define PTT_MARGIN_NS (2 * NS_PER_MS)

/* Ten of the longer frames. The interrupts go on while flash is written, so nothing else keeps them away so long. */
#define STALL_NS (100 * NS_PER_MS)
/* A stream that a restart did not bring back is tried again this often. */
#define RETRY_NS NS_PER_SECOND

/* The ADC's DMA can stop for good, and nothing in ESP-IDF starts it again. The output is watched likewise. */
typedef struct {
  int64_t stalled_at_ns;
  uint32_t restarts;
} stream_watch;

static struct {
  audio_input input;
  audio_output output;
  stream_watch input_watch, output_watch;
  uint32_t conversions_per_second;
  bool keyed;
  int64_t drop_ns;
} driver;

INTERRUPT_CODE static void drop_ptt(void) {
  driver.keyed = false;
  chip_set_ptt(false);
}

INTERRUPT_CODE static void watch_ptt(int64_t now_ns) {
  if (driver.keyed && now_ns >= driver.drop_ns) drop_ptt();
}

INTERRUPT_CODE void driver_on_conversions(const conversion *frame, uint32_t count) {
  int64_t now_ns = chip_now_ns();
  chip_lock();
  watch_ptt(now_ns);
  driver.input_watch.stalled_at_ns = now_ns + STALL_NS;
  audio_input_capture(&driver.input, frame, count, now_ns);
  chip_unlock();
}

INTERRUPT_CODE void driver_on_frame_sent(int16_t *frame) {
  int64_t now_ns = chip_now_ns();
  chip_lock();
  watch_ptt(now_ns);
  driver.output_watch.stalled_at_ns = now_ns + STALL_NS;
  audio_output_fill(&driver.output, frame, now_ns);
  chip_unlock();
}

static bool near_input_rate(uint32_t period_ns) {
  const uint32_t wanted_ns = NS_PER_SECOND / INPUT_RATE_HZ, tolerance_ns = wanted_ns / RATE_TOLERANCE;
  return period_ns >= wanted_ns - tolerance_ns && period_ns <= wanted_ns + tolerance_ns;
}

static const char *measure_input(uint32_t conversions_per_second) {
  uint32_t conversion_ns;
  driver.conversions_per_second = conversions_per_second;
  const char *fault = chip_start_adc(conversions_per_second, &conversion_ns);
  if (fault) return fault;
  chip_lock();
  memset(&driver.input.clock, 0, sizeof driver.input.clock);
  chip_unlock();

  chip_wait_ms(MEASURE_MS);
  chip_lock();
  driver.input.clock.period_ns = sample_clock_measure(&driver.input.clock, conversion_ns * CONVERSIONS_PER_SAMPLE);
  driver.input.taken = driver.input.captured;
  driver.input.overruns = 0;
  chip_unlock();
  return driver.input.clock.period_ns ? NULL : "the ADC gives no samples";
}

/* The classic ESP32's ADC has been seen to run at 82 % of the rate asked for. */
static const char *start_input(void) {
  const uint32_t asked = INPUT_RATE_HZ * CONVERSIONS_PER_SAMPLE;
  const char *fault = measure_input(asked);
  if (fault || near_input_rate(driver.input.clock.period_ns)) return fault;
  fault = measure_input((uint32_t)((uint64_t)asked * driver.input.clock.period_ns * INPUT_RATE_HZ / NS_PER_SECOND));
  return fault || near_input_rate(driver.input.clock.period_ns) ? fault : "the ADC runs at the wrong rate";
}

const char *driver_start(const chip_pins *pins) {
  uint32_t rate_hz = pins->bit_clock == NO_PIN ? PDM_RATE_HZ : I2S_RATE_HZ, expected_ns;
  driver.output.frame_samples = rate_hz / OUTPUT_FRAMES_PER_SECOND;

  const char *fault = chip_open_ptt(pins->ptt);
  if (!fault) fault = chip_open_adc(pins);
  if (!fault) fault = chip_open_output(pins, rate_hz, &expected_ns);
  if (!fault) fault = chip_start_output();
  int64_t output_start_ns = chip_now_ns();
  if (fault) return fault;

  /* The first interrupts come early, while the output's FIFO fills, and would spoil the measurement. */
  chip_wait_ms(2 * OUTPUT_FRAMES * 1000 / OUTPUT_FRAMES_PER_SECOND);
  chip_lock();
  memset(&driver.output.clock, 0, sizeof driver.output.clock);
  chip_unlock();
  fault = start_input();
  if (fault) return fault;

  chip_lock();
  uint32_t period_ns = sample_clock_measure(&driver.output.clock, expected_ns);
  audio_output_set_period(&driver.output, period_ns, output_start_ns);
  chip_unlock();
  return period_ns ? NULL : "the audio output takes no samples";
}

uint32_t driver_input_period_ns(void) { return driver.input.clock.period_ns; }
uint32_t driver_output_period_ns(void) { return driver.output.clock.period_ns; }

static bool needs_restart(stream_watch *watch, int64_t now_ns) {
  if (now_ns < watch->stalled_at_ns) return false;
  watch->stalled_at_ns = now_ns + RETRY_NS;
  watch->restarts++;
  return true;
}

/* A restart that fails is left to the next try. */
void driver_watch_streams(void) {
  int64_t now_ns = chip_now_ns();
  chip_lock();
  bool input_stalled = needs_restart(&driver.input_watch, now_ns);
  bool output_stalled = needs_restart(&driver.output_watch, now_ns);
  if (input_stalled) {
    /* What is left from before the gap would be given the times of what follows it. */
    driver.input.taken = driver.input.captured;
    sample_clock_note_gap(&driver.input.clock);
  }
  if (output_stalled) {
    /* A call with a hole in it is lost, and the firmware learns that from PTT. */
    if (driver.output.queued) drop_ptt();
    audio_output_discard(&driver.output);
    sample_clock_note_gap(&driver.output.clock);
  }
  chip_unlock();

  uint32_t conversion_ns;
  if (input_stalled) chip_start_adc(driver.conversions_per_second, &conversion_ns);
  if (output_stalled) chip_start_output();
}

uint32_t driver_input_restarts(void) { return driver.input_watch.restarts; }
uint32_t driver_output_restarts(void) { return driver.output_watch.restarts; }

uint32_t driver_read(int16_t *samples, uint32_t capacity) {
  chip_lock();
  uint32_t count = audio_input_take(&driver.input, samples, capacity);
  chip_unlock();
  return count;
}

int64_t driver_read_end_ns(void) { return driver.input.taken_end_ns; }
uint32_t driver_overruns(void) { return driver.input.overruns; }

int64_t driver_write_start_ns(void) {
  chip_lock();
  int64_t start_ns = audio_output_next_start_ns(&driver.output);
  chip_unlock();
  return start_ns;
}

void driver_write(const int16_t *samples, uint32_t count) {
  chip_lock();
  audio_output_write(&driver.output, samples, count);
  chip_unlock();
}

void driver_key(uint32_t lease_ms) {
  chip_lock();
  driver.drop_ns = chip_now_ns() + (int64_t)(lease_ms < MAX_LEASE_MS ? lease_ms : MAX_LEASE_MS) * NS_PER_MS;
  driver.keyed = true;
  chip_set_ptt(true);
  chip_unlock();
}

void driver_release_after_audio(void) {
  chip_lock();
  int64_t drop_ns = driver.output.sound_end_ns + PTT_MARGIN_NS;
  if (drop_ns < driver.drop_ns) driver.drop_ns = drop_ns;
  watch_ptt(chip_now_ns());
  chip_unlock();
}

void driver_release(void) {
  chip_lock();
  drop_ptt();
  audio_output_discard(&driver.output);
  chip_unlock();
}

/* Watching here too drops PTT even if both interrupts have stopped. */
bool driver_is_keyed(void) {
  chip_lock();
  watch_ptt(chip_now_ns());
  chip_unlock();
  return driver.keyed;
}

int32_t driver_millivolts(analog_input which) { return chip_millivolts(audio_input_level(&driver.input, which)); }
