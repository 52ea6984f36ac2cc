/*
 * The rig runs the chip's own program: firmware/main.ts, hal/esp32, the audio driver and the kernels. It stands in
 * only for the SDK's modules (sdk.c, i2c.c) and for the drivers' calls into ESP-IDF (chip.c, radio.c). Its time is
 * simulated, and stands still during a turn of the event loop.
 */
#ifndef SELBOX_RIG_H
#define SELBOX_RIG_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "machine.h"

/* main.c. The report has one record a line, and ../rig.ts reads it. */
extern FILE *report, *console_log;
/* Since start-up ended. */
extern long rig_ms;

/* chip.c */
/* Plays this file of 16-bit samples, at the ADC's own rate, over and over. */
void rig_play(const char *path);
bool rig_is_keyed(void);

/* sdk.c */
enum { CONSOLE_PORT, GPS_PORT, PORTS };
/* Puts a line on the wire to that UART. The text must last. */
void rig_send_line(int port, const char *text);
/* Moves the UARTs and timers on by a millisecond, and gives each callback that is due its turn. */
void rig_run_callbacks(struct sxMachine *the);
/* Gives the function in that slot a turn after a delay, and again with that period unless it is 0. */
void rig_call_later(struct sxMachine *the, const void *callback, int32_t argument, int32_t delay_ms, int32_t period_ms);

/* i2c.c */
extern long rig_display_bytes;
void rig_plug_parts(void);
/* 0 lets go. */
void rig_hold_key(char name);

/* meter.c */
/* Instructions so far, less the sampler's. It wraps, and is always 0 on a PC. */
uint32_t meter_instructions(void);
void meter_pass_over(uint32_t instructions);
void meter_begin_c(void);
void meter_end_c(void);
/* These come before and after the firmware's start-up. */
void meter_start(struct sxMachine *the);
void meter_started(void);
/* Makes a call, and reports its cost. */
void meter_turn(struct sxMachine *the, const void *function, int32_t argument);
/* Reports what a collection would leave and cost, without disturbing when the real ones come. */
void meter_probe_heap(struct sxMachine *the);
void meter_report_stacks(struct sxMachine *the);

/* sampler.c: while it is on, reports where the program is every so many instructions. */
void sampler_start(struct sxMachine *the, uint32_t period);
void sampler_enable(bool on);

#endif
