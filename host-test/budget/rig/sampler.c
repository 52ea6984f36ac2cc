/* A profiler on QEMU's timer. Each sample is the program counter and the JavaScript call stack, innermost first. */
#include "rig.h"
#include "xsAll.h"

#ifdef __riscv

/* The timer of the `virt` machine runs at 10 MHz, and `-icount shift=0` makes an instruction last a nanosecond. */
#define TIMER_NOW (*(volatile uint64_t *)0x0200BFF8)
#define TIMER_DUE (*(volatile uint64_t *)0x02004000)
#define INSTRUCTIONS_PER_TIMER_STEP 100
#define TIMER_INTERRUPT 0x80
#define INTERRUPTS_ON 0x8

static txMachine *sampled;
static int64_t period_steps, steps_left;

static bool in_flash(const txSlot *slot) {
  for (txSlot *heap = sampled->sharedMachine->firstHeap; heap; heap = heap->next)
    if (slot > heap && slot < heap->value.reference) return true;
  return false;
}

static void print_name(txSlot *function) {
  txID id = mxFunctionInstanceCode(function)->ID;
  const char *name = id == XS_NO_ID ? NULL : fxGetKeyName(sampled, id);
  fputs(name && *name ? name : "(anonymous)", report);
}

/* The collector turns pointers in RAM round as it works, so the class is looked up only in flash. */
static void print_function(txMachine *the, txSlot *function) {
  txSlot *home = mxFunctionInstanceHome(function)->value.home.object;
  fputc(' ', report);
  for (txSlot *property = in_flash(home) ? home->next : NULL; property; property = property->next) {
    if (property->ID != mxID(_constructor) || property->kind != XS_REFERENCE_KIND) continue;
    if (property->value.reference == function) fputs("new:", report);
    else print_name(property->value.reference), fputc('.', report);
  }
  print_name(function);
}

__attribute__((interrupt, aligned(4))) static void take_sample(void) {
  uint32_t start = meter_instructions(), address;
  int32_t cause;
  __asm__ volatile("csrr %0, mepc; csrr %1, mcause" : "=r"(address), "=r"(cause));
  if (cause >= 0) fail("trap %ld at %lx", cause, address);
  fprintf(report, "sample %lx", address);
  /* A frame that has just returned may be half written over, and then no longer leads up the stack. */
  for (txSlot *frame = sampled->frame, *inner = NULL; frame > inner; inner = frame, frame = frame->next) {
    if (frame >= sampled->stackTop || frame->kind != XS_FRAME_KIND) break;
    txSlot *function = frame + 3;
    if (function->kind == XS_REFERENCE_KIND && mxIsFunction(function->value.reference))
      print_function(sampled, function->value.reference);
  }
  fputc('\n', report);
  TIMER_DUE = TIMER_NOW + period_steps;
  meter_pass_over(meter_instructions() - start);
}

void sampler_start(txMachine *the, uint32_t period) {
  if (!period) return;
  sampled = the;
  steps_left = period_steps = period / INSTRUCTIONS_PER_TIMER_STEP;
  __asm__ volatile("csrw mtvec, %0; csrs mie, %1" : : "r"(take_sample), "r"(TIMER_INTERRUPT));
}

void sampler_enable(bool on) {
  if (!sampled) return;
  if (on) {
    TIMER_DUE = TIMER_NOW + steps_left;
    __asm__ volatile("csrs mstatus, %0" : : "r"(INTERRUPTS_ON) : "memory");
  } else {
    __asm__ volatile("csrc mstatus, %0" : : "r"(INTERRUPTS_ON) : "memory");
    steps_left = (int64_t)(TIMER_DUE - TIMER_NOW);
  }
}

#else

void sampler_start(txMachine *the, uint32_t period) {}
void sampler_enable(bool on) {}

#endif
