/* radio-uart.h on ESP-IDF 6.0. Its UART driver is not installed, which saves an interrupt and its buffers. */
#include "radio-uart.h"

#include "driver/uart.h"
#include "hal/uart_ll.h"

static uart_dev_t *uart;

bool radio_uart_open(const radio_uart_options *options) {
  uart_config_t config = {
      .baud_rate = options->baud,
      .data_bits = UART_DATA_8_BITS,
      .parity = UART_PARITY_DISABLE,
      .stop_bits = options->stop_bits == 2 ? UART_STOP_BITS_2 : UART_STOP_BITS_1,
      .flow_ctrl = UART_HW_FLOWCTRL_DISABLE,
      .source_clk = UART_SCLK_DEFAULT,
  };
  uart_port_t port = options->port;
  if (uart_param_config(port, &config) != ESP_OK) return false;
  uart = UART_LL_GET_HW(port);
  return uart_set_pin(port, options->transmit_pin, options->receive_pin, UART_PIN_NO_CHANGE, UART_PIN_NO_CHANGE) == ESP_OK;
}

uint32_t radio_uart_read(uint8_t *bytes) {
  uint32_t count = uart_ll_get_rxfifo_len(uart);
  if (count > RADIO_UART_FIFO_BYTES) count = RADIO_UART_FIFO_BYTES;
  uart_ll_read_rxfifo(uart, bytes, count);
  return count;
}

uint32_t radio_uart_write(const uint8_t *bytes, uint32_t count) {
  uint32_t room = uart_ll_get_txfifo_len(uart);
  if (count > room) count = room;
  uart_ll_write_txfifo(uart, bytes, count);
  return count;
}

/* With no flow control, nothing outside the chip can hold the UART up. */
void radio_uart_drain(void) {
  while (!uart_ll_is_tx_idle(uart)) continue;
}
