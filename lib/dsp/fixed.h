/*
 * Fixed-point arithmetic that the kernels share. A phase is a uint32_t in which 2^32 is one turn, so that it wraps by
 * itself. "Qn" means scaled by 2^n.
 */
#ifndef SELBOX_FIXED_H
#define SELBOX_FIXED_H

#include <stdint.h>

#define FIXED_INLINE static inline __attribute__((always_inline))
#define QUARTER_TURN 0x40000000u

/* One turn of a sine in Q15, in 1024 steps, and a last entry that repeats the first. */
extern const int16_t fixed_sine_table[1025];

/* Q15, from the table entry below: spurs stay 54 dB down, which suits a receiver. */
FIXED_INLINE int32_t fixed_sin(uint32_t phase) { return fixed_sine_table[phase >> 22]; }
FIXED_INLINE int32_t fixed_cos(uint32_t phase) { return fixed_sin(phase + QUARTER_TURN); }

/* Q15, interpolated: clean enough to transmit. */
FIXED_INLINE int32_t fixed_sin_fine(uint32_t phase) {
  const int16_t *entry = &fixed_sine_table[phase >> 22];
  return entry[0] + (((entry[1] - entry[0]) * (int32_t)((phase >> 7) & 0x7fff)) >> 15);
}

FIXED_INLINE int32_t fixed_abs(int32_t value) { return value < 0 ? -value : value; }
FIXED_INLINE int32_t fixed_min(int32_t a, int32_t b) { return a < b ? a : b; }
FIXED_INLINE int32_t fixed_max(int32_t a, int32_t b) { return a > b ? a : b; }
FIXED_INLINE int32_t fixed_clamp(int32_t value, int32_t low, int32_t high) {
  return fixed_min(fixed_max(value, low), high);
}

/* The length of (x, y), within 3 %. */
FIXED_INLINE int32_t fixed_magnitude(int32_t x, int32_t y) {
  int32_t large = fixed_max(fixed_abs(x), fixed_abs(y)), small = fixed_min(fixed_abs(x), fixed_abs(y));
  return fixed_max(large, large - (large >> 3) + (small >> 1));
}

/* `count` is a multiple of 8. WebAssembly has an instruction for this that the compiler does not find by itself. */
FIXED_INLINE int32_t fixed_dot(const int16_t *a, const int16_t *b, int32_t count) {
#ifdef __wasm_simd128__
  typedef int16_t eight __attribute__((vector_size(16), aligned(2), may_alias));
  int32_t sums __attribute__((vector_size(16))) = {0};
  for (int32_t i = 0; i < count; i += 8)
    sums += __builtin_wasm_dot_s_i32x4_i16x8(*(const eight *)(a + i), *(const eight *)(b + i));
  return __builtin_reduce_add(sums);
#else
  int32_t sum = 0;
  for (const int16_t *end = a + count; a < end; a += 4, b += 4)
    sum += a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  return sum;
#endif
}

/* How far a tone turns in one sample. The frequency may be negative, but not INT32_MIN. */
uint32_t fixed_phase_step(int32_t frequency_millihz, int32_t rate_millihz);

/* The square root, rounded down. */
uint32_t fixed_sqrt(uint64_t value);

/* The phase of (x, y), within 0.1 degree. */
uint32_t fixed_atan2(int32_t y, int32_t x);

/* The base-2 logarithm in Q8, within 0.01; 0 for an argument of 0. */
int32_t fixed_log2(uint64_t value);

#endif
