/* Timer, Serial, Digital and key-value storage. Like the SDK's own they are C, and call back at the same moments. */
#include <stdlib.h>
#include <string.h>

#include "rig.h"
#include "xsmc.h"

#define TIMERS 8
#define KEYS 128
#define WIRE_LINES 256
#define FIFO_BYTES 128
/* The UART interrupts when its receive FIFO is nearly full or the wire is idle, and when the other is nearly empty. */
#define READABLE_BYTES 120
#define IDLE_BYTES 4
#define WRITABLE_BYTES 10
/* Ten bits to a byte, and time in milliseconds. */
#define BYTE_CREDIT 10000

static struct {
  xsSlot callback;
  int32_t argument, left_ms, period_ms;
  bool running;
} timers[TIMERS];

typedef struct {
  xsSlot on_readable, on_writable;
  int32_t baud, credit;
  const char *wire[WIRE_LINES];
  uint32_t lines_queued, lines_sent, idle_bytes;
  char received[FIFO_BYTES], unsent[FIFO_BYTES];
  uint32_t received_count, unsent_count;
  bool wants_writable;
} uart;

static uart uarts[PORTS];

static struct {
  char *key, *text;
} store[KEYS];

void rig_call_later(xsMachine *the, const void *callback, int32_t argument, int32_t delay_ms, int32_t period_ms) {
  int free = 0;
  while (timers[free].running)
    if (++free == TIMERS) fail("the rig has too few timers");
  timers[free].callback = *(const xsSlot *)callback;
  timers[free].argument = argument;
  timers[free].left_ms = delay_ms;
  timers[free].period_ms = period_ms;
  timers[free].running = true;
  xsRemember(timers[free].callback);
}

void xs_rig_timer(xsMachine *the) {
  rig_call_later(the, &xsArg(0), 0, xsmcToInteger(xsArg(1)), xsmcToInteger(xsArg(2)));
}

static void run_timers(xsMachine *the) {
  for (int i = 0; i < TIMERS; i++) {
    if (!timers[i].running || --timers[i].left_ms > 0) continue;
    meter_turn(the, &timers[i].callback, timers[i].argument);
    timers[i].left_ms = timers[i].period_ms;
    timers[i].running = timers[i].period_ms > 0;
    if (!timers[i].running) xsForget(timers[i].callback);
  }
}

void xs_rig_serial_destructor(void *data) {}

void xs_rig_serial_open(xsMachine *the) {
  uart *port = &uarts[xsmcToInteger(xsArg(0))];
  port->baud = xsmcToInteger(xsArg(1));
  port->on_readable = xsArg(2);
  port->on_writable = xsArg(3);
  port->wants_writable = true;
  xsRemember(port->on_readable);
  xsRemember(port->on_writable);
  xsmcSetHostData(xsThis, port);
}

static uart *this_port(xsMachine *the) { return xsmcGetHostDataValidate(xsThis, xs_rig_serial_destructor); }

void xs_rig_serial_close(xsMachine *the) {
  uart *port = this_port(the);
  xsForget(port->on_readable);
  xsForget(port->on_writable);
  port->baud = 0;
}

void xs_rig_serial_read(xsMachine *the) {
  uart *port = this_port(the);
  if (port->received_count) xsmcSetArrayBuffer(xsResult, port->received, port->received_count);
  port->received_count = 0;
}

void xs_rig_serial_write(xsMachine *the) {
  uart *port = this_port(the);
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(0), &bytes, &count);
  if (count > FIFO_BYTES - port->unsent_count) xsUnknownError("output full");
  memcpy(port->unsent + port->unsent_count, bytes, count);
  port->unsent_count += count;
  port->wants_writable = true;
}

void rig_send_line(int number, const char *text) {
  uart *port = &uarts[number];
  /* The radio has taken the GPS's UART. */
  if (!port->baud) return;
  if (port->lines_queued - port->lines_sent > WIRE_LINES - 2) fail("UART %d cannot keep up with the script", number);
  port->wire[port->lines_queued++ % WIRE_LINES] = text;
  port->wire[port->lines_queued++ % WIRE_LINES] = number == GPS_PORT ? "\r\n" : "\r";
}

static void move_one_byte(uart *port) {
  port->idle_bytes++;
  if (port->lines_sent != port->lines_queued) {
    const char **line = &port->wire[port->lines_sent % WIRE_LINES];
    if (port->received_count < FIFO_BYTES) port->received[port->received_count++] = **line;
    if (!*++*line) port->lines_sent++;
    port->idle_bytes = 0;
  }
  if (port->unsent_count) {
    if (port == &uarts[CONSOLE_PORT]) fputc(port->unsent[0], console_log);
    memmove(port->unsent, port->unsent + 1, --port->unsent_count);
  }
}

void rig_run_callbacks(xsMachine *the) {
  for (uart *port = uarts; port < uarts + PORTS; port++) {
    if (!port->baud) continue;
    for (port->credit += port->baud; port->credit >= BYTE_CREDIT; port->credit -= BYTE_CREDIT) {
      move_one_byte(port);
      if (port->received_count >= READABLE_BYTES || (port->received_count && port->idle_bytes >= IDLE_BYTES))
        meter_turn(the, &port->on_readable, port->received_count);
      if (port->wants_writable && port->unsent_count < WRITABLE_BYTES) {
        port->wants_writable = false;
        meter_turn(the, &port->on_writable, FIFO_BYTES - port->unsent_count);
      }
    }
  }
  run_timers(the);
}

void xs_rig_pin(xsMachine *the) { xsmcSetInteger(xsResult, 1); }

/* The place of that key, or the first free one. */
static int find_key(const char *key) {
  int place = 0;
  while (store[place].key && strcmp(store[place].key, key))
    if (++place == KEYS) fail("the rig's store is full");
  return place;
}

void xs_rig_store_read(xsMachine *the) {
  char *text = store[find_key(xsmcToString(xsArg(0)))].text;
  if (text) xsmcSetString(xsResult, text);
}

/* Without a text, it deletes. */
void xs_rig_store_write(xsMachine *the) {
  int place = find_key(xsmcToString(xsArg(0)));
  if (!store[place].key) store[place].key = strdup(xsmcToString(xsArg(0)));
  free(store[place].text);
  store[place].text = xsmcArgc > 1 ? strdup(xsmcToString(xsArg(1))) : NULL;
}
