import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { describe, expect, it } from "vitest";
import { seal } from "../../firmware/store/seal.js";
import { MemoryStore } from "../../hal/host/memory-store.js";
import { Random } from "../../sim/channel/random.js";
import { projectPath } from "../../tools/paths.js";
import { FailingStore, TEARS } from "../support/failing-store.js";
import { hear } from "../support/hear.js";
import { LONG } from "../support/programs.js";
import { Station } from "../support/station.js";
import { PIN } from "./hf/pair.js";

const boot = (store) => new Station({}, { store });
const copy = (store) => new FailingStore(store.entries);

function prepared(...steps) {
  const box = boot(new FailingStore());
  for (const line of ["set id 5678", "set hf.preamble 3", `pin ${PIN}`]) box.ask(line);
  for (const step of steps) step(box);
  return box.hal.store;
}

const lock = (box) => box.box.lock.stun(PIN);
const logged = (text) => (box) => {
  box.box.log.add(text);
  box.box.log.saveAll();
};

/** All that a user would notice of a store. */
function contents(store) {
  const box = boot(copy(store));
  const settings = ["id", "hf.preamble"].map((name) => box.ask(`set ${name}`).at(-1));
  const { locked } = box.box.lock;
  const pin = [PIN, "99998888"].find((pin) =>
    boot(copy(store))
      .ask(locked ? `unlock ${pin}` : `pin none ${pin}`)
      .includes("OK"),
  );
  return { settings, locked, pin, log: box.ask("log") };
}

describe("power cut at every step of a write", () => {
  it.each([
    ["a setting", [], (box) => box.ask("set hf.preamble 9")],
    ["a new PIN", [], (box) => box.ask(`pin 99998888 ${PIN}`)],
    ["a stun", [], lock],
    ["a wrong PIN while locked", [lock], (box) => box.ask("unlock 11112222")],
    ["an unlock", [lock], (box) => box.ask(`unlock ${PIN}`)],
    ["a log entry", [logged("first")], (box) => box.ask("log").length === 1 && logged("second")(box)],
  ])("of %s leaves the old state or the new, also when the repair is cut too", (_, before, change) => {
    const start = prepared(...before);
    const whole = copy(start);
    change(boot(whole));
    const allowed = [contents(start), contents(whole)];
    expect(whole.writes).toBeGreaterThan(0);
    for (let cutAt = 0; cutAt < whole.writes; cutAt++) {
      for (const tear of Object.values(TEARS)) {
        const store = Object.assign(copy(start), { cutAt, tear });
        change(boot(store));
        expect(allowed).toContainEqual(contents(store));
        const again = Object.assign(copy(store), { cutAt: 0, tear });
        change(boot(again).wait(0.1));
        expect(allowed).toContainEqual(contents(again));
      }
    }
  });
});

describe("a damaged store", () => {
  it("loses nothing when any one key is damaged or gone", () => {
    const start = prepared(lock);
    for (const key of start.entries.keys()) {
      for (const tear of [TEARS.missing, TEARS.empty, TEARS.half]) {
        const store = Object.assign(copy(start), { cutAt: 0, tear });
        store.write(key, start.read(key));
        expect(contents(store)).toEqual(contents(start));
      }
    }
  });

  it("mends a damaged marker, from which alone the owner can then unlock after a wait", () => {
    const store = prepared(lock);
    store.write("locked", "junk");
    boot(store).wait(2);
    for (const key of ["guard.a", "guard.b"]) store.remove(key);
    const box = boot(store);
    expect(box.ask(`unlock ${PIN}`)).toContain("ERROR: Too many wrong PINs: wait 30 s");
    expect(box.wait(30).ask(`unlock ${PIN}`)).toEqual(["OK"]);
  });

  it("never unlocks, whatever happens to every key's bytes", () => {
    const start = prepared(lock);
    const random = new Random(1);
    for (let trial = 0; trial < (LONG ? 20_000 : 150); trial++) {
      const store = copy(start);
      for (const [key, text] of start.entries) {
        const rate = random.pick([0.01, 0.1, 1]);
        const damaged = [...text].map((each) =>
          random.next() < rate ? String.fromCharCode(random.integer(0, 255)) : each,
        );
        store.write(key, damaged.slice(0, random.pick([0, 10, Infinity, Infinity])).join(""));
      }
      expect(boot(store).ask("selcall 1234")).toContain("ERROR: System locked");
    }
  });

  it("keeps the whole lines when both copies are damaged, and warns", () => {
    const store = prepared(lock);
    for (const key of ["settings.a", "settings.b", "guard.a", "guard.b"])
      store.write(key, store.read(key).replace("preamble 3", "preamble 4").replace(" pin ", " pun "));
    const box = boot(store).wait(30);
    expect(box.lines.filter((line) => /^WARNING: .*damaged/.test(line))).toHaveLength(2);
    expect([...box.ask("set id"), ...box.ask("set hf.preamble"), ...box.ask(`unlock ${PIN}`)]).toEqual([
      "SET: id = 5678",
      "SET: hf.preamble = 6",
      "OK",
    ]);
  });
});

