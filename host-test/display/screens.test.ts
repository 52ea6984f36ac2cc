import { describe, expect, it } from "vitest";
import { MemoryStore } from "../../hal/host/memory-store.js";
import { hostDsp } from "../../hal/host/wasm-dsp.js";
import { KEYS } from "../../lib/display/keys.js";
import { Air } from "../../sim/air.js";
import { Random } from "../../sim/channel/random.js";
import { SimulatedRadio } from "../../sim/mpt-radio/index.js";
import { rmc } from "../../sim/nmea.js";
import { SimulatedTransceiver } from "../../sim/transceiver/index.js";
import { PIN, PLACE } from "../firmware/hf/pair.js";
import { Station } from "../support/station.js";
import { Operator, together } from "./operator.js";

const tone = (peak) => Float32Array.from({ length: 9600 }, (_, n) => peak * Math.sin(n));

describe("the home screen", () => {
  it("shows the address, channel, time, fix, level and supply", () => {
    const box = new Operator({ id: "1234" }, { system: { supplyVolts: () => 12.63 } });
    expect(box.screen).toContain("HF --:-- UTC 12.6V | 1234 | Channel 1 | No fix In ········");
    box.hal.gps.send(rmc(PLACE));
    box.listen(tone(0.03)).listen(tone(0.03));
    expect(box.screen).toContain("HF 22:28 UTC 12.6V | 1234 | Channel 1 | GPS fix In ████····");
  });
});

describe("set-up with no computer", () => {
  it("stores the address, the mode and the output level", () => {
    const store = new MemoryStore();
    const box = new Operator({}, { store });
    expect(box.screen).toContain("NO ADDRESS");
    expect(box.keys("#123#")).toContain("NOT DONE");
    expect(box.keys("*4#")).toContain("| 1234 |");
    expect(box.keys("D55BBBA")).toContain("-8 dBFS");
    expect(box.keys("*23")).toContain("Mode tone");
    box.keys("112345#");
    const again = new Station({}, { store });
    const stored = ["id", "tx.level", "mode", "tone.id"].flatMap((name) => again.ask(`set ${name}`));
    expect(stored).toEqual(["SET: id = 1234", "SET: tx.level = -8", "SET: mode = tone", "SET: tone.id = 12345"]);
  });

  it("stores channels, chooses one, and scans", () => {
    const transceiver = new SimulatedTransceiver("icom");
    const box = new Operator({ id: "1234" }, { transceiver });
    box.keys("D1 1 2");
    box.keys("2 7045A5# 1 3 2 999 #");
    box.keys("2 3760# 2 #");
    expect(box.ask("channel list")).toEqual(["CHANNEL: DAY, 7045.5, USB", "CHANNEL: 3760, 3760.0, LSB"]);
    box.keys("DD13");
    box.until("Channel 3760", 3);
    expect(transceiver.hz).toBe(3_760_000);
    expect(box.keys("D11")).toContain("Scanning 2 channels");
    transceiver.on = false;
    box.until("Radio: NO ANSWER", 10);
  });

  it("meters the input", () => {
    const box = new Operator();
    expect(box.keys("D54")).toContain("LOW");
    expect(box.listen(tone(0.25)).screen).toContain("INPUT LEVEL -12 dBFS | GOOD");
    expect(box.listen(tone(2)).screen).toMatch(/CLIPPING .* Turn the input down/);
  });

  it("sends the test tone at each new level, and stops it on leaving", () => {
    const box = new Operator();
    const peakDb = () => {
      box.wait(1).clear();
      return Math.round(20 * Math.log10(Math.max(...box.wait(0.1).sent)));
    };
    box.keys("D55#");
    expect(peakDb()).toBe(-6);
    box.keys("BB");
    expect(peakDb()).toBe(-8);
    box.keys("A*");
    expect(box.wait(1).keyed).toBe(false);
  });

  it("sets the clock, a phrase, and a default again", () => {
    const box = new Operator({ id: "1234" });
    expect(box.keys("D56 202702242228#")).toContain("22:28 UTC");
    box.keys("D5C3 1 A# 44B444 #");
    expect(box.keys("D5678A")).toContain("2 HI");
    box.keys("DD5C3 1 A###");
    expect(box.ask("set phrase.1")).toEqual(["SET: phrase.1 = ALL OK"]);
  });

  it("writes nothing to the flash while a call is on the air", () => {
    const box = new Operator({ id: "1234", "hf.preamble": "3" });
    box.keys("5678#");
    box.until("SENDING");
    expect(box.keys("DD55A")).toContain("PLEASE WAIT");
    expect(box.ask("set tx.level")).toEqual(["SET: tx.level = -6"]);
    box.until("-5 dBFS");
    expect(box.keyed).toBe(false);
  });

  it("reads the status to its end", () => {
    const box = new Operator();
    box.keys("D4");
    box.wait(2);
    expect(box.keys("BBBBBBBB")).toContain("RESET: power-on");
  });
});

