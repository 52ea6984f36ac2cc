#include "simulated-chip.h"

#include <assert.h>
#include <string.h>

simulated_chip simulated = {.adc_speed = 1, .output_speed = 1, .fifo_samples = 64, .latency_ns = 20000};

/* A peripheral that finishes a frame at even intervals. */
typedef struct {
  bool running;
  double start_ns, period_ns;
  int64_t done, interrupt_ns;
} stream;

static int64_t now_ns = 300 * NS_PER_MS;
static bool locked, keyed;
static uint32_t random_state = 1;

static stream adc;
static analog_input slow_inputs[ANALOG_INPUTS];
static int32_t slow_count;

static stream output;
static int32_t frame_samples;
static double output_sample_ns;
static int16_t frames[OUTPUT_FRAMES][OUTPUT_MAX_FRAME_SAMPLES];

static int64_t time_of(const stream *s, int64_t index) { return (int64_t)(s->start_ns + (double)index * s->period_ns); }

static void schedule(stream *s, int64_t index) {
  random_state = random_state * 1664525 + 1013904223;
  int64_t end_ns = time_of(s, index > 0 ? index : 0);
  s->interrupt_ns = end_ns + (int64_t)((double)random_state / UINT32_MAX * simulated.latency_ns);
}

static void finish_adc_frame(void) {
  conversion frame[ADC_FRAME_CONVERSIONS];
  for (int32_t i = 0; i < ADC_FRAME_CONVERSIONS; i++, adc.done++) {
    analog_input input = i % 2 ? slow_inputs[adc.done / 2 % slow_count] : ANALOG_AUDIO;
    frame[i ^ simulated.swaps_pairs] = (conversion){input, simulated.convert(input, time_of(&adc, adc.done))};
  }
  if (now_ns >= simulated.deaf_until_ns) driver_on_conversions(frame, ADC_FRAME_CONVERSIONS);
  schedule(&adc, adc.done + ADC_FRAME_CONVERSIONS);
}

static void finish_output_frame(void) {
  int16_t *frame = frames[output.done / frame_samples % OUTPUT_FRAMES];
  for (int32_t i = 0; i < frame_samples; i++) simulated.on_sample(frame[i], time_of(&output, output.done++));
  if (now_ns >= simulated.deaf_until_ns) driver_on_frame_sent(frame);
  schedule(&output, output.done + frame_samples - simulated.fifo_samples);
}

void chip_wait_ms(uint32_t ms) {
  assert(!locked);
  int64_t end_ns = now_ns + (int64_t)ms * NS_PER_MS;
  for (;;) {
    stream *next = adc.running && (!output.running || adc.interrupt_ns < output.interrupt_ns) ? &adc : &output;
    if (!next->running || next->interrupt_ns > end_ns) break;
    if (next->interrupt_ns > now_ns) now_ns = next->interrupt_ns;
    if (next == &adc) finish_adc_frame();
    else finish_output_frame();
  }
  now_ns = end_ns;
}

/* The chip's timer counts microseconds. */
int64_t chip_now_ns(void) { return now_ns / 1000 * 1000; }

void chip_lock(void) {
  assert(!locked);
  locked = true;
}

void chip_unlock(void) {
  assert(locked);
  locked = false;
}

const char *chip_open_ptt(int32_t pin) { return pin == NO_PIN ? "the PTT pin failed" : NULL; }

void chip_set_ptt(bool level) {
  if (level != keyed) simulated.on_ptt(level, now_ns);
  keyed = level;
}

void simulated_stall(bool of_output) { (of_output ? &output : &adc)->running = false; }

const char *chip_open_adc(const chip_pins *pins) {
  for (analog_input input = ANALOG_SUPPLY; input < ANALOG_INPUTS; input++)
    if (pins->analog[input] != NO_PIN) slow_inputs[slow_count++] = input;
  return NULL;
}

const char *chip_start_adc(uint32_t conversions_per_second, uint32_t *expected_ns) {
  *expected_ns = 2500000 / conversions_per_second * 400;
  if (simulated.adc_speed == 0) return NULL;
  double period_ns = simulated.adc_stuck_hz ? NS_PER_SECOND / simulated.adc_stuck_hz : *expected_ns / simulated.adc_speed;
  adc = (stream){.running = true, .start_ns = (double)now_ns, .period_ns = period_ns};
  schedule(&adc, ADC_FRAME_CONVERSIONS);
  return NULL;
}

int32_t chip_millivolts(int32_t code) { return code * 3100 / 4095; }

const char *chip_open_output(const chip_pins *pins, uint32_t rate_hz, uint32_t *expected_ns) {
  *expected_ns = pins->bit_clock == NO_PIN ? 124800 : NS_PER_SECOND / rate_hz;
  frame_samples = (int32_t)rate_hz / OUTPUT_FRAMES_PER_SECOND;
  output_sample_ns = *expected_ns;
  return NULL;
}

const char *chip_start_output(void) {
  if (simulated.output_speed == 0) return NULL;
  memset(frames, 0, sizeof frames);
  output = (stream){.running = true, .start_ns = (double)now_ns, .period_ns = output_sample_ns / simulated.output_speed};
  schedule(&output, frame_samples - simulated.fifo_samples);
  return NULL;
}

const char *chip_reset_reason(void) { return "power-on"; }
uint32_t chip_serial_number(void) { return 0x123456; }
