/* The host of main.ts: a machine with room for a whole recording, and files. */
#include <stdio.h>
#include <stdlib.h>

#include "machine.h"
#include "xsmc.h"

static char **arguments;

void xs_read_file(xsMachine *the) {
  size_t length;
  char *bytes = read_file(arguments[xsmcToInteger(xsArg(0))], &length);
  xsmcSetArrayBuffer(xsResult, bytes, length);
  free(bytes);
}

void xs_write_file(xsMachine *the) {
  const char *path = arguments[xsmcToInteger(xsArg(0))];
  void *bytes;
  xsUnsignedValue length;
  if (xsmcTypeOf(xsArg(1)) == xsReferenceType) xsmcGetBufferReadable(xsArg(1), &bytes, &length);
  else length = strlen(bytes = xsmcToString(xsArg(1)));
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(bytes, 1, length, file) != length || fclose(file)) fail("cannot write %s", path);
}

int main(int count, char **words) {
  if (count < 2) fail("no bundle was named");
  arguments = words;
  machine_size size = {.chunk_bytes = 4 << 20, .heap_slots = 1 << 14, .stack_slots = 1024};
  machine_run_main(machine_start(machine_preload(words[1]), size));
  return 0;
}
