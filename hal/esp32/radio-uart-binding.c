/* Binds driver/radio-uart.h to NativeRadioUart of native.ts. */
#include "radio-uart.h"
#include "xsmc.h"

void xs_radio_uart_open(xsMachine *the) {
  radio_uart_options options = {
      .port = xsmcToInteger(xsArg(0)),
      .transmit_pin = xsmcToInteger(xsArg(1)),
      .receive_pin = xsmcToInteger(xsArg(2)),
      .baud = xsmcToInteger(xsArg(3)),
      .stop_bits = xsmcToInteger(xsArg(4)),
  };
  if (!radio_uart_open(&options)) xsUnknownError("the radio's UART did not open");
}

void xs_radio_uart_read(xsMachine *the) {
  uint8_t bytes[RADIO_UART_FIFO_BYTES];
  uint32_t count = radio_uart_read(bytes);
  if (count) xsmcSetArrayBuffer(xsResult, bytes, (xsIntegerValue)count);
}

void xs_radio_uart_write(xsMachine *the) {
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(0), &bytes, &count);
  xsmcSetInteger(xsResult, (xsIntegerValue)radio_uart_write(bytes, count));
}

void xs_radio_uart_drain(xsMachine *the) {
  (void)the;
  radio_uart_drain();
}
