/* The memory behind a typed array, for the bindings. */
#ifndef SELBOX_TYPED_ARRAY_H
#define SELBOX_TYPED_ARRAY_H

#include <stdbool.h>
#include <stdint.h>

/*
 * Gives the elements of the call's argument at that place, and their count. Throws unless it is a typed array with
 * elements of that size. The pointer holds only until XS next allocates.
 */
void *typed_array_argument(void *machine, int place, int element_bytes, bool writable, int32_t *count);

#endif
