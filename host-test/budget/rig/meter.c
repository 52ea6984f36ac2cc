/*
 * The measurements. With `-icount`, QEMU's instruction counter is exact and repeats from run to run. "C" is what runs
 * in the kernels and the audio driver, with its interrupts; all else in a turn is the engine running TypeScript, with
 * its collector and built-in functions. The linker routes the calls that matter through the wrappers here.
 */
#include "rig.h"
#include "xsAll.h"

#define PAINT 0xA5
#define STACK_GAP_SLOTS 32
#define PAINTED_C_STACK_BYTES 65536

static struct {
  uint32_t passed_over, c_start, c_total, c_reported;
  size_t kernel_bytes;
  bool probing;
  uint8_t *c_stack_top;
} meter;

uint32_t meter_instructions(void) {
  uint32_t count = 0;
#ifdef __riscv
  __asm__ volatile("rdinstret %0" : "=r"(count)::"memory");
#endif
  return count - meter.passed_over;
}

void meter_pass_over(uint32_t instructions) { meter.passed_over += instructions; }
void meter_begin_c(void) { meter.c_start = meter_instructions(); }
void meter_end_c(void) { meter.c_total += meter_instructions() - meter.c_start; }

#define COUNT_AS_C(name)               \
  void __real_##name(txMachine *the);  \
  void __wrap_##name(txMachine *the) { \
    meter_begin_c();                   \
    __real_##name(the);                \
    meter_end_c();                     \
  }

COUNT_AS_C(xs_kernel_open)
COUNT_AS_C(xs_kernel_process)
COUNT_AS_C(xs_kernel_control)
COUNT_AS_C(xs_driver_read)
COUNT_AS_C(xs_driver_write)

/* kernel-binding.c is compiled to call these two for the kernels' state. */
void *kernel_calloc(size_t count, size_t size) {
  size_t *block = calloc(1, sizeof *block + count * size);
  meter.kernel_bytes += *block = count * size;
  return block + 1;
}

void kernel_free(void *state) {
  if (!state || meter.probing) return;
  size_t *block = (size_t *)state - 1;
  meter.kernel_bytes -= *block;
  free(block);
}

void meter_turn(txMachine *the, const void *function, int32_t argument) {
  uint32_t interrupts = meter.c_total - meter.c_reported;
  meter.c_reported = meter.c_total;
  sampler_enable(true);
  uint32_t start = meter_instructions();
  machine_call(the, function, argument);
  uint32_t all = meter_instructions() - start, c = meter.c_total - meter.c_reported;
  sampler_enable(false);
  meter.c_reported = meter.c_total;
  if (all) fprintf(report, "turn %ld %ld %ld %ld\n", rig_ms, (long)(all - c), (long)c, (long)interrupts);
}

void meter_probe_heap(txMachine *the) {
  size_t slot_bytes = (uint8_t *)the->firstHeap->value.reference - (uint8_t *)the->firstHeap;
  size_t chunk_bytes = the->firstBlock->current - (txByte *)the->firstBlock;
  static txMachine saved;
  saved = *the;
  void *slots = memcpy(malloc(slot_bytes), the->firstHeap, slot_bytes);
  void *chunks = memcpy(malloc(chunk_bytes), the->firstBlock, chunk_bytes);
  /* Between turns no frame holds a chunk, so the heaps and the machine's record are all that a collection changes. */
  meter.probing = true;
  uint32_t start = meter_instructions();
  fxCollectGarbage(the);
  unsigned long cost = meter_instructions() - start;
  meter.probing = false;
  fprintf(report, "heap %ld %ld %ld %lu %lu\n", rig_ms, (long)the->currentHeapCount, (long)the->currentChunksSize,
          (unsigned long)meter.kernel_bytes, cost);
  *the = saved;
  memcpy(the->firstHeap, slots, slot_bytes);
  memcpy(the->firstBlock, chunks, chunk_bytes);
  free(slots);
  free(chunks);
}

/* Paints the free part of both stacks, so that the deepest use shows afterwards. */
void meter_start(txMachine *the) {
  memset(the->stackBottom, PAINT, (uint8_t *)the->stack - (uint8_t *)the->stackBottom);
#ifdef __riscv
  __asm__ volatile("mv %0, sp" : "=r"(meter.c_stack_top));
  for (volatile uint8_t *byte = meter.c_stack_top - PAINTED_C_STACK_BYTES; byte < meter.c_stack_top;) *byte++ = PAINT;
#endif
}

/* The driver's interrupts while it measured its rates belong to no second of audio. */
void meter_started(void) { meter.c_reported = meter.c_total; }

/* XS borrows the far end of its stack as scratch space, so the search goes from the top to the first long gap. */
static long used_bytes(const uint8_t *bottom, const uint8_t *top, long gap_bytes) {
  const uint8_t *deepest = top;
  for (const uint8_t *byte = top - 1; byte >= bottom && deepest - byte <= gap_bytes; byte--)
    if (*byte != PAINT) deepest = byte;
  return top - deepest;
}

void meter_report_stacks(txMachine *the) {
  long bytes = used_bytes((uint8_t *)the->stackBottom, (uint8_t *)the->stackTop, STACK_GAP_SLOTS * sizeof(txSlot));
  uint8_t *c_top = meter.c_stack_top;
  long c_bytes = c_top ? used_bytes(c_top - PAINTED_C_STACK_BYTES, c_top, PAINTED_C_STACK_BYTES) : 0;
  fprintf(report, "stack %ld %ld\n", (long)((bytes + sizeof(txSlot) - 1) / sizeof(txSlot)), c_bytes);
}
