// Preloaded into selbox, this gives a pseudo-terminal the RTS and DTR lines that it lacks, and logs each change.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

// Linux raises both when a port is opened.
static int lines = TIOCM_RTS | TIOCM_DTR;

int ioctl(int fd, unsigned long request, ...) {
  va_list rest;
  va_start(rest, request);
  int *argument = va_arg(rest, int *);
  va_end(rest);
  if (request == TIOCMGET) {
    *argument = lines;
  } else if (request == TIOCMSET) {
    lines = *argument;
    FILE *log = fopen(getenv("MODEM_LOG"), "a");
    fprintf(log, "[%s%s]", lines & TIOCM_RTS ? "rts" : "", lines & TIOCM_DTR ? "dtr" : "");
    fclose(log);
  } else {
    int (*real)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
    return real(fd, request, argument);
  }
  return 0;
}
