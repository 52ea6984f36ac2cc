/* The kernels' entry points as WebAssembly exports. One instance of the module holds one kernel. */
#include "../../lib/dsp/kernel.h"

#define EXPORT(name) __attribute__((export_name(name)))
#define PAGE_BYTES 65536

static struct {
  char name[32];
  int16_t samples[DSP_MAX_BLOCK_SAMPLES];
  int32_t words[DSP_MAX_WORDS];
} shared;

static const dsp_kernel *kernel;
static void *state;
static uint32_t state_pages;

EXPORT("nameAt") void *name_at(void) { return shared.name; }
EXPORT("samplesAt") void *samples_at(void) { return shared.samples; }
EXPORT("wordsAt") void *words_at(void) { return shared.words; }

/* The state lies at the end of memory, so that running off its end traps. */
EXPORT("open") bool open_kernel(int32_t count) {
  kernel = dsp_find_kernel(shared.name);
  if (!kernel) return false;
  uint32_t bytes = (kernel->state_bytes + 15) & ~15u, pages = bytes / PAGE_BYTES + 1;
  if (pages > state_pages) {
    if ((int32_t)__builtin_wasm_memory_grow(0, pages - state_pages) < 0) return false;
    state_pages = pages;
  }
  state = (void *)(__builtin_wasm_memory_size(0) * PAGE_BYTES - bytes);
  __builtin_memset(state, 0, bytes);
  return kernel->open(state, shared.words, count);
}

EXPORT("process") int32_t process(int32_t count, int32_t capacity) {
  return kernel->process(state, shared.samples, count, shared.words, capacity);
}

EXPORT("control") int32_t control(int32_t operation, int32_t count) {
  return kernel->control ? kernel->control(state, operation, shared.words, count) : 0;
}
