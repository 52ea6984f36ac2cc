/*
 * Moves the XS engine's inner loop out of flash, where its 36 KB would share a 16 KB cache with the kernels and the
 * bytecode. A board's compiler-flags has this read ahead of every file. On the C3 that RAM comes out of the heap.
 */
#include <stdint.h>

struct sxMachine;
struct sxSlot;

void fxRunID(struct sxMachine *, struct sxSlot *, int32_t) __attribute__((section(".iram1.fxRunID")));

/* Its 2 KB are read all over, by every kernel, and would sweep the cache. */
extern const int16_t fixed_sine_table[] __attribute__((section(".dram1.fixed_sine_table")));
