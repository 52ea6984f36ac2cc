/* What XS needs to know of its platform: a bare C library, with no threads. It serves the PC and rv32imc alike. */
#ifndef SELBOX_XS_PLATFORM_H
#define SELBOX_XS_PLATFORM_H

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define mxMachinePlatform void *waiterCondition, *waiterData, *waiterLink;

#define mxUseDefaultBuildKeys 1
#define mxUseDefaultChunkAllocation 1
#define mxUseDefaultFindModule 1
#define mxUseDefaultLoadModule 1
#define mxUseDefaultMachinePlatform 1
#define mxUseDefaultParseScript 1
#define mxUseDefaultQueuePromiseJobs 1
#define mxUseDefaultSharedChunks 1
#define mxUseDefaultSlotAllocation 1

/* As the Moddable SDK builds the engine for the ESP32-C3. */
#define mxBoundsCheck 1
#ifdef __riscv
#define mxUnalignedAccess 0
#endif

#endif
