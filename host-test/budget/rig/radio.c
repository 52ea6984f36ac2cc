/* driver/radio-uart.h, with an Icom on the wire: its CI-V bus echoes each frame, and it answers after a while. */
#include <string.h>

#include "radio-uart.h"
#include "rig.h"

#define ANSWER_MS 25
#define FREQUENCY_BYTES 5
enum { PREAMBLE = 0xFE, END = 0xFD, DONE = 0xFB };
enum { READ_FREQUENCY = 3, READ_MODE, SET_FREQUENCY, SET_MODE };
/* The places in a frame. */
enum { TO = 2, FROM, COMMAND, DATA };

static struct {
  uint8_t frequency[FREQUENCY_BYTES], mode, unread[RADIO_UART_FIFO_BYTES];
  uint32_t unread_count;
  long answer_at_ms;
} radio;

static void send(const uint8_t *bytes, uint32_t count) {
  if (radio.unread_count + count > sizeof radio.unread) fail("the radio's answers are not being read");
  memcpy(radio.unread + radio.unread_count, bytes, count);
  radio.unread_count += count;
}

static void answer(const uint8_t *frame) {
  uint8_t command = frame[COMMAND];
  bool reads = command == READ_FREQUENCY || command == READ_MODE;
  send((uint8_t[]){PREAMBLE, PREAMBLE, frame[FROM], frame[TO], reads ? command : DONE}, DATA);
  if (command == READ_FREQUENCY) send(radio.frequency, FREQUENCY_BYTES);
  else if (command == READ_MODE) send((uint8_t[]){radio.mode, 1}, 2);
  else if (command == SET_FREQUENCY) memcpy(radio.frequency, frame + DATA, FREQUENCY_BYTES);
  else if (command == SET_MODE) radio.mode = frame[DATA];
  send((uint8_t[]){END}, 1);
}

uint32_t radio_uart_write(const uint8_t *bytes, uint32_t count) {
  send(bytes, count);
  for (const uint8_t *frame = bytes, *end; (end = memchr(frame, END, bytes + count - frame)); frame = end + 1)
    answer(frame);
  radio.answer_at_ms = rig_ms + ANSWER_MS;
  return count;
}

uint32_t radio_uart_read(uint8_t *bytes) {
  uint32_t count = rig_ms < radio.answer_at_ms ? 0 : radio.unread_count;
  memcpy(bytes, radio.unread, count);
  radio.unread_count -= count;
  return count;
}

bool radio_uart_open(const radio_uart_options *options) { return true; }
void radio_uart_drain(void) {}
