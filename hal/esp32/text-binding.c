/*
 * Bytes to the characters 0 to 255, for native.ts. XS's own String.fromArrayBuffer throws on what is not UTF-8, and a
 * loop in JavaScript would cost a thousand instructions a byte.
 */
#include <stdbool.h>
#include <stdint.h>

#include "xsmc.h"

/* XS keeps strings as UTF-8, with NUL in its two-byte form. */
static bool takes_two_bytes(uint8_t byte) { return byte == 0 || byte >= 0x80; }

void xs_text_of(xsMachine *the) {
  uint8_t *bytes;
  xsUnsignedValue count, length = 0;
  xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &count);
  for (xsUnsignedValue i = 0; i < count; i++) length += takes_two_bytes(bytes[i]) ? 2 : 1;

  xsmcSetStringBuffer(xsResult, NULL, (xsIntegerValue)length);
  uint8_t *text = (uint8_t *)xsmcToString(xsResult);
  /* Making the string may have moved the buffer. */
  xsmcGetBufferReadable(xsArg(0), (void **)&bytes, &count);
  for (xsUnsignedValue i = 0; i < count; i++) {
    if (takes_two_bytes(bytes[i])) {
      *text++ = 0xC0 | bytes[i] >> 6;
      *text++ = 0x80 | (bytes[i] & 0x3F);
    } else {
      *text++ = bytes[i];
    }
  }
}
