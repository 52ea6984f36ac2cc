/*
 * The manifest has the compiler read this ahead of every file. It moves the XS engine's inner loop out of flash, where
 * its 35 KB would share a 16 KB cache with the kernels and the bytecode. On the C3 that RAM comes out of the heap.
 */
#include <stdint.h>

struct sxMachine;
struct sxSlot;

#define IN_RAM(name) __attribute__((section(".iram1.selbox." #name)))

void fxRunID(struct sxMachine *, struct sxSlot *, int32_t) IN_RAM(fxRunID);
