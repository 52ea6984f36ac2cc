/*
 * XS's public interface refuses an Int16Array, and taking one apart in TypeScript costs about 4,000 instructions, several
 * times a tick. So this one file reads the engine's own slots, which lie alike in XS 13.3 and 17.9.
 */
#include "typed-array.h"

#include "xsAll.h"

void *typed_array_argument(void *machine, int place, int element_bytes, bool writable, int32_t *count) {
  txMachine *the = machine;
  bool is_object = place < mxArgc && mxArgv(place)->kind == XS_REFERENCE_KIND;
  txSlot *type = is_object ? mxArgv(place)->value.reference->next : NULL;
  if (!type || type->kind != XS_TYPED_ARRAY_KIND || type->ID != XS_TYPED_ARRAY_BEHAVIOR ||
      type->value.typedArray.dispatch->size != element_bytes)
    mxTypeError("not the right kind of typed array");

  txSlot *view = type->next, *buffer = view->next, *memory = buffer->value.reference->next;
  if (memory->kind != XS_ARRAY_BUFFER_KIND || (writable && memory->flag & XS_DONT_SET_FLAG))
    mxTypeError("the typed array is shared or read-only");
  *count = fxGetDataViewSize(the, view, buffer) / element_bytes;
  return memory->value.arrayBuffer.address + view->value.dataView.offset;
}
