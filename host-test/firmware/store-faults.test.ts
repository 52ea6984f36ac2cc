import { describe, expect, it } from "vitest";
import { Lock } from "../../firmware/lock/lock.js";
import { StoredRecord } from "../../firmware/store/record.js";
import { seal } from "../../firmware/store/seal.js";
import { FailingStore } from "../support/failing-store.js";
import { PIN } from "./hf/pair.js";

const WRONG = "11112222";
const UNREAD = "The stored PIN and lock cannot be read, and are left as they are";
const GUARD = ["guard.a", "guard.b"];

function open(store, onChange = () => {}) {
  return new Lock(store, { nowMs: () => 0 }, onChange);
}

function withPin(locked = false) {
  const store = new FailingStore();
  const lock = open(store);
  lock.changePin(PIN, undefined);
  if (locked) lock.stun(PIN);
  return new FailingStore(store.entries);
}

function strike(store, ...keys) {
  return Object.assign(store, { unreadable: (key) => keys.includes(key) });
}

/** Writes of that key fail. */
function refuse(store, refused) {
  const { write } = FailingStore.prototype;
  store.write = (key, text) => {
    if (key === refused) throw new Error("a passing fault");
    write.call(store, key, text);
  };
}

describe("the lock on a faulty store", () => {
  it("stores a wrong PIN from the air once it can, and does not lock by that", () => {
    const store = Object.assign(withPin(), { full: true });
    const lock = open(store);
    lock.stun(WRONG);
    store.full = false;
    lock.saveIfBehind();
    expect([open(store).locked, new StoredRecord(store, "guard").get("air")]).toEqual([false, "1"]);
  });

  it.each([false, true])("writes nothing while all is stored, with locked %s", (locked) => {
    const store = withPin(locked);
    open(store).saveIfBehind();
    expect(store.writes).toBe(0);
  });

  it("writes a stun once, and an unlock once", () => {
    const store = withPin();
    const lock = open(store);
    for (const act of [() => lock.stun(PIN), () => lock.unlock(PIN)]) {
      act();
      store.writes = 0;
      lock.saveIfBehind();
      expect(store.writes).toBe(0);
    }
  });

  it("finishes a stun of which only the marker was stored", () => {
    const store = withPin();
    store.write("locked", withPin(true).read("locked"));
    open(store).saveIfBehind();
    store.remove("locked");
    expect(open(store).locked).toBe(true);
  });

  it("stays locked, and puts its marker back, when an unlock cannot be stored", () => {
    const store = withPin(true);
    const lock = open(store);
    store.remove = () => {
      throw new Error("a passing fault");
    };
    expect(() => lock.unlock(PIN)).toThrow("Not stored: a passing fault");
    store.remove = (key) => {
      store.entries.delete(key);
      store.full = true;
    };
    expect(() => lock.unlock(PIN)).toThrow("Not stored: the flash is full");
    store.full = false;
    lock.saveIfBehind();
    expect([lock.locked, store.entries.has("locked")]).toEqual([true, true]);
  });

  it("says so when every copy of the PIN is lost", () => {
    const store = withPin(true);
    for (const key of [...GUARD, "locked"]) store.write(key, "junk");
    const lock = open(store);
    expect(lock.warnings).toEqual(["The stored PIN record is damaged, and the PIN is lost"]);
    expect(() => lock.unlock(PIN)).toThrow("only erasing the flash frees this box");
  });

  it.each([
    [false, [false]],
    [true, []],
  ])("acts as locked until its marker can be read, with locked %s", (locked, expected) => {
    const store = strike(withPin(locked), "locked");
    const changes = [];
    const lock = open(store, () => changes.push(lock.locked));
    lock.readIfUnread();
    expect([lock.locked, lock.unread, lock.warnings]).toEqual([true, !locked, [UNREAD]]);
    strike(store);
    lock.readIfUnread();
    expect([lock.locked, lock.unread, lock.warnings, changes]).toEqual([locked, false, [], expected]);
  });

  it("does not tell the owner of a box with no PIN to erase it, when its marker cannot be read", () => {
    expect(() => open(strike(new FailingStore(), "locked")).unlock(PIN)).toThrow(UNREAD);
  });

  it("takes no new PIN while the record cannot be read, and asks for the old one once it can", () => {
    const store = strike(withPin(), ...GUARD);
    const lock = open(store);
    expect([lock.locked, lock.warnings]).toEqual([false, [UNREAD]]);
    expect(() => lock.changePin(WRONG, undefined)).toThrow(UNREAD);
    strike(store);
    expect(() => lock.changePin(WRONG, undefined)).toThrow("This box has a PIN");
  });

  it("lets the owner unlock when the record has come, though the marker has not", () => {
    const store = strike(withPin(true), ...GUARD, "locked");
    const lock = open(store);
    strike(store, "locked");
    lock.unlock(PIN);
    expect([lock.locked, open(strike(store)).locked]).toEqual([false, false]);
  });
});

describe("a record on a faulty store", () => {
  const textWith = (changes) => {
    const store = new FailingStore();
    new StoredRecord(store, "r").update(changes);
    return store.read("r.a");
  };
  const [older, newer] = ["1", "2"].map((value) => textWith({ value }));
  const storeOf = (first, second) => new FailingStore(Object.entries({ "r.a": first, "r.b": second }));

  it.each([
    ["first", "junk", newer],
    ["second", newer, older],
  ])("mends its %s copy at power-up with one write, and then takes two for a change", (_, first, second) => {
    const store = storeOf(first, second);
    const record = new StoredRecord(store, "r");
    expect([store.read("r.a"), store.read("r.b"), store.writes]).toEqual([newer, newer, 1]);
    record.update({ value: "3" });
    expect(store.writes).toBe(3);
  });

  it("does not put its only good copy at risk while the other cannot be mended", () => {
    const store = storeOf(newer, "junk");
    refuse(store, "r.b");
    expect(() => new StoredRecord(store, "r").update({ value: "3" })).toThrow("Not stored");
    expect(store.read("r.a")).toBe(newer);
  });

  it("is unread if its first copy is damaged and its second cannot be read, but not if the first is whole", () => {
    const healthOf = (first) => new StoredRecord(strike(storeOf(first, newer), "r.b"), "r").health;
    expect(["junk", newer].map(healthOf)).toEqual(["unread", "sound"]);
  });

  it("is not mended if it is of a later format", () => {
    const store = storeOf(`${seal("selbox 2 00000000")}\n`, older);
    expect([new StoredRecord(store, "r").health, store.writes]).toEqual(["newer", 0]);
  });

  it("takes an entry from the first of two damaged copies, and forgets it in both", () => {
    const record = new StoredRecord(storeOf(newer.slice(1), older.slice(1)), "r");
    expect([record.health, record.get("value")]).toEqual(["damaged", "2"]);
    record.update({ value: undefined });
    expect(record.get("value")).toBeUndefined();
  });
});
