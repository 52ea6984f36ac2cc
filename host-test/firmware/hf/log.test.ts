import { describe, expect, it } from "vitest";
import { CallLog } from "../../../firmware/call-log.js";
import { loggedCall } from "../../../firmware/hf/logged-call.js";
import { FailingStore } from "../../support/failing-store.js";
import { Station } from "../../support/station.js";
import { callFrom } from "./pair.js";

const HEAD = "1,   1234,   5678, 24/02 22:28";

function filled(count) {
  const store = new FailingStore();
  const log = new CallLog(store);
  for (let number = 0; number < count; number++) {
    log.add(`old ${number}`);
    log.saveAll();
  }
  return store;
}

describe("the log", () => {
  it("gives its calls field by field after a restart, with the time only where it was known", () => {
    const box = new Station({ id: "5678", "answer.limit": "0", events: "json" }).listen(callFrom("1234", "5678"));
    box
      .type("time 2027-02-24 22:28")
      .listen(callFrom("1234", "0000", [122, 2, 3, 20, 57, 14, 11, 54, 80, 36, 107]))
      .close();
    const entries = new Station({}, { store: box.hal.store }).ask("log json").map((line) => JSON.parse(line.slice(5)));
    expect(entries).toMatchObject([
      { entry: 0, mode: "hf", kind: "selcall", from: "1234", to: "5678" },
      { entry: 1, kind: "emergency", lat: -32.095233, lon: 115.8006, utc: "2027-02-24T22:28:06Z" },
    ]);
    expect(["utc" in entries[0], "lastKnown" in entries[1]]).toEqual([false, false]);
    expect(box.events.map(({ utc }) => utc)).toEqual([undefined, entries[1].utc]);
  });

  it.each([
    [
      `PAGE-CALL: ${HEAD}, "A \\"B\\", \\u001B", CHECK FAILED`,
      { kind: "page", text: 'A "B", \x1b', checkFailed: true },
    ],
    [`PAGE-CALL: ${HEAD}, "CUT \\u00...`, { text: "CUT " }],
    [`TEL-CALL: ${HEAD}, 0891`, { kind: "telcall", number: "0891" }],
    [`TEL-CALL: ${HEAD}, DISCONNECTED`, { kind: "hangup" }],
    [`EMERGENCY: ${HEAD}, 0000.5000, N, 00100.0000, W, LAST KNOWN`, { lat: 0.008333, lon: -1, lastKnown: true }],
  ])("reads %s", (line, fields) => {
    expect(loggedCall(line)).toMatchObject(fields);
  });

  it("keeps the last 20, and gives a new number to one that would replace an entry now gone", () => {
    const log = new CallLog(filled(25));
    expect([log.add("new", undefined, 4), log.add("newer", undefined, 6)]).toEqual([25, 6]);
    const entries = [...log.entries()];
    expect([entries.length, entries[0], entries[19]]).toEqual([20, "newer", "new"]);
  });

  it.each([3, 25])("writes over nothing when its %i entries could not be read at power-up", (count) => {
    const store = filled(count);
    const before = [...new CallLog(store).entries()];
    store.unreadable = () => true;
    const log = new CallLog(store);
    log.add("new");
    log.saveAll();
    expect([[...log.entries()], store.writes]).toEqual([["new"], count]);
    store.unreadable = () => false;
    log.saveAll();
    expect([...new CallLog(store).entries()]).toEqual([...before, "new"].slice(-20));
  });

  it("steps over a slot that cannot be read, which may hold the newest entry", () => {
    const store = filled(3);
    store.unreadable = (key) => key === "log.2";
    const log = new CallLog(store);
    log.add("new");
    log.add("newer");
    log.saveAll();
    store.unreadable = () => false;
    expect([...new CallLog(store).entries()]).toEqual(["old 0", "old 1", "old 2", "new", "newer"]);
  });
});
