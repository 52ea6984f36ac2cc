import { describe, expect, test } from "vitest";
import { run } from "../../../hal/esp32/run.js";
import type { Hal } from "../../../hal/ports.js";
import { StandInDevice } from "./stand-in-device.js";
import { RATE_HZ } from "./stand-in-driver.js";

function start(device = new StandInDevice(), tick = (_: Hal) => {}) {
  const started: Hal[] = [];
  run(device, (hal) => {
    started.push(hal);
    return { tick: () => tick(hal) };
  });
  return { device, hal: started[0] };
}

test.each([
  ["esp32-s3-devkitc-1", [4, 7, 1, 2, 5, -1, -1, 6], { forward: 1.6, reflected: expect.closeTo(2.4) }],
  ["esp32-c3-devkitm-1", [3, 4, -1, -1, 5, -1, -1, 10], undefined],
  ["esp32-devkitc", [34, 35, 32, 33, 22, 26, 25, 27], { forward: 1.6, reflected: expect.closeTo(2.4) }],
])("%s gives the driver its pins, and reads its voltages", (board, pins, bridge) => {
  const { device, hal } = start(new StandInDevice(board));
  expect(device.driver.pins).toEqual(pins);
  expect(hal.system.supplyVolts()).toBeCloseTo(12.8);
  expect(hal.system.bridgeVolts()).toEqual(bridge);
  expect(hal.system).toMatchObject({ serialNumber: "00074565", resetReason: "watchdog" });
});

test("the buttons close to ground, and each line drives its own pin from low", () => {
  const { device, hal } = start();
  const { call, led, alarm, mute } = device.board.pins;
  const lines = () => [led, alarm, mute].map((pin) => device.levels.get(pin));
  expect(lines()).toEqual([0, 0, 0]);
  hal.panel.set("alarm", true);
  expect(lines()).toEqual([0, 1, 0]);
  expect(hal.panel.isPressed("call")).toBe(false);
  device.levels.set(call, 0);
  expect([hal.panel.isPressed("call"), hal.panel.isPressed("emergency")]).toEqual([true, false]);
});

describe("the store", () => {
  test("keeps the longest key and text that the port allows through a restart", () => {
    const { device, hal } = start();
    const [key, text] = ["k".repeat(15), "t".repeat(3900)];
    hal.store.write(key, text);
    hal.store.write("gone", "soon");
    hal.store.remove("gone");
    hal.store.remove("never there");
    const { store } = start(new StandInDevice(undefined, device.flash)).hal;
    expect([store.read(key), store.read("gone")]).toEqual([text, undefined]);
  });

  test("throws for a key that holds something else", () => {
    const { device, hal } = start();
    device.flash.set("id", 1234);
    expect(() => hal.store.read("id")).toThrow("mismatch");
  });
});

describe("audio", () => {
  test("a write starts when it was said to, though a frame passes before it", () => {
    const starts: number[] = [];
    const { device } = start(undefined, ({ audio }) => {
      if (device.nowMs !== 100) return;
      starts.push(audio.writeStartMs());
      device.stall(10);
      starts.push(audio.writeStartMs());
      audio.write(Int16Array.of(1, 2, 3, 4).subarray(1), 2);
      starts.push(audio.writeStartMs());
    });
    device.run(100);
    const first = device.driver.output.indexOf(2);
    expect(device.driver.output.slice(first)).toEqual([2, 3]);
    expect(starts.map((ms) => Math.round((ms * RATE_HZ) / 1000))).toEqual([first, first, first + 2]);
  });

  test("the next start moves on with each tick, and comes back after a release", () => {
    const { device, hal } = start();
    hal.audio.writeStartMs();
    device.run(1000);
    expect(hal.audio.writeStartMs()).toBeGreaterThan(1000);
    hal.audio.write(new Int16Array(1600), 1600);
    hal.ptt.release();
    expect(hal.audio.writeStartMs()).toBeLessThan(1050);
  });
});

test("a failure to start is told on the console, and then restarts the chip", () => {
  const device = new StandInDevice();
  device.driver.startFault = "the ADC gives no samples";
  start(device);
  device.run(2900);
  expect(device.uarts[0].text).toBe("ERROR: Cannot start: the ADC gives no samples\r\n");
  expect(() => device.run(200)).toThrow("the ADC gives no samples");
});
