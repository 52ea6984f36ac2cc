/* The memory behind a typed array, for the bindings. XS hands C an ArrayBuffer, but refuses an Int16Array. */
#ifndef SELBOX_XS_BUFFER_H
#define SELBOX_XS_BUFFER_H

#include <stdbool.h>
#include <stdint.h>

#include "xsmc.h"

/*
 * Takes three arguments from `first`: a buffer, an offset in bytes and a count of elements. Throws unless they lie
 * within the buffer. The pointer holds only until XS next allocates.
 */
static inline void *buffer_argument(xsMachine *the, int first, uint32_t element_bytes, bool writable, int32_t *count) {
  int32_t offset = xsmcToInteger(xsArg(first + 1));
  *count = xsmcToInteger(xsArg(first + 2));
  void *data;
  xsUnsignedValue bytes;
  if (writable) xsmcGetBufferWritable(xsArg(first), &data, &bytes);
  else xsmcGetBufferReadable(xsArg(first), &data, &bytes);
  if (offset < 0 || *count < 0 || (uint32_t)offset > bytes || (uint32_t)*count > (bytes - offset) / element_bytes)
    xsRangeError("outside the buffer");
  return (uint8_t *)data + offset;
}

#endif
