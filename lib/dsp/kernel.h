/*
 * What every kernel looks like to the platforms that bind it (dsp.ts is the other half).
 *
 * Kernels are freestanding fixed-point C: no floating point, no allocation, no library or platform calls and no
 * writable globals. They must give the same bits on every target, so they never rely on signed overflow or on the
 * width of `long`. The platform allocates `state_bytes` of zeroed, 8-byte aligned memory for each instance.
 */
#ifndef SELBOX_KERNEL_H
#define SELBOX_KERNEL_H

#include <stdbool.h>
#include <stdint.h>

#define DSP_MAX_BLOCK_SAMPLES 512
#define DSP_MAX_WORDS 1024

typedef struct {
  const char *name;
  uint32_t state_bytes;
  /* False refuses the parameters. */
  bool (*open)(void *state, const int32_t *parameters, int32_t count);
  /* Reads or fills `count` samples. Writes at most `capacity` words, and returns how many. */
  int32_t (*process)(void *state, int16_t *samples, int32_t count, int32_t *words, int32_t capacity);
  /* Reads and writes within `count` words. Null if the kernel has no operations. */
  int32_t (*control)(void *state, int32_t operation, int32_t *words, int32_t count);
} dsp_kernel;

/* The kernel of that name, or null. */
const dsp_kernel *dsp_find_kernel(const char *name);

#endif
