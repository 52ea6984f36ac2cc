/*
 * What the driver needs of the chip. chip-esp-idf.c gives it on ESP-IDF; the tests put a simulated chip
 * in its place. A function that can fail returns the cause, or null.
 */
#ifndef SELBOX_CHIP_H
#define SELBOX_CHIP_H

#include <stdbool.h>
#include <stdint.h>

/* Code that an interrupt runs lies in RAM and reads no constant tables, so audio goes on while flash is written. */
#ifdef ESP_PLATFORM
#include "esp_attr.h"
#define INTERRUPT_CODE IRAM_ATTR
#else
#define INTERRUPT_CODE
#endif

#define NO_PIN (-1)
#define NS_PER_MS 1000000
#define NS_PER_SECOND 1000000000

/* The ADC converts audio and one of the other inputs by turns, and hands over a frame about every 5 ms. */
typedef enum { ANALOG_AUDIO, ANALOG_SUPPLY, ANALOG_FORWARD, ANALOG_REFLECTED, ANALOG_INPUTS } analog_input;
#define ADC_FRAME_CONVERSIONS 160

/* The output's DMA plays a circle of frames, each of about 10 ms. */
#define OUTPUT_FRAMES 2
#define OUTPUT_FRAMES_PER_SECOND 100
#define OUTPUT_MAX_FRAME_SAMPLES 160

typedef struct {
  /* An analog_input; anything else marks a conversion to pass over. */
  uint16_t input;
  /* 0 to 4095. */
  uint16_t code;
} conversion;

/* GPIO numbers, or NO_PIN. With a bit clock the output is I2S, and without one PDM. */
typedef struct {
  int32_t analog[ANALOG_INPUTS], audio_out, bit_clock, word_clock, ptt;
} chip_pins;

/* Since power-up. */
int64_t chip_now_ns(void);
void chip_wait_ms(uint32_t ms);

/* Keeps out the interrupts and the other core. Interrupts take it too. */
void chip_lock(void);
void chip_unlock(void);

/* Leaves PTT off, and sees that a restart drops it. */
const char *chip_open_ptt(int32_t pin);
void chip_set_ptt(bool keyed);

/* Does nothing on a pin that has no pull-up. */
void chip_pull_up(int32_t pin);

const char *chip_open_adc(const chip_pins *pins);
/* Starts, or restarts, the calls of driver_on_conversions. Gives the time per conversion that the dividers should make. */
const char *chip_start_adc(uint32_t conversions_per_second, uint32_t *expected_ns);
int32_t chip_millivolts(int32_t code);

/* Gives the time per sample that the dividers should make. */
const char *chip_open_output(const chip_pins *pins, uint32_t rate_hz, uint32_t *expected_ns);
/* Starts, or restarts, the calls of driver_on_frame_sent. The circle of frames starts full of silence. */
const char *chip_start_output(void);

const char *chip_reset_reason(void);
/* Below 2^24. */
uint32_t chip_serial_number(void);

/* The driver's two interrupts. The second fills the frame that the DMA has just finished with. */
void driver_on_conversions(const conversion *frame, uint32_t count);
void driver_on_frame_sent(int16_t *frame);

#endif
