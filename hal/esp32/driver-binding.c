/* Binds driver/audio-driver.h to NativeDriver of native.ts, which speaks in milliseconds, hertz and volts. */
#include <string.h>

#include "audio-driver.h"
#include "typed-array.h"
#include "xsmc.h"

static xsNumberValue to_ms(int64_t ns) { return (xsNumberValue)ns * (1.0 / NS_PER_MS); }
static xsNumberValue to_hz(uint32_t period_ns) { return (xsNumberValue)NS_PER_SECOND / period_ns; }

void xs_driver_start(xsMachine *the) {
  chip_pins pins;
  void *data;
  xsUnsignedValue bytes;
  xsmcGetBufferReadable(xsArg(0), &data, &bytes);
  if (bytes != sizeof pins) xsRangeError("bad pin list");
  memcpy(&pins, data, sizeof pins);
  const char *fault = driver_start(&pins);
  if (fault) xsUnknownError("%s", fault);
}

void xs_driver_now(xsMachine *the) { xsmcSetNumber(xsResult, to_ms(chip_now_ns())); }
void xs_driver_input_rate(xsMachine *the) { xsmcSetNumber(xsResult, to_hz(driver_input_period_ns())); }
void xs_driver_output_rate(xsMachine *the) { xsmcSetNumber(xsResult, to_hz(driver_output_period_ns())); }

void xs_driver_read(xsMachine *the) {
  int32_t capacity;
  driver_watch_streams();
  int16_t *samples = typed_array_argument(the, 0, sizeof *samples, true, &capacity);
  xsmcSetInteger(xsResult, (xsIntegerValue)driver_read(samples, (uint32_t)capacity));
}

void xs_driver_read_end(xsMachine *the) { xsmcSetNumber(xsResult, to_ms(driver_read_end_ns())); }
void xs_driver_overruns(xsMachine *the) { xsmcSetUnsigned(xsResult, driver_overruns()); }

void xs_driver_restarts(xsMachine *the) {
  uint32_t count = xsmcToBoolean(xsArg(0)) ? driver_output_restarts() : driver_input_restarts();
  xsmcSetUnsigned(xsResult, count);
}

void xs_driver_write_start(xsMachine *the) { xsmcSetNumber(xsResult, to_ms(driver_write_start_ns())); }

void xs_driver_write(xsMachine *the) {
  int32_t count = xsmcToInteger(xsArg(1)), length;
  const int16_t *samples = typed_array_argument(the, 0, sizeof *samples, false, &length);
  if (count < 0 || count > length) xsRangeError("bad sample count");
  driver_write(samples, (uint32_t)count);
}

void xs_driver_key(xsMachine *the) {
  xsIntegerValue lease_ms = xsmcToInteger(xsArg(0));
  driver_key(lease_ms > 0 ? (uint32_t)lease_ms : 0);
}

void xs_driver_release_after_audio(xsMachine *the) {
  (void)the;
  driver_release_after_audio();
}

void xs_driver_release(xsMachine *the) {
  (void)the;
  driver_release();
}

void xs_driver_is_keyed(xsMachine *the) { xsmcSetBoolean(xsResult, driver_is_keyed()); }

void xs_driver_volts(xsMachine *the) {
  xsIntegerValue which = xsmcToInteger(xsArg(0));
  if (which <= ANALOG_AUDIO || which >= ANALOG_INPUTS) xsRangeError("not a slow input");
  xsmcSetNumber(xsResult, driver_millivolts((analog_input)which) / 1000.0);
}

void xs_driver_pull_up(xsMachine *the) { chip_pull_up(xsmcToInteger(xsArg(0))); }
void xs_driver_reset_reason(xsMachine *the) { xsmcSetString(xsResult, (xsStringValue)chip_reset_reason()); }
void xs_driver_serial_number(xsMachine *the) { xsmcSetUnsigned(xsResult, chip_serial_number()); }
