import { describe, expect, it } from "vitest";
import { Box } from "../../firmware/box.js";
import { openI2cParts } from "../../hal/esp32/i2c/parts.js";
import { HostHal } from "../../hal/host/host-hal.js";
import { VirtualDisplay } from "../../hal/host/virtual-display.js";
import { FONT, glyphAt } from "../../lib/display/font.js";
import { Debouncer, KEYS } from "../../lib/display/keys.js";
import { Painter } from "../../lib/display/painter.js";
import { banner, framed, large, wrapped } from "../../lib/display/rows.js";
import { Random } from "../../sim/channel/random.js";
import { rethrow } from "../../sim/virtual-box.js";
import { Station } from "../support/station.js";
import { convoy, Operator } from "./operator.js";
import { StandInBus } from "./stand-in-bus.js";

function paint(rows, display = new VirtualDisplay(), painter = new Painter(display)) {
  painter.show(rows);
  while (!painter.done) painter.step();
  return display;
}

describe("drawing", () => {
  it("has a glyph of its own for each character, and one frame for all that it lacks", () => {
    const glyph = (character) => FONT.subarray(glyphAt(character), glyphAt(character) + 5).join();
    const all = [...Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i)), ..."°█·↑↓•…─▶", "\x7f"];
    expect(new Set(all.map(glyph)).size).toBe(all.length);
    for (const strange of ["\0", "\x1b", "\n", "é", "\ud83d"]) expect(glyph(strange)).toBe(glyph("\x7f"));
  });

  it("draws a letter upright, at each size", () => {
    const picture = (row, width, height) => {
      const display = paint(framed([row]));
      return Array.from({ length: height }, (_, y) =>
        Array.from({ length: width }, (_, x) => (display.isLit(x, y) ? "#" : ".")).join(""),
      );
    };
    expect(picture("F", 7, 8).join(" ")).toBe(".#####. .#..... .#..... .####.. .#..... .#..... .#..... .......");
    expect(picture(large("F"), 12, 4)).toEqual(["............", ".##########.", ".##########.", ".##........."]);
    expect(picture(banner("F"), 12, 4)).toEqual(["############", "#..........#", "#..........#", "#..#########"]);
  });

  it("ends with the same dots by changes as by drawing afresh", () => {
    const random = new Random(3);
    const pick = (list) => random.pick(list);
    const texts = ["", " ", "A", "AB  C", "AB DC", "1234567890", "12345678901", "x".repeat(21), "x".repeat(40)];
    const display = new VirtualDisplay();
    const painter = new Painter(display);
    for (let n = 0; n < 200; n++) {
      const rows = framed(Array.from({ length: 8 }, () => pick([String, String, large, banner])(pick(texts))));
      expect(paint(rows, display, painter).dots.join()).toBe(paint(rows).dots.join());
    }
  });

  it("wraps at spaces, and inside words only to fit", () => {
    expect(wrapped("BOGGED AT THE CREEK, BRING WINCH", 4)).toEqual(["BOGGED AT THE CREEK,", "BRING WINCH"]);
    const words = "ABCDEFGHIJKL ".repeat(5).slice(0, 64);
    expect(wrapped(words)).toHaveLength(5);
    expect(wrapped(words, 4).join("")).toBe(words);
  });

  it("sends nothing for a still screen, one character for a digit, and at most a page in a tick", () => {
    const box = new Operator({ id: "1234" }).wait(1);
    const { display, keypad } = box.hal;
    const sentIn = (seconds) =>
      Array.from({ length: seconds * 50 }, () => -display.bytesWritten + box.wait(0.02).hal.display.bytesWritten);
    expect(Math.max(...sentIn(3))).toBe(0);
    keypad.type("1");
    expect(Math.max(...sentIn(1))).toBe(126);
    keypad.type("2");
    // The digit and the cursor, in both halves of a big row.
    expect(sentIn(1).filter(Boolean)).toEqual([24, 24]);
  });
});

