/* Comes first in each file of ours that is compiled against the engine. */

/* The engine's public and private headers name the same machine differently. */
#define xsMachineRecord sxMachine

/* The SDK's xsmc.h has this, and that of XS 13.3 does not. */
#define xsmcSetUnsigned(slot, value) fxUnsigned(the, &(slot), value)
