import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Contacts } from "../../../firmware/network/contacts.js";
import { Channels } from "../../../firmware/radio/channels.js";
import { MemoryStore } from "../../../hal/host/memory-store.js";
import { projectPath } from "../../../tools/paths.js";
import { FailingStore, TEARS } from "../../support/failing-store.js";
import { Station } from "../../support/station.js";
import { Rig } from "../radio/rig.js";

const channel = (name, i) => ({ name, hz: 4e6 + i, sideband: "usb", data: false, receiveOnly: false, scanned: true });

/** The two lists, with one face. */
const LISTS = [
  { key: "channels", List: Channels, put: (list, name, i) => list.put(channel(name, i)) },
  { key: "contacts", List: Contacts, put: (list, name, i) => list.put(name, String(1001 + i)) },
];

const entries = (list) => Array.from({ length: list.count }, (_, i) => list.at(i));
const names = (list) => entries(list).map(({ name }) => name);

describe.each(LISTS)("the stored $key", ({ key, List, put }) => {
  function filled(count, name = (i) => `N${i}`) {
    const store = new FailingStore();
    const list = new List(store);
    for (let i = 0; i < count; i++) put(list, name(i), i);
    store.writes = 0;
    return { store, list };
  }

  it("number up to 50, keep their order, and fit in 5 KB", () => {
    const { store, list } = filled(50, (i) => `N${i}`.padEnd(16, "X"));
    expect(() => put(list, "MORE", 1)).toThrow(`Too many ${key}: the box holds 50`);
    expect([...store.entries.values()].join("").length).toBeLessThan(5000);
    list.remove(list.at(7).name);
    put(list, "MORE", 1);
    expect(entries(new List(store))).toEqual(entries(list));
    expect([list.count, list.at(7).name]).toEqual([50, "MORE"]);
  });

  it.each([
    ["added", (list) => put(list, "NEW", 99)],
    ["replaced", (list) => put(list, "N3", 99)],
    ["deleted", (list) => list.remove("N3")],
  ])("are the old or the new after a power cut while one is %s", (_, change) => {
    for (const count of [10, 12]) {
      const [before, after] = [filled(count).list, filled(count).list];
      change(after);
      for (const tear of Object.values(TEARS)) {
        for (const cutAt of [0, 1]) {
          const { store, list } = filled(count);
          Object.assign(store, { cutAt, tear });
          change(list);
          const reopened = new List(new MemoryStore(store.entries));
          expect([entries(before), entries(after)]).toContainEqual(entries(reopened));
          if (cutAt === 1) expect([entries(reopened), reopened.warnings]).toEqual([entries(after), []]);
        }
      }
    }
  });

  it("lose only the line that is damaged in both copies, and say so", () => {
    const { store, list } = filled(4);
    const spoil = (copy) => store.entries.set(copy, store.entries.get(copy).replace("N2", "N7"));
    spoil(`${key}0.a`);
    expect(entries(new List(new MemoryStore(store.entries)))).toEqual(entries(list));
    spoil(`${key}0.b`);
    const reopened = new List(new MemoryStore(store.entries));
    expect([names(reopened), reopened.warnings]).toEqual([["N0", "N1", "N3"], [expect.stringContaining("damaged")]]);
    store.entries.set(`${key}0.b`, "");
    put(list, "N4", 4);
    expect(names(new List(store))).toEqual(["N0", "N1", "N2", "N3", "N4"]);
  });

  it("are not written after a failed read, and come in once the flash answers", () => {
    const { store, list } = filled(12);
    store.unreadable = (name) => name.startsWith(`${key}0`);
    const reopened = new List(store);
    expect(() => put(reopened, "N1", 99)).toThrow("Not stored");
    expect([store.writes, reopened.warnings]).toEqual([0, [`Stored ${key} cannot be read`]]);
    store.unreadable = () => false;
    reopened.readIfUnread();
    expect([entries(reopened), reopened.warnings]).toEqual([entries(list), []]);
  });

  it("stay as they were when the flash is full, and are not written for nothing", () => {
    const { store, list } = filled(3);
    put(list, "N1", 1);
    expect(store.writes).toBe(0);
    store.full = true;
    expect(() => put(list, "NEW", 9)).toThrow("Not stored: the flash is full");
    expect(() => list.remove("N1")).toThrow("Not stored");
    expect(names(list)).toEqual(["N0", "N1", "N2"]);
  });
});

describe("the chosen channel and the scan", () => {
  it.each([
    ["chan HIGH", ["CHAN: HIGH", "SCAN: ON"]],
    ["scan off", ["CHAN: MID", "SCAN: OFF"]],
  ])("keep in flash what %s left alone, when it could not be read", (command, answers) => {
    const store = new FailingStore();
    new Rig({}, { store }).type("chan MID", "scan on").wait(1);
    store.unreadable = (key) => key.startsWith("tuning");
    const rig = new Rig({}, { store, channels: [] }).type(command).wait(1);
    store.unreadable = () => false;
    rig.wait(2);
    const restarted = new Rig({}, { store, channels: [] });
    const scan = restarted.ask("scan")[0];
    restarted.ask("scan off");
    expect([restarted.wait(1).ask("chan").at(-1), scan]).toEqual(answers);
  });
});

describe("the store", () => {
  const fixture = (name) =>
    Object.entries(JSON.parse(readFileSync(projectPath(`host-test/fixtures/${name}`), "utf8")).store);

  it("of a box that had no channels takes them, and is otherwise left as it was", () => {
    const before = fixture("store-format-1.json").filter(([key]) => !/guard|locked/.test(key));
    const store = new MemoryStore(before);
    const station = new Station({}, { store });
    expect([station.ask("channel add A 4010"), station.ask("contact add B 5678")]).toEqual([["OK"], ["OK"]]);
    expect([...store.entries].slice(0, before.length)).toEqual(before);
  });

  it("of channels and contacts, as first released, opens whole", () => {
    const station = new Station({ "radio.type": "icom" }, { store: new MemoryStore(fixture("store-network.json")) });
    expect(["channel list", "contact list", "chan", "scan"].flatMap((command) => station.ask(command))).toEqual([
      "CHANNEL: DAY, 11612.0, USB",
      "CHANNEL: FLYING DOC, 5300.125, LSB, DATA, RXONLY, NOSCAN",
      "CONTACT: Base Camp, 0012",
      "CONTACT: TRUCK, 567890",
      'CHAN: "FLYING DOC"',
      "SCAN: ON",
    ]);
  });
});
