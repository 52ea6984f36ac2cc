/* An XS machine that is set up as on the chip: the program is preloaded into "flash", and runs in a small heap. */
#ifndef SELBOX_MACHINE_H
#define SELBOX_MACHINE_H

#include <stddef.h>
#include <stdint.h>

struct sxMachine;

/* A C function that the program finds as a global. */
typedef struct {
  const char *name;
  void (*callback)(struct sxMachine *the);
} machine_native;

/* Written by image.ts. It ends with a null name. A function that the image does not link is null. */
extern const machine_native machine_natives[];

/* The sizes of a manifest's `creation`. */
typedef struct {
  int32_t chunk_bytes, heap_slots, stack_slots;
} machine_size;

/* Saves a script's bytecode, since parsing takes seconds under QEMU. */
void machine_compile(const char *source_path, const char *code_path);

/* Runs the top level of a script (`.js`) or of its bytecode, then makes all that it left read-only. */
struct sxMachine *machine_preload(const char *path);

/* Fails if it holds an object that works in this engine's flash, but not in the SDK's. docs/chip.md gives the reasons. */
void machine_refuse_unsafe(struct sxMachine *preloaded);

/* A fresh machine that shares what was preloaded. */
struct sxMachine *machine_start(struct sxMachine *preloaded, machine_size size);

/* Calls the program's default export. An exception ends the process, as it would restart the chip. */
void machine_run_main(struct sxMachine *the);

/* Calls the function in that slot with one number, as the SDK's timers and I/O classes do. */
void machine_call(struct sxMachine *the, const void *function, int32_t argument);

/* Reads a whole file, and adds a zero byte. */
char *read_file(const char *path, size_t *length);

/* Prints the cause and exits with status 1. */
__attribute__((noreturn, format(printf, 1, 2))) void fail(const char *format, ...);

#endif