describe("reads that fail for one power-up", () => {
  const KEYS = ["settings.a", "settings.b", "guard.a", "guard.b", "locked"];
  const failing = (store, mask) => Object.assign(copy(store), { unreadable: (key) => (mask >> KEYS.indexOf(key)) & 1 });

  it.each([
    ["an unlocked box", []],
    ["a locked box", [lock]],
  ])("change nothing in %s, whichever keys they strike and whatever is typed", (_, before) => {
    const start = prepared(...before);
    const expected = contents(start);
    for (let mask = 1; mask < 2 ** KEYS.length; mask++) {
      const store = failing(start, mask);
      const box = boot(store).wait(1.1);
      for (const line of ["set lbt off", "pin 99998888", "unlock 11112222"]) box.ask(line);
      box.wait(1.1).close();
      expect([mask, contents(store)]).toEqual([mask, expected]);
    }
  });

  it("never put an older second copy over the first", () => {
    const store = Object.assign(prepared(), { writes: 0, cutAt: 0, tear: TEARS.written });
    boot(store).ask("set id 1111");
    const struck = failing(store, 1);
    expect(boot(struck).ask("set hf.preamble 9").at(-1)).toBe("ERROR: Not stored: the store cannot be read");
    expect(contents(struck).settings).toEqual(["SET: id = 1111", "SET: hf.preamble = 3"]);
  });

  it("leave the box locked only until the store answers, and then bring its settings in", () => {
    const store = failing(prepared(), 31);
    const box = boot(store).wait(2);
    expect(box.ask("selcall 1234")).toEqual(["ERROR: System locked"]);
    expect(box.ask(`unlock ${PIN}`)).toEqual([
      "ERROR: The stored PIN and lock cannot be read, and are left as they are",
    ]);
    store.unreadable = () => false;
    expect(box.wait(1.1).ask("selcall 1234")).toContain("OK");
    expect([box.box.warnings, box.box.lock.hasPin, store.writes]).toEqual([[], true, 0]);
  });
});

describe("the order of writes", () => {
  it("brings a stale second copy up to date before it puts the first at risk", () => {
    const store = prepared();
    const box = boot(store);
    const write = store.write.bind(store);
    store.write = (key, text) => {
      if (key === "settings.b") throw new Error("a passing fault");
      write(key, text);
    };
    expect(box.ask("set id 1111")).toEqual(["OK"]);
    store.write = (key, text) => {
      write(key, key === "settings.a" ? "" : text);
      if (key === "settings.a") store.cutAt = -1;
    };
    box.ask("set hf.preamble 9");
    expect(contents(store).settings).toEqual(["SET: id = 1111", "SET: hf.preamble = 3"]);
  });

  it("stores a try as wrong before it judges even the right PIN, and judges none that it cannot store", () => {
    const store = Object.assign(prepared(lock), { writes: 0, cutAt: 0, tear: TEARS.written });
    boot(store).ask(`unlock ${PIN}`);
    expect(store.read("guard.a")).toMatch(/ console 1$/m);
    const full = boot(Object.assign(prepared(lock), { full: true }));
    for (let i = 0; i < 5; i++) expect(full.ask("unlock 11112222").at(-1)).toBe("ERROR: Not stored: the flash is full");
  });
});

describe("a command that stores, during a call", () => {
  function calling() {
    const store = prepared();
    const box = boot(store).type("selcall 1234").wait(2);
    store.writes = 0;
    box.clear();
    return { store, box };
  }

  it("is answered, with those after it, only when PTT has dropped and it is in the flash", () => {
    const { store, box } = calling();
    box.type("set hf.preamble 9", "set hf.preamble");
    while (box.keyed) {
      expect([box.text, store.writes]).toEqual(["", 0]);
      box.step();
    }
    expect(box.settle().lines.toSorted()).toEqual(["CALL SENT", "OK", "SET: hf.preamble = 9"]);
    expect(contents(store).settings).toContain("SET: hf.preamble = 9");
  });

  it("never keeps an emergency waiting", () => {
    const { box } = calling();
    box.type("set id 1111", "emergency 1234").wait(0.2);
    expect(box.lines.filter((line) => line === "OK" || line === "CALL STARTED")).toHaveLength(3);
  });

  it("does not wait for a test tone, with which levels are set", () => {
    const box = boot(prepared()).type("testtone").wait(1);
    expect([box.ask("set tx.level -9"), box.keyed]).toEqual([["OK"], true]);
  });
});

