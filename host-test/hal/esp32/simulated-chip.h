/* chip.h on a virtual clock: an ADC and an output with their DMA, whose interrupts come late as a chip's do. */
#ifndef SELBOX_SIMULATED_CHIP_H
#define SELBOX_SIMULATED_CHIP_H

#include "chip.h"

typedef struct {
  /* The true rates over the ones that the dividers should make; 0 gives a dead peripheral. */
  double adc_speed, output_speed;
  /* If set, the ADC runs at this many conversions a second, whatever is asked for. */
  double adc_stuck_hz;
  /* The classic ESP32 hands over each pair of conversions in reverse order. */
  bool swaps_pairs;
  /* How many samples the output's DMA runs ahead of the pin. */
  int32_t fifo_samples;
  /* An interrupt is late by up to this. */
  int32_t latency_ns;
  /* Frames that end before this time raise no interrupt. */
  int64_t deaf_until_ns;
  /* The code of a conversion, and what leaves the pins. */
  uint16_t (*convert)(analog_input input, int64_t time_ns);
  void (*on_sample)(int16_t sample, int64_t time_ns);
  void (*on_ptt)(bool keyed, int64_t time_ns);
} simulated_chip;

/* Set it up before driver_start. chip_wait_ms lets time pass. */
extern simulated_chip simulated;

/* Stops the DMA of the output or the ADC, until it is started again. */
void simulated_stall(bool of_output);

#endif
