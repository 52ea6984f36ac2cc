/*
 * replay FILE: makes the kernel calls in a file that sessions.ts wrote, and prints a digest of each session's results.
 * replay: lists the kernels.
 *
 * Every array is allocated at exactly the size that the kernel is told, so the address sanitizer sees any step outside.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* For its list, which is static. */
#include "kernels.c"

enum { OPEN, PROCESS, CONTROL, CLOSE };

static FILE *calls;
static uint32_t digest;
static int session;

static void require(bool kept, const char *breach) {
  if (kept) return;
  fprintf(stderr, "ERROR: %s\n", breach);
  exit(1);
}

static void *read_array(int32_t count, size_t size) {
  void *array = malloc(count * size);
  require(fread(array, size, count, calls) == (size_t)count, "the file is cut short");
  return array;
}

static int32_t read_word(void) {
  int32_t word;
  return fread(&word, sizeof word, 1, calls) ? word : EOF;
}

/* FNV-1a, a word at a time. */
static void add_to_digest(int32_t word) { digest = (digest ^ (uint32_t)word) * 16777619u; }

static void process(const dsp_kernel *kernel, void *state) {
  int32_t capacity = read_word(), count = read_word();
  int16_t *samples = read_array(count, sizeof *samples), before[DSP_MAX_BLOCK_SAMPLES];
  int32_t *words = malloc(capacity * sizeof *words);
  memcpy(before, samples, count * sizeof *samples);
  if (state) {
    bool sends = kernel == &synth_kernel;
    int32_t written = kernel->process(state, samples, count, words, capacity);
    require(written >= 0 && written <= (sends ? count : capacity), "process gave a count out of range");
    require(sends || !memcmp(before, samples, count * sizeof *samples), "a receiver changed its samples");
    add_to_digest(written);
    for (int32_t i = 0; i < written; i++) add_to_digest(sends ? samples[i] : words[i]);
  }
  free(samples);
  free(words);
}

static void control(const dsp_kernel *kernel, void *state) {
  int32_t operation = read_word(), count = read_word(), *words = read_array(count, sizeof *words);
  if (state) {
    add_to_digest(kernel->control ? kernel->control(state, operation, words, count) : 0);
    for (int32_t i = 0; i < count; i++) add_to_digest(words[i]);
  }
  free(words);
}

static void run_session(void) {
  const dsp_kernel *kernel = kernels[read_word()];
  int32_t count = read_word(), *parameters = read_array(count, sizeof *parameters);
  void *state = calloc(1, kernel->state_bytes);
  fprintf(stderr, "session %d\n", session++);
  digest = kernel->open(state, parameters, count);
  free(parameters);
  if (!digest) free(state), state = NULL;
  for (int32_t call = read_word(); call == PROCESS || call == CONTROL; call = read_word())
    (call == PROCESS ? process : control)(kernel, state);
  free(state);
  printf("%u\n", digest);
}

int main(int count, char **words) {
  if (count < 2) {
    for (size_t i = 0; i < sizeof kernels / sizeof kernels[0]; i++) puts(kernels[i] ? kernels[i]->name : "");
    return 0;
  }
  calls = fopen(words[1], "rb");
  require(calls, "the file cannot be opened");
  while (read_word() == OPEN) run_session();
  fclose(calls);
  return 0;
}
