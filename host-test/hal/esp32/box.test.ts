/** The whole firmware on the ESP32 ports. */
import { expect, test } from "vitest";
import { Box } from "../../../firmware/box.js";
import { run } from "../../../hal/esp32/run.js";
import { boardNames } from "../../../tools/firmware-boards.js";
import { StandInDevice } from "./stand-in-device.js";

function powerUp(board?: string, flash?: Map<string, unknown>) {
  const device = new StandInDevice(board, flash);
  const onFault = (error: unknown) => {
    throw error;
  };
  const boxes: Box[] = [];
  run(device, (hal) => {
    boxes.push(new Box(hal, { onFault }));
    return boxes[0];
  });
  const [wire, gps] = device.uarts;
  const type = (line: string, waitMs = 300) => {
    const before = wire.sent.length;
    wire.feed(`${line}\r`);
    device.run(waitMs);
    return wire.text.slice(before);
  };
  return { box: boxes[0], device, wire, gps, type };
}

test.each(boardNames())("%s starts, and tells its supply and why it was reset", (board) => {
  const status = powerUp(board).type("status", 1000);
  expect(status).toContain("SUPPLY: 12.8 V\r\n");
  expect(status).toContain("RESET: watchdog\r\n");
});

test("a restart of the audio is told, at most once in 10 s, and counted in status", () => {
  const { device, wire, type } = powerUp();
  for (let second = 0; second < 5; second++) {
    device.driver.restartCounts.input++;
    device.run(1000);
  }
  device.driver.restartCounts.output++;
  device.run(8000);
  expect(wire.text.match(/WARNING: .*/g)).toEqual([
    "WARNING: Audio input stopped, and was restarted (1 times in all)",
    "WARNING: Audio input stopped, and was restarted (5 times in all)",
    "WARNING: Audio output stopped, and was restarted (1 times in all)",
  ]);
  expect(type("status", 1000)).toContain("AUDIO RESTARTS: 5 input, 1 output\r\n");
});

test("the OK for a new console rate goes at the old one, and the rate outlives power-off", () => {
  const { device, wire, type } = powerUp();
  expect(type("set console.baud 115200", 1000)).toContain("OK");
  expect(new Set(wire.sent.map(({ baud }) => baud))).toEqual(new Set([9600]));
  expect(wire.baud).toBe(115200);

  const again = powerUp(undefined, device.flash);
  expect(again.type("ver")).toContain("CICS");
  expect(new Set(again.wire.sent.map(({ baud }) => baud))).toEqual(new Set([115200]));
});

test("a long answer gets through the FIFO whole", () => {
  const { box, type } = powerUp();
  const expected = [...(box.execute(["help"]) ?? [])];
  expect(expected.length).toBeGreaterThan(30);
  expect(type("help", 20_000)).toContain(expected.join("\r\n"));
});

test("a fix comes in on UART1", () => {
  const { gps, type } = powerUp();
  gps.feed("\0\xff\r\n$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A\r\n");
  type("");
  expect(type("status", 1000)).toContain("FIX: 48.11730, 11.51667");
});

test("one box calls another, whose alarm pin rises", () => {
  const caller = powerUp();
  for (const line of ["set id 1234", "set hf.preamble 2", "selcall 5678"]) caller.type(line);
  expect(caller.device.driver.isKeyed()).toBe(true);
  caller.device.run(7000);
  expect(caller.wire.text).toContain("CALL SENT");
  expect(caller.device.driver.isKeyed()).toBe(false);

  const called = powerUp("esp32-c3-devkitm-1");
  called.device.driver.input = Int16Array.from(caller.device.driver.output);
  expect(called.type("set id 5678", 9000)).toMatch(/SEL-CALL.*1234/);
  expect(called.device.levels.get(called.device.board.pins.alarm)).toBe(1);
});
