/*
 * Runs the audio driver on the simulated chip, by a script of `WORD NUMBER` pairs on stdin. Each line that it prints is
 * a word and its figures, with times in milliseconds.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

/* Taken in whole, so that a script can put the counters just short of wrapping. */
#include "audio-driver.c"
#include "simulated-chip.h"

static chip_pins pins = {{4, 7, 1, 2}, 5, NO_PIN, NO_PIN, 6};
static double tone_hz, tone_codes = 1000, step_ms = INFINITY;
static int16_t level;

static double to_ms(int64_t ns) { return (double)ns / NS_PER_MS; }

static uint16_t convert(analog_input input, int64_t time_ns) {
  if (input != ANALOG_AUDIO) return (uint16_t)(1000 * input);
  double tone = tone_codes * sin(2 * M_PI * tone_hz * to_ms(time_ns) / 1000);
  return (uint16_t)lround(fmin(4095, fmax(0, 2048 + tone + (to_ms(time_ns) >= step_ms ? 1000 : 0))));
}

static void on_sample(int16_t sample, int64_t time_ns) {
  static int16_t last;
  if (sample != last) printf("played %.4f %d\n", to_ms(time_ns), sample);
  last = sample;
}

static void on_ptt(bool keyed, int64_t time_ns) { printf("%s %.4f\n", keyed ? "keyed" : "dropped", to_ms(time_ns)); }

static void start(void) {
  const char *fault = driver_start(&pins);
  if (fault) printf("fault %s\n", fault);
  else printf("rates %.4f %.4f\n", 1e9 / driver_input_period_ns(), 1e9 / driver_output_period_ns());
}

static void read_block(uint32_t capacity) {
  static int16_t samples[INPUT_QUEUE_SAMPLES];
  driver_watch_streams();
  uint32_t count = driver_read(samples, capacity);
  printf("read %.4f", to_ms(driver_read_end_ns()));
  for (uint32_t i = 0; i < count; i++) printf(" %d", samples[i]);
  printf("\n");
}

static void write_block(uint32_t count) {
  static int16_t samples[2 * OUTPUT_QUEUE_SAMPLES];
  for (uint32_t i = 0; i < count; i++) samples[i] = level;
  driver_write(samples, count);
}

static bool set_up(const char *word, double value) {
  if (!strcmp(word, "adcSpeed")) simulated.adc_speed = value;
  else if (!strcmp(word, "adcStuckHz")) simulated.adc_stuck_hz = value;
  else if (!strcmp(word, "outputSpeed")) simulated.output_speed = value;
  else if (!strcmp(word, "swapsPairs")) simulated.swaps_pairs = value;
  else if (!strcmp(word, "fifoSamples")) simulated.fifo_samples = (int32_t)value;
  else if (!strcmp(word, "latencyMs")) simulated.latency_ns = (int32_t)(value * NS_PER_MS);
  else if (!strcmp(word, "deafMs")) simulated.deaf_until_ns = chip_now_ns() + (int64_t)(value * NS_PER_MS);
  else if (!strcmp(word, "bitClock")) pins.bit_clock = (int32_t)value;
  else if (!strcmp(word, "toneHz")) tone_hz = value;
  else if (!strcmp(word, "toneCodes")) tone_codes = value;
  else if (!strcmp(word, "stepAtMs")) step_ms = value;
  else if (!strcmp(word, "level")) level = (int16_t)value;
  else if (!strcmp(word, "wrapIn")) driver.input.captured = driver.input.taken = driver.output.sent = -(uint32_t)value;
  else return false;
  return true;
}

static bool act(const char *word, uint32_t value) {
  if (!strcmp(word, "start")) start();
  else if (!strcmp(word, "wait")) chip_wait_ms(value);
  else if (!strcmp(word, "now")) printf("now %.4f\n", to_ms(chip_now_ns()));
  else if (!strcmp(word, "read")) read_block(value);
  else if (!strcmp(word, "overruns")) printf("overruns %u\n", driver_overruns());
  else if (!strcmp(word, "stallInput")) simulated_stall(false);
  else if (!strcmp(word, "stallOutput")) simulated_stall(true);
  else if (!strcmp(word, "restarts")) printf("restarts %u %u\n", driver_input_restarts(), driver_output_restarts());
  else if (!strcmp(word, "writeStart")) printf("writeStart %.4f\n", to_ms(driver_write_start_ns()));
  else if (!strcmp(word, "write")) write_block(value);
  else if (!strcmp(word, "key")) driver_key(value);
  else if (!strcmp(word, "releaseAfterAudio")) driver_release_after_audio();
  else if (!strcmp(word, "release")) driver_release();
  else if (!strcmp(word, "isKeyed")) printf("isKeyed %d\n", driver_is_keyed());
  else if (!strcmp(word, "millivolts")) printf("millivolts %d\n", driver_millivolts((analog_input)value));
  else return false;
  return true;
}

int main(void) {
  simulated.convert = convert;
  simulated.on_sample = on_sample;
  simulated.on_ptt = on_ptt;
  char word[32];
  double value;
  while (scanf("%31s %lf", word, &value) == 2)
    if (!set_up(word, value) && !act(word, (uint32_t)value)) return 1;
  return 0;
}
