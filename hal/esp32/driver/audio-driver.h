/*
 * The full-duplex audio driver, and PTT.
 *
 * All of it runs in the two DMA interrupts, around a queue each way. It has no task and posts no message: JavaScript
 * polls it from a timer, so a busy script can neither fill the machine's message queue nor hold up the audio. PTT is
 * dropped from the same interrupts, on time, whatever JavaScript is doing.
 */
#ifndef SELBOX_AUDIO_DRIVER_H
#define SELBOX_AUDIO_DRIVER_H

#include "chip.h"

/* No lease is longer than this. */
#define MAX_LEASE_MS 10000

/* Starts both directions and measures their rates, which takes a second or two. Returns the cause of a failure, or null. */
const char *driver_start(const chip_pins *pins);

uint32_t driver_input_period_ns(void);
uint32_t driver_output_period_ns(void);

/* Restarts a direction whose interrupts have stopped, and counts that. It is to be called on every tick. */
void driver_watch_streams(void);
uint32_t driver_input_restarts(void);
uint32_t driver_output_restarts(void);

/* These are AudioPort and PttPort of hal/ports.ts. */
uint32_t driver_read(int16_t *samples, uint32_t capacity);
int64_t driver_read_end_ns(void);
uint32_t driver_overruns(void);
/* Fixes the time of the next write, and must come shortly before it. */
int64_t driver_write_start_ns(void);
void driver_write(const int16_t *samples, uint32_t count);
void driver_key(uint32_t lease_ms);
void driver_release_after_audio(void);
void driver_release(void);
bool driver_is_keyed(void);

/* At the pin of a slow input. */
int32_t driver_millivolts(analog_input which);

#endif
