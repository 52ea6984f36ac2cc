import fc from "fast-check";
import { expect, test } from "vitest";
import { Uart } from "../../../hal/esp32/uart.js";
import { LOST_BYTES } from "../../../hal/ports.js";
import { StandInDevice } from "./stand-in-device.js";

function open(baud = 9600) {
  const device = new StandInDevice();
  const port = new Uart(device, { port: 0, receive: 44, transmit: 43 });
  port.setBaud(baud);
  device.run(20);
  return { device, port, wire: device.uarts[0] };
}

const EVERY_BYTE = String.fromCharCode(...Array(256).keys());

test.each([1200, 9600, 115200])("every byte arrives as its character at %d Bd", (baud) => {
  const { device, port, wire } = open(baud);
  wire.feed(EVERY_BYTE.repeat(3));
  let text = "";
  for (let tick = 0; tick < 330; tick++) {
    device.run(20);
    const part = port.read(200);
    expect(part.length).toBeLessThanOrEqual(200);
    text += part;
  }
  expect(text).toBe(EVERY_BYTE.repeat(3));
});

test("marks the place where the FIFO overflowed", () => {
  const { device, port, wire } = open();
  wire.feed("a".repeat(200));
  device.stall(300);
  device.run(1);
  wire.feed("b");
  device.run(5);
  expect(port.read(999)).toBe(`${"a".repeat(128)}${LOST_BYTES}b`);
});

test("holds a bounded amount of unread text, and marks the loss once", () => {
  const { device, port, wire } = open(115200);
  wire.feed("a".repeat(20_000));
  device.run(2000);
  expect(port.read(99_999)).toBe(`${"a".repeat(1024)}${LOST_BYTES}`);
  wire.feed("b");
  device.run(5);
  expect(port.read(9)).toBe("b");
});

test("keeps the line full at 115,200 Bd, though it is written only once a tick", () => {
  const { device, port, wire } = open(115200);
  for (let tick = 0; tick < 50; tick++) {
    port.write("x".repeat(1000));
    device.run(20);
  }
  expect(wire.sent.length).toBeGreaterThan(10_000);
});

test("each byte that is taken goes out, in order, at the rate set when it was written", () => {
  const step = fc.oneof(
    fc.record({ write: fc.string({ maxLength: 700, size: "max" }) }),
    fc.record({ baud: fc.constantFrom(4800, 9600, 115200) }),
    fc.record({ run: fc.nat(150) }),
    fc.record({ stall: fc.nat(150) }),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 25, size: "max" }), (steps) => {
      const { device, port, wire } = open();
      const expected = [];
      let baud = 9600;
      for (const step of steps) {
        if ("run" in step) device.run(step.run);
        else if ("stall" in step) device.stall(step.stall);
        else if ("baud" in step) {
          baud = step.baud;
          port.setBaud(baud);
        } else {
          const taken = step.write.slice(0, port.write(step.write));
          expected.push(...[...Buffer.from(taken)].map((byte) => ({ byte, baud })));
        }
      }
      device.run(1500);
      expect(wire.sent).toEqual(expected);
      expect(wire.baud).toBe(baud);
      expect(port.write("x")).toBe(1);
    }),
    { numRuns: 60 },
  );
});

test("a port that only receives changes its rate at once, and keeps what it had", () => {
  const device = new StandInDevice();
  const port = new Uart(device, { port: 1, receive: 18 });
  device.uarts[1].feed("$GP");
  device.stall(5);
  port.setBaud(4800);
  expect(device.uarts[1].baud).toBe(4800);
  expect(port.read(9)).toBe("$GP");
  expect(port.write("lost")).toBe(4);
});
