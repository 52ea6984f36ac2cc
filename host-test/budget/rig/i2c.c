/* The SDK's I2C.Async, with a display and a keypad that can be plugged in. A transfer takes the time that its bits do. */
#include <string.h>

#include "rig.h"
#include "xsmc.h"

#define DISPLAY_ADDRESS 0x3C
#define KEYPAD_ADDRESS 0x20
#define BYTES_PER_MS 11
#define SIDE 4

static const char KEY_NAMES[] = "123A456B789C*0#D";

static struct {
  bool plugged;
  /* What was last written to the keypad's pins, and the row and the column that a key joins. */
  uint8_t latch, joined;
} parts;

long rig_display_bytes;

void rig_plug_parts(void) { parts.plugged = true; }

void rig_hold_key(char name) {
  const char *found = name ? strchr(KEY_NAMES, name) : NULL;
  if (name && !found) fail("the keypad has no key %c", name);
  parts.joined = found ? 1 << (found - KEY_NAMES) / SIDE | 1 << (SIDE + (found - KEY_NAMES) % SIDE) : 0;
}

static uint8_t keypad_pins(void) {
  return (parts.latch & parts.joined) == parts.joined ? parts.latch : parts.latch & ~parts.joined;
}

/* Takes an address, whether to read, the bytes, and a callback, which is given 1 if nothing answered. */
void xs_rig_i2c_transfer(xsMachine *the) {
  int address = xsmcToInteger(xsArg(0));
  bool reads = xsmcToBoolean(xsArg(1));
  bool answers = parts.plugged && (address == DISPLAY_ADDRESS || address == KEYPAD_ADDRESS);
  uint8_t *bytes;
  xsUnsignedValue count;
  xsmcGetBufferWritable(xsArg(2), (void **)&bytes, &count);
  if (answers && reads) bytes[0] = address == KEYPAD_ADDRESS ? keypad_pins() : 0;
  else if (answers && address == KEYPAD_ADDRESS) parts.latch = bytes[count - 1];
  else if (answers) rig_display_bytes += count;
  rig_call_later(the, &xsArg(3), !answers, 1 + (answers ? count / BYTES_PER_MS : 0), 0);
}
