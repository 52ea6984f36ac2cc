#include "fixed.h"

uint32_t fixed_phase_step(int32_t frequency_millihz, int32_t rate_millihz) {
  int64_t half = frequency_millihz < 0 ? -(rate_millihz / 2) : rate_millihz / 2;
  return (uint32_t)(((int64_t)frequency_millihz * 0x100000000LL + half) / rate_millihz);
}

uint32_t fixed_sqrt(uint64_t value) {
  uint64_t root = 0, bit = 1ULL << 62;
  while (bit > value) bit >>= 2;
  for (; bit; bit >>= 2) {
    uint64_t trial = root + bit;
    root >>= 1;
    if (value >= trial) value -= trial, root += bit;
  }
  return (uint32_t)root;
}

uint32_t fixed_atan2(int32_t y, int32_t x) {
  uint32_t across = x < 0 ? 0u - (uint32_t)x : (uint32_t)x, up = y < 0 ? 0u - (uint32_t)y : (uint32_t)y;
  uint32_t large = across > up ? across : up, small = across > up ? up : across;
  if (!large) return 0;
  while (large > 0xffff) large >>= 1, small >>= 1;
  /* In the first octant, atan r = r (pi/4 + (1 - r)(0.2447 + 0.0663 r)) (Rajan and others, 2006); here in Q17 turns. */
  uint32_t ratio = (small << 15) / large;
  uint32_t phase = ratio * (16384 + (((32768 - ratio) * (5105 + ((1383 * ratio) >> 15))) >> 15));
  if (up > across) phase = QUARTER_TURN - phase;
  if (x < 0) phase = 2 * QUARTER_TURN - phase;
  return y < 0 ? 0u - phase : phase;
}

int32_t fixed_log2(uint64_t value) {
  if (!value) return 0;
  int32_t whole = 63 - __builtin_clzll(value);
  uint32_t fraction = (uint32_t)((value << (63 - whole)) >> 48) & 0x7fff;
  /* log2(1 + f) = f + 0.347 f (1 - f), nearly. */
  uint32_t bow = (((fraction * (32768 - fraction)) >> 15) * 11357) >> 15;
  return whole * 256 + (int32_t)((fraction + bow + 64) >> 7);
}