describe("debouncing", () => {
  /** A reading every 20 ms: the keys that are down, `-` for none, and `?` for no keypad. */
  function presses(readings) {
    const keys = new Debouncer();
    const bits = (down) =>
      down === "?"
        ? undefined
        : [...down].reduce((all, key) => all | (KEYS.includes(key) && 1 << KEYS.indexOf(key)), 0);
    return readings
      .split(" ")
      .map((down, i) => keys.take(bits(down), i * 20) ?? "")
      .join("");
  }

  it.each([
    ["a bouncing key is one press", "- 5 - 5 5 5 - 5 5 - 5 - -", "5"],
    ["a glitch is none", "- - 5 - - # - -", ""],
    ["two presses are two", "- 5 5 - - 5 5 - -", "55"],
    ["a long press does not repeat", `- ${"5 ".repeat(400)}-`, "5"],
    ["two keys under one glove are none", "- 56 56 56 6 6 - -", ""],
    ["a key brushed by the glove is none", "- 5 5 56 56 6 6 - -", "5"],
    ["a key that is down when the keypad is found is none", "? # # # #1 #1 # # - - # #", "1#"],
    ["a key that sticks leaves the others working", `- ${"5 ".repeat(160)}51 51 5 5 52 52`, "512"],
  ])("%s", (_, readings, wanted) => expect(presses(readings)).toBe(wanted));
});

describe("a part that fails", () => {
  it("is not paid for by a box that has neither, and is found when it is plugged in", () => {
    expect(new Station().wait(2).box.front).toBeUndefined();
    const { bus, box, run } = onBus((bus) => {
      bus.display.plugged = bus.keypad.plugged = false;
    });
    run(10);
    expect(box.front).toBeUndefined();
    expect(bus.transfers).toBeLessThanOrEqual(22);
    bus.display.plugged = true;
    run(4);
    expect(bus.display.on).toBe(true);
    expect(box.front?.lines().join()).not.toContain("D:Menu");
  });

  it("costs no call, and the screen is whole again afterwards", () => {
    const { base, truck, air } = convoy();
    base.hal.display.plugged = false;
    base.keys("5678#");
    base.hal.keypad.plugged = false;
    truck.hal.display.jammed = true;
    base.until("ANSWERED");
    base.hal.display.plugged = base.hal.keypad.plugged = true;
    truck.hal.display.jammed = false;
    air.run(1.5);
    expect([base.draws("#:Again"), truck.draws("To 5678")]).toEqual([true, true]);
    expect(base.hal.display.dots).not.toContain(0xa5);
  });

  it("a fault in a screen does not stop a call", () => {
    const faults = [];
    let broken = false;
    const supplyVolts = () => (broken ? rethrow(new Error("broken")) : 12);
    const box = new Operator({ id: "1234" }, { onFault: (error) => faults.push(error), system: { supplyVolts } });
    box.keys("5678#D");
    broken = true;
    box.settle();
    expect(faults.length).toBeGreaterThan(0);
    expect(box.lines).toContain("CALL SENT");
  });
});

/** The firmware on the chip's drivers. */
function onBus(prepare = (_bus) => {}) {
  const bus = new StandInBus();
  prepare(bus);
  const hal = new HostHal();
  const parts = openI2cParts({ I2C: bus.I2C, board: { pins: { sda: 8, scl: 9 } }, driver: hal.clock });
  const box = new Box(Object.assign(hal, parts), { settings: { id: "1234", "display.dim": "20" }, onFault: rethrow });
  const run = (seconds) => {
    for (let ms = 0; ms < seconds * 1000; ms += 20) {
      bus.deliver();
      hal.audio.play();
      hal.advance(new Int16Array(160));
      box.tick();
    }
  };
  const press = (keys, seconds = 0.08) => {
    bus.keypad.held = keys;
    run(seconds);
    bus.keypad.held = "";
    run(0.08);
  };
  return { bus, box, parts, run, press };
}

