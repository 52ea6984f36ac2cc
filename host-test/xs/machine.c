/*
 * Preloading without the SDK's linker. XS can share one machine's objects with a clone of it, which is how the chip
 * uses those in flash: the clone's collector neither counts nor visits them. Here every shared object is frozen first,
 * the built-ins among them, so a write to anything that the modules made at load time throws.
 */
#include "machine.h"

#include <fcntl.h>
#include <unistd.h>

#include "xsAll.h"
#include "xsScript.h"

#define NAME_BUCKETS 1993
#define SYMBOL_BUCKETS 127
#define RUN_TIME_KEYS 32

void fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  fputc('\n', stderr);
  exit(1);
}

char *read_file(const char *path, size_t *length) {
  FILE *file = fopen(path, "rb");
  if (!file) fail("cannot open %s", path);
  fseek(file, 0, SEEK_END);
  *length = ftell(file);
  fclose(file);
  /* Under QEMU, one call of read is far quicker than buffered input. */
  char *bytes = malloc(*length + 1);
  int descriptor = open(path, O_RDONLY);
  if (!bytes || read(descriptor, bytes, *length) != (ssize_t)*length) fail("cannot read %s", path);
  close(descriptor);
  bytes[*length] = 0;
  return bytes;
}

void fxAbort(txMachine *the, int status) {
  char name[128];
  for (txSlot *frame = the->frame; frame; frame = frame->next) {
    name[0] = 0;
    fxBufferFrameName(the, name, sizeof name, frame, "");
    fprintf(stderr, " at %s\n", name);
  }
  if (status == XS_NOT_ENOUGH_MEMORY_EXIT) fail("XS stopped: the heap is full");
  if (status == XS_STACK_OVERFLOW_EXIT) fail("XS stopped: the stack overflowed");
  fail("XS stopped with status %d", status);
}

static void fail_with_exception(txMachine *the) {
  mxPush(mxException);
  if (mxIsReference(the->stack)) mxGetID(mxID(_stack));
  fail("uncaught %s", fxToString(the, the->stack));
}

static void not_linked(txMachine *the) { mxUnknownError("this function's C is not linked"); }

static void freeze_properties(txSlot *property) {
  for (; property; property = property->next) {
    property->flag |= XS_DONT_DELETE_FLAG | (property->kind == XS_ACCESSOR_KIND ? 0 : XS_DONT_SET_FLAG);
    if (property->kind == XS_PRIVATE_KIND) freeze_properties(property->value.private.first);
  }
}

static void freeze(txSlot *slot) {
  if (slot->kind == XS_CLOSURE_KIND && slot->value.closure) slot->value.closure->flag |= XS_DONT_SET_FLAG;
  if (slot->kind != XS_INSTANCE_KIND) return;
  slot->flag |= XS_DONT_PATCH_FLAG;
  freeze_properties(slot->next);
}

static void freeze_item(txSlot *item) { item->flag |= XS_DONT_DELETE_FLAG | XS_DONT_SET_FLAG; }

/* The X kinds tell a clone's collector that the bytes are not its own. */
static void move_to_flash(txSlot *slot) {
  if (slot->kind == XS_STRING_KIND) slot->kind = XS_STRING_X_KIND;
  else if (slot->kind == XS_KEY_KIND) slot->kind = XS_KEY_X_KIND;
  else if (slot->kind == XS_CODE_KIND) slot->kind = XS_CODE_X_KIND;
  else if (slot->kind == XS_BIGINT_KIND) slot->kind = XS_BIGINT_X_KIND;
}

static void visit(txMachine *the, void (*on_slot)(txSlot *), void (*on_array_item)(txSlot *)) {
  for (txSlot *slot = the->stack; slot < the->stackTop; slot++) on_slot(slot);
  for (txSlot *heap = the->firstHeap; heap; heap = heap->next) {
    for (txSlot *slot = heap + 1; slot < heap->value.reference; slot++) {
      on_slot(slot);
      if (slot->kind != XS_ARRAY_KIND) continue;
      for (txIndex i = 0; i < fxGetIndexSize(the, slot); i++) on_array_item(&slot->value.array.address[i]);
    }
  }
}

static txMachine *roomy_machine(void) {
  txCreation creation = {
      .initialChunkSize = 1 << 20, .incrementalChunkSize = 1 << 20, .initialHeapCount = 1 << 15,
      .incrementalHeapCount = 1 << 13, .stackCount = 1 << 13, .initialKeyCount = 1 << 13, .incrementalKeyCount = 1 << 10,
      .nameModulo = NAME_BUCKETS, .symbolModulo = SYMBOL_BUCKETS,
      .parserBufferSize = 1 << 16, .parserTableModulo = NAME_BUCKETS,
  };
  return fxCreateMachine(&creation, "flash", NULL, XS_NO_ID);
}

