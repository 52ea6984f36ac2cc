/* driver/chip.h as an ESP32-C3 with a perfect clock: the same rates, frames and interrupts. */
#include "chip.h"

#include <stdlib.h>

#include "rig.h"

#define CONVERSION_NS 31200
#define OUTPUT_SAMPLE_NS 124800
#define OUTPUT_FRAME_SAMPLES 80
#define MID_CODE 2048
#define SUPPLY_CODE 1100

static struct {
  int64_t now_ns, adc_due_ns, output_due_ns;
  int16_t *audio;
  size_t audio_length, played;
  bool keyed;
} chip = {.adc_due_ns = INT64_MAX, .output_due_ns = INT64_MAX};

void rig_play(const char *path) {
  free(chip.audio);
  chip.audio = (int16_t *)read_file(path, &chip.audio_length);
  chip.audio_length /= sizeof *chip.audio;
  chip.played = 0;
}

static uint16_t next_code(void) {
  if (!chip.audio) return MID_CODE;
  if (chip.played == chip.audio_length) chip.played = 0;
  return (uint16_t)(MID_CODE + (chip.audio[chip.played++] >> 4));
}

static void adc_interrupt(void) {
  static conversion frame[ADC_FRAME_CONVERSIONS];
  for (int i = 0; i < ADC_FRAME_CONVERSIONS; i += 2) {
    frame[i] = (conversion){ANALOG_AUDIO, next_code()};
    frame[i + 1] = (conversion){ANALOG_SUPPLY, SUPPLY_CODE};
  }
  chip.now_ns = chip.adc_due_ns;
  chip.adc_due_ns += ADC_FRAME_CONVERSIONS * CONVERSION_NS;
  meter_begin_c();
  driver_on_conversions(frame, ADC_FRAME_CONVERSIONS);
  meter_end_c();
}

static void output_interrupt(void) {
  static int16_t frame[OUTPUT_MAX_FRAME_SAMPLES];
  chip.now_ns = chip.output_due_ns;
  chip.output_due_ns += OUTPUT_FRAME_SAMPLES * OUTPUT_SAMPLE_NS;
  meter_begin_c();
  driver_on_frame_sent(frame);
  meter_end_c();
}

void chip_wait_ms(uint32_t ms) {
  int64_t end_ns = chip.now_ns + (int64_t)ms * NS_PER_MS;
  while (chip.adc_due_ns <= end_ns || chip.output_due_ns <= end_ns) {
    if (chip.adc_due_ns < chip.output_due_ns) adc_interrupt();
    else output_interrupt();
  }
  chip.now_ns = end_ns;
}

const char *chip_start_adc(uint32_t conversions_per_second, uint32_t *expected_ns) {
  if (2500000 / conversions_per_second * 400 != CONVERSION_NS) return "the rig's ADC has one rate";
  *expected_ns = CONVERSION_NS;
  chip.adc_due_ns = chip.now_ns + ADC_FRAME_CONVERSIONS * CONVERSION_NS;
  return NULL;
}

const char *chip_open_output(const chip_pins *pins, uint32_t rate_hz, uint32_t *expected_ns) {
  *expected_ns = OUTPUT_SAMPLE_NS;
  return rate_hz == OUTPUT_FRAME_SAMPLES * OUTPUT_FRAMES_PER_SECOND ? NULL : "the rig's output has one rate";
}

const char *chip_start_output(void) {
  chip.output_due_ns = chip.now_ns + OUTPUT_FRAME_SAMPLES * OUTPUT_SAMPLE_NS;
  return NULL;
}

bool rig_is_keyed(void) { return chip.keyed; }
void chip_set_ptt(bool keyed) { chip.keyed = keyed; }
int64_t chip_now_ns(void) { return chip.now_ns; }
void chip_lock(void) {}
void chip_unlock(void) {}
const char *chip_open_ptt(int32_t pin) { return NULL; }
void chip_pull_up(int32_t pin) {}
const char *chip_open_adc(const chip_pins *pins) { return NULL; }
int32_t chip_millivolts(int32_t code) { return code * 3100 / 4095; }
const char *chip_reset_reason(void) { return "power-on"; }
uint32_t chip_serial_number(void) { return 1; }
