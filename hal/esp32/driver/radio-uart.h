/*
 * The UART of the radio's control socket. The SDK's Serial class cannot reach a third UART, or send two stop bits.
 *
 * It is polled, and has only the hardware's FIFOs: a radio speaks in short answers.
 */
#ifndef SELBOX_RADIO_UART_H
#define SELBOX_RADIO_UART_H

#include <stdbool.h>
#include <stdint.h>

#define RADIO_UART_FIFO_BYTES 128

typedef struct {
  int32_t port, transmit_pin, receive_pin, baud, stop_bits;
} radio_uart_options;

/* Starts with both FIFOs empty. The others may be called only after it has succeeded. */
bool radio_uart_open(const radio_uart_options *options);

/* Moves out all that has come, at most RADIO_UART_FIFO_BYTES, and returns how much. */
uint32_t radio_uart_read(uint8_t *bytes);

/* Takes as much as fits, and returns how much. */
uint32_t radio_uart_write(const uint8_t *bytes, uint32_t count);

/* Waits until the last byte has left the pin. */
void radio_uart_drain(void);

#endif
