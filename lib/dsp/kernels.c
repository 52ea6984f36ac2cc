/* The list of kernels. */
#include "kernel.h"

extern const dsp_kernel synth_kernel, meter_kernel, selcall_kernel, sitor_kernel, fsk_finder_kernel, ffsk_kernel,
    tones_kernel, dtmf_kernel, tone_peak_kernel;

static const dsp_kernel *const kernels[] = {
    &synth_kernel,        &meter_kernel, &selcall_kernel, &sitor_kernel,
    &fsk_finder_kernel, &ffsk_kernel,  &tones_kernel,   &dtmf_kernel,
    &tone_peak_kernel,
};

static bool same_name(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++;
  return *a == *b;
}

const dsp_kernel *dsp_find_kernel(const char *name) {
  for (uint32_t i = 0; i < sizeof kernels / sizeof kernels[0]; i++)
    if (same_name(kernels[i]->name, name)) return kernels[i];
  return 0;
}
