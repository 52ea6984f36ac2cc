/* The list of kernels. */
#include "kernel.h"

#define WEAK __attribute__((weak))
extern const dsp_kernel synth_kernel, meter_kernel;
extern const dsp_kernel selcall_kernel WEAK, sitor_kernel WEAK, ffsk_kernel WEAK, tones_kernel WEAK, dtmf_kernel WEAK,
    siren_kernel WEAK, sitor_finder_kernel WEAK;

static const dsp_kernel *const kernels[] = {
    &synth_kernel, &meter_kernel, &selcall_kernel, &sitor_kernel, &ffsk_kernel, &tones_kernel, &dtmf_kernel, &siren_kernel, &sitor_finder_kernel,
};

static bool same_name(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++;
  return *a == *b;
}

const dsp_kernel *dsp_find_kernel(const char *name) {
  for (uint32_t i = 0; i < sizeof kernels / sizeof kernels[0]; i++)
    if (kernels[i] && same_name(kernels[i]->name, name)) return kernels[i];
  return 0;
}