describe("a locked box", () => {
  function locked() {
    const box = new Operator({ id: "1234" });
    box.ask(`pin ${PIN}`);
    box.keys("D5");
    box.box.lock.stun(PIN);
    return box;
  }

  it("says so, sends nothing, and opens to its PIN, which it never shows", () => {
    const box = locked();
    expect(box.keys("ABCD5678#")).toMatch(/^LOCKED .* Invalid PIN/);
    for (const digit of PIN) expect(box.keys(digit)).not.toMatch(/\d/);
    expect(box.screen).toContain("••••••••");
    expect(box.keys("#")).toContain("Type a number");
    expect(box.box.lock.locked).toBe(false);
    expect(box.spans("ptt")).toEqual([]);
    expect(box.text).not.toContain(PIN);
  });

  it("counts its tries with the console's", () => {
    const box = locked();
    box.ask("unlock 11111111");
    expect(box.keys("22222222#")).toContain("Wrong PIN");
    box.keys("33333333#");
    expect(box.ask(`unlock ${PIN}`)[0]).toContain("Too many wrong PINs");
    expect(box.keys(`${PIN}#`)).toContain("Too many wrong PINs");
    box.wait(30).keys(`${PIN}#`);
    expect(box.box.lock.locked).toBe(false);
  });

  it("forgets a PIN that was left half typed", () => {
    const box = locked();
    box.keys("99");
    box.wait(31).keys(`${PIN}#`);
    expect(box.box.lock.locked).toBe(false);
  });
});

describe("the bench", () => {
  it.each(["text", "json"])("shows the system code and the last words, under events %s", (events) => {
    const [box, site] = [new Operator({ mode: "mpt", events }), new Operator({ mode: "mpt", "mpt.sys": "2F09" })];
    const air = together(box, site);
    expect(box.screen).toContain("No site heard");
    expect(site.keys("A3")).toContain("Own site 2F09");
    box.until("System 2F09", 3);
    site.type("mpt ping 43/124");
    box.until("AHY:", 3);
    expect(box.keys("B")).toContain("43/124");
    site.keys("A3");
    box.keys("*");
    air.run(6);
    expect(box.screen).toContain("No site heard");
  });

  function onBench(sys) {
    const box = new Operator({ mode: "mpt", "mpt.sys": "2F09", "mpt.wait": "6" });
    const radio = new SimulatedRadio({ dsp: hostDsp(), sys, channel: 1, sync: "normal" });
    box.air = new Air([{ play: () => new Int16Array(160), hear: () => box.hear(radio.step(box.play())), idle: true }]);
    return box;
  }

  it("shows a test's prompts and verdicts, and skips and stops it", () => {
    const box = onBench(0x2f09);
    box.keys("A1");
    box.until("Switch the radio on", 2);
    box.until("PASS presence", 20);
    expect(box.keys("*")).toMatch(/MPT TEST 43\/124 \| STOPPED \| [2-9] passed \| 0 failed/);
    expect(box.keys("#")).toContain("registration PASS");
  });

  it("gives the reasons for a failure", () => {
    const box = onBench(0x1234);
    box.type("mpt test");
    box.until("1 failed", 20);
    expect(box.keys("##")).toContain("no radio came into");
  });
});

it("survives any keys, in any mode, and every screen fits", () => {
  const random = new Random(16);
  const box = new Operator({ id: "1234" }, { transceiver: new SimulatedTransceiver("icom") });
  const titles = new Set();
  const starts = ["D1234", "DD", "DD5", "DD5C", "DD5C5", "D5678C", "DD3", "DD52"];
  for (let run = 0; run < (process.env.SELBOX_LONG ? 3000 : 64); run++) {
    box.keys(`D${starts[run % starts.length]}`);
    for (let i = 0; i < 8; i++) titles.add(box.keys(random.pick(`${KEYS}##123`)).slice(0, 8));
    box.clear();
  }
  expect(box.box.faults).toBe(0);
  expect(titles.size).toBeGreaterThan(25);
});