describe("a full store", () => {
  it("refuses a change and keeps the old value", () => {
    const box = boot(Object.assign(prepared(), { full: true }));
    expect(box.ask("set id 1111")).toEqual(["ERROR: Not stored: the flash is full"]);
    expect(box.ask(`pin 99998888 ${PIN}`)).toEqual(["ERROR: Not stored: the flash is full"]);
    expect(box.ask("set id")).toEqual(["SET: id = 5678"]);
    box.hal.store.full = false;
    expect(contents(box.wait(2).hal.store)).toEqual(contents(prepared()));
  });

  it("still locks, and stores the lock as soon as it can", () => {
    const box = boot(Object.assign(prepared(), { full: true }));
    lock(box);
    expect(box.wait(2).ask("selcall 1234")).toEqual(["ERROR: System locked"]);
    box.hal.store.full = false;
    expect(contents(box.wait(2).hal.store).locked).toBe(true);
  });
});

describe("the stored format", () => {
  const fixture = (name) => JSON.parse(readFileSync(projectPath(`host-test/fixtures/${name}`), "utf8"));

  it("seals lines with zlib's CRC-32", () => {
    expect(seal("id 5678")).toBe(`${crc32("id 5678").toString(16).toUpperCase().padStart(8, "0")} id 5678`);
  });

  it("opens a store saved by version 0.1.0 whole", () => {
    const saved = fixture("store-format-1.json");
    const box = boot(new MemoryStore(Object.entries(saved.store))).wait(0.1);
    expect(box.lines).toEqual(["WARNING: This box is locked"]);
    expect(box.ask("set")).toEqual(expect.arrayContaining(saved.settings));
    expect(box.ask("log")).toEqual(saved.log);
    expect(box.ask(`unlock ${PIN}`)).toEqual(["OK"]);
  });

  it("opens a store with a dated log and a repeating emergency whole", () => {
    const saved = fixture("store-emergency.json");
    const box = boot(new MemoryStore(Object.entries(saved.store))).wait(0.1);
    expect(box.lines).toEqual(["EMERGENCY CALL: 1234, 1 OF 3 SENT"]);
    expect(box.ask("set")).toEqual(expect.arrayContaining(saved.settings));
    expect(box.ask("log json").map((line) => JSON.parse(line.slice("LOG: ".length)))).toMatchObject(saved.log);
    const call = { kind: "emergency", to: "1234", from: "5678", lat: -32.095233, lon: 115.8006, lastKnown: true };
    expect(hear(box.settle().sent, "hf")).toMatchObject([call, call]);
  });

  it("keeps settings that it does not know, and leaves a newer format alone", () => {
    const record = (version) => {
      const line = seal("later.setting 7");
      const text = `${seal(`selbox ${version} ${line.slice(0, 8)}`)}\n${line}\n`;
      return new MemoryStore([
        ["settings.a", text],
        ["settings.b", text],
      ]);
    };
    const known = record(1);
    expect(boot(known).ask("set id 1234")).toEqual(["OK"]);
    expect(known.read("settings.a")).toContain("later.setting 7");
    const newer = record(2);
    expect(boot(newer).ask("set id 1234")).toContain("ERROR: Not stored: the store was written by newer firmware");
    expect(newer.entries).toEqual(record(2).entries);
  });

  it("keeps the last 20 calls, in order, across restarts", () => {
    const store = new MemoryStore();
    for (let call = 0; call < 47; call++) logged(`call ${call}`)(boot(store));
    expect(boot(store).ask("log")).toEqual(Array.from({ length: 20 }, (_, index) => `LOG: call ${27 + index}`));
    expect(store.entries.size).toBe(20);
  });

  it("does not store a setting given for one run", () => {
    const store = new MemoryStore();
    new Station({ id: "1234" }, { store }).ask("set hf.preamble 2");
    expect(contents(store).settings).toEqual(["SET: id = none", "SET: hf.preamble = 2"]);
  });
});