describe("the drivers on the I2C bus", () => {
  const home = new Operator({ id: "1234" }).wait(1).hal.display.dots.join();

  it("draw what the virtual display shows, light it only then, and dim it", () => {
    const { bus, run, press } = onBus();
    for (let ticks = 0; ticks < 200 && !bus.display.on; ticks++) run(0.02);
    expect(bus.display.dots.join()).toBe(home);
    expect(bus.display.registers).toMatchObject({ 141: 0x14, 32: 2, 168: 63, 129: 0xcf });
    run(22);
    expect(bus.display.registers[0x81]).toBe(1);
    press("*");
    run(0.3);
    expect(bus.display.registers[0x81]).toBe(0xcf);
  });

  it("read each key, and two at once", () => {
    const { bus, parts, run } = onBus();
    run(2);
    for (const held of [...KEYS, "1D", "13", "2#"]) {
      bus.keypad.held = held;
      run(0.08);
      expect(parts.keypad.keysDown()).toBe([...held].reduce((all, key) => all | (1 << KEYS.indexOf(key)), 0));
    }
  });

  it("take every press of 60 ms", () => {
    const { box, run, press } = onBus();
    run(2);
    for (const [i, key] of [..."987654"].entries()) {
      press(key, 0.06);
      run(i * 0.02);
    }
    expect(box.front?.lines()).toContain("987654_");
  });

  it("take a first press of 80 ms after a rest, in which they use the bus less", () => {
    const { bus, box, run, press } = onBus();
    for (const [i, key] of [..."987"].entries()) {
      run(11 + i * 0.02);
      const before = bus.transfers;
      run(3);
      expect(bus.transfers - before).toBeLessThan(56);
      press(key, 0.08);
    }
    expect(box.front?.lines()).toContain("987_");
  });

  it("find the parts at their other addresses, and use a display that cannot be read", () => {
    const { bus, box, run, press } = onBus((bus) => {
      Object.assign(bus.display, { address: 0x3d, readable: false });
      bus.keypad.address = 0x38;
    });
    run(5);
    expect(bus.display.dots.join()).toBe(home);
    bus.display.dots[0] = 0x77;
    run(5);
    expect(bus.display.dots[0]).toBe(0x77);
    press("7");
    expect(box.front?.lines()).toContain("7_");
  });

  it.each([
    ["are unplugged", (bus, on) => (bus.display.plugged = bus.keypad.plugged = !on), 3],
    ["are jammed", (bus, on) => (bus.jammed = on), 3],
    ["lose power between two transfers", () => {}, 0],
  ])("pick the parts up again after they %s", (_, fault, seconds) => {
    const { bus, box, run, press } = onBus();
    run(2);
    const before = bus.transfers;
    fault(bus, true);
    run(seconds);
    expect(bus.transfers - before).toBeLessThan(15);
    bus.display.losePower();
    bus.keypad.losePower();
    fault(bus, false);
    run(4);
    expect([bus.display.on, bus.display.dots.join()]).toEqual([true, home]);
    press("7");
    expect(box.front?.lines()).toContain("7_");
    expect(bus.mostWaiting).toBeLessThanOrEqual(2);
  });

  it.each([
    ["is jammed from power-up", 0],
    ["jams later", 2],
  ])("take turns, with a rest between, on a bus that %s", (_, seconds) => {
    const { bus, run } = onBus();
    run(seconds);
    bus.jammed = true;
    run(2);
    const tries = Array.from({ length: 40 }, () => -bus.transfers + (run(0.24) ?? bus.transfers));
    expect(Math.max(...tries)).toBe(1);
    expect(tries.join("")).not.toContain("11");
    bus.jammed = false;
    run(4);
    expect(bus.display.dots.join()).toBe(home);
  });

  it("give no ports if the bus will not open", () => {
    const I2C = () => {
      throw new RangeError("inUse");
    };
    expect(openI2cParts({ I2C, board: { pins: { sda: 8, scl: 9 } }, driver: new HostHal().clock })).toEqual({});
  });
});
