import { describe, expect, test } from "vitest";
import { run } from "../../../hal/esp32/run.js";
import { type Hal, LOST_BYTES } from "../../../hal/ports.js";
import { boardNames } from "../../../tools/firmware-boards.js";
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

test.each(boardNames())("%s leaves no UART's input floating", (board) => {
  const { device } = start(new StandInDevice(board));
  const { consoleRx, gpsRx, radioRx = gpsRx } = device.board.pins;
  expect(device.driver.pulledUp).toEqual(new Set([consoleRx, gpsRx, radioRx]));
});

describe("the radio's control socket", () => {
  const EVERY_BYTE = String.fromCharCode(...Array(256).keys());
  const C3 = "esp32-c3-devkitm-1";

  function opened(board: string) {
    const { device, hal } = start(new StandInDevice(board));
    if (!hal.radio) throw new Error("there is no radio port");
    hal.radio.open({ baud: 4800, stopBits: 2 });
    return { device, gps: hal.gps, radio: hal.radio };
  }

  test.each([
    ["esp32-s3-devkitc-1", [2, 15, 16], false],
    ["esp32-devkitc", [2, 14, 36], false],
    [C3, [1, 2, 6], true],
  ])("on %s carries every byte both ways", (board, wiring, displacesGps) => {
    const { device, radio } = opened(board);
    const uart = device.uarts[wiring[0]];
    let [unsent, received] = [EVERY_BYTE, ""];
    uart.feed(EVERY_BYTE);
    for (let tick = 0; tick < 40; tick++) {
      unsent = unsent.slice(radio.write(unsent));
      device.run(20);
      received += radio.read(7);
    }
    expect([uart.text, received]).toEqual([EVERY_BYTE, EVERY_BYTE]);
    expect(device.radioUart.wiring).toEqual([...wiring, 4800, 2]);
    expect(radio.displacesGps).toBe(displacesGps);
  });

  test("marks where a chatty radio overflowed it", () => {
    const { device, radio } = opened(C3);
    device.uarts[1].feed("x".repeat(200));
    device.stall(500);
    expect(radio.read(999)).toBe("x".repeat(128) + LOST_BYTES);
  });

  test("on the C3 silences the GPS port, and gives it back after its last byte, at the rate set meanwhile", () => {
    const { device, gps, radio } = opened(C3);
    const uart = device.uarts[1];
    uart.feed("FA;");
    gps.setBaud(19200);
    expect(gps.write("$GPWPL")).toBe(6);
    device.run(100);
    expect([gps.read(99), uart.baud]).toEqual(["", 4800]);
    radio.write("RX;");
    radio.close();
    uart.feed("$GPRMC");
    device.run(100);
    expect([uart.text, gps.read(99), radio.read(99), uart.baud]).toEqual(["RX;", "$GPRMC", "", 19200]);
  });

  test("on the C3 keeps the UART from a change of the GPS's rate that was under way", () => {
    const { device, gps, radio } = opened(C3);
    radio.close();
    device.run(20);
    gps.setBaud(19200);
    radio.open({ baud: 38400, stopBits: 1 });
    device.run(100);
    expect(device.uarts[1].baud).toBe(38400);
  });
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