static txScript *parse(txMachine *the, const char *path) {
  size_t length;
  txStringCStream source = {.buffer = read_file(path, &length)};
  source.size = length;
  txScript *script = fxParseScript(the, &source, fxStringCGetter, mxProgramFlag | mxStrictFlag);
  if (!script) fail("XS cannot parse %s", path);
  free(source.buffer);
  return script;
}

/* The file holds the size of the symbols, the symbols and the code. */
void machine_compile(const char *source_path, const char *code_path) {
  txMachine *the = roomy_machine();
  fxBeginHost(the);
  mxTry(the) {
    txScript *script = parse(the, source_path);
    FILE *file = fopen(code_path, "wb");
    if (!file) fail("cannot write %s", code_path);
    fwrite(&script->symbolsSize, sizeof script->symbolsSize, 1, file);
    fwrite(script->symbolsBuffer, 1, script->symbolsSize, file);
    fwrite(script->codeBuffer, 1, script->codeSize, file);
    fclose(file);
  }
  mxCatch(the) { fail_with_exception(the); }
  fxEndHost(the);
}

static txScript *read_code(const char *path) {
  size_t length;
  char *bytes = read_file(path, &length);
  txScript *script = calloc(1, sizeof *script);
  memcpy(&script->symbolsSize, bytes, sizeof script->symbolsSize);
  char *symbols = bytes + sizeof script->symbolsSize, *code = symbols + script->symbolsSize;
  script->codeSize = bytes + length - code;
  script->symbolsBuffer = memcpy(malloc(script->symbolsSize), symbols, script->symbolsSize);
  script->codeBuffer = memcpy(malloc(script->codeSize), code, script->codeSize);
  free(bytes);
  return script;
}

txMachine *machine_preload(const char *path) {
  txMachine *the = roomy_machine();
  fxBeginHost(the);
  mxTry(the) {
    for (const machine_native *native = machine_natives; native->name; native++) {
      fxNewHostFunction(the, native->callback ?: not_linked, 0, fxID(the, (txString)native->name), XS_NO_ID);
      mxPush(mxGlobal);
      mxSetID(fxID(the, (txString)native->name));
      mxPop();
    }
    txSlot *program = mxProgram.value.reference, *realm = mxModuleInstanceInternal(program)->value.module.realm;
    txScript *script = strcmp(strrchr(path, '.'), ".js") ? read_code(path) : parse(the, path);
    fxRunScript(the, script, mxRealmGlobal(realm), NULL, mxRealmClosures(realm)->value.reference, NULL, program);
    mxPop();
  }
  mxCatch(the) { fail_with_exception(the); }
  fxEndHost(the);

  fxCollectGarbage(the);
  visit(the, freeze, freeze_item);
  fxShareMachine(the);
  visit(the, move_to_flash, move_to_flash);
  return the;
}

static void refuse_object_keys(txSlot *table) {
  for (txSlot *key = table->next->value.list.first; key; key = table->kind == XS_MAP_KIND ? key->next->next : key->next)
    if (key->kind == XS_REFERENCE_KIND) fail("a Map or Set with an object for a key is preloaded");
}

static void refuse_unsafe(txSlot *slot) {
  switch (slot->kind) {
    case XS_REGEXP_KIND: fail("the RegExp /%s/ is preloaded: make it inside a function", slot->next->value.string);
    case XS_DATE_KIND: fail("a Date is preloaded");
    case XS_PRIVATE_KIND: fail("an object with #private members is preloaded");
    case XS_MAP_KIND:
    case XS_SET_KIND: refuse_object_keys(slot);
  }
}

void machine_refuse_unsafe(txMachine *preloaded) { visit(preloaded, refuse_unsafe, refuse_unsafe); }

txMachine *machine_start(txMachine *preloaded, machine_size size) {
  txCreation creation = {
      .initialChunkSize = size.chunk_bytes, .initialHeapCount = size.heap_slots, .stackCount = size.stack_slots,
      .initialKeyCount = RUN_TIME_KEYS, .incrementalKeyCount = RUN_TIME_KEYS,
      .nameModulo = NAME_BUCKETS, .symbolModulo = SYMBOL_BUCKETS,
  };
  return fxCloneMachine(&creation, preloaded, "ram", NULL);
}

void machine_call(txMachine *the, const void *function, int32_t argument) {
  fxBeginHost(the);
  mxTry(the) {
    mxPushUndefined();
    mxPushSlot((const txSlot *)function);
    mxCall();
    mxPushInteger(argument);
    mxRunCount(1);
    mxPop();
  }
  mxCatch(the) { fail_with_exception(the); }
  fxEndHost(the);
}

void machine_run_main(txMachine *the) {
  fxBeginHost(the);
  mxPush(mxGlobal);
  mxGetID(fxID(the, "program"));
  mxGetID(mxID(_default));
  machine_call(the, the->stack, 0);
  fxEndHost(the);
}
