/* Binds lib/dsp/kernel.h to NativeKernel of native.ts. */
#include <stdlib.h>

#include "kernel.h"
#include "typed-array.h"
#include "xsmc.h"

/* ESP-IDF's heap aligns to 4 bytes only. */
#define STATE_ALIGNMENT 8

typedef struct {
  const dsp_kernel *kernel;
  void *state;
} instance;

void xs_kernel_destructor(void *data) { free(data); }

static instance *open_instance(xsMachine *the) { return xsmcGetHostDataValidate(xsThis, xs_kernel_destructor); }

void xs_kernel_open(xsMachine *the) {
  const dsp_kernel *kernel = dsp_find_kernel(xsmcToString(xsArg(0)));
  int32_t count;
  const int32_t *parameters = typed_array_argument(the, 1, sizeof *parameters, false, &count);
  xsmcSetFalse(xsResult);
  if (!kernel) return;

  instance *opened = calloc(1, sizeof *opened + STATE_ALIGNMENT + kernel->state_bytes);
  if (!opened) xsRangeError("no memory for kernel %s", kernel->name);
  opened->kernel = kernel;
  opened->state = (void *)(((uintptr_t)(opened + 1) + STATE_ALIGNMENT - 1) & ~(uintptr_t)(STATE_ALIGNMENT - 1));
  if (!kernel->open(opened->state, parameters, count)) {
    free(opened);
    return;
  }
  xsmcSetHostData(xsThis, opened);
  xsmcSetTrue(xsResult);
}

void xs_kernel_process(xsMachine *the) {
  instance *opened = open_instance(the);
  int32_t count = xsmcToInteger(xsArg(1)), length, capacity;
  int16_t *samples = typed_array_argument(the, 0, sizeof *samples, true, &length);
  int32_t *words = typed_array_argument(the, 2, sizeof *words, true, &capacity);
  if (count < 0 || count > length || count > DSP_MAX_BLOCK_SAMPLES) xsRangeError("bad sample count");
  if (capacity > DSP_MAX_WORDS) capacity = DSP_MAX_WORDS;
  xsmcSetInteger(xsResult, opened->kernel->process(opened->state, samples, count, words, capacity));
}

void xs_kernel_control(xsMachine *the) {
  instance *opened = open_instance(the);
  int32_t operation = xsmcToInteger(xsArg(0)), count;
  int32_t *words = typed_array_argument(the, 1, sizeof *words, true, &count);
  xsmcSetInteger(xsResult, opened->kernel->control ? opened->kernel->control(opened->state, operation, words, count) : 0);
}

void xs_kernel_close(xsMachine *the) {
  free(xsmcGetHostData(xsThis));
  xsmcSetHostData(xsThis, NULL);
}
