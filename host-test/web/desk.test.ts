import { describe, expect, it, vi } from "vitest";
import { conversationsOf } from "../../web/desk/conversations.js";
import { Convoy } from "./convoy.js";
import { done, pass, Rig, withoutBrowser } from "./rig.js";

withoutBrowser();

const OUT_THERE = { "gps.fixed": "-24.7,133.88" };

function callers({ emergencies }) {
  return emergencies.pending.value.map(({ newest, calls }) => `${newest.summary.from} ×${calls.length}`);
}

async function send(convoy, vehicle, ...lines) {
  for (const line of lines) {
    vehicle.type(line);
    await convoy.run();
  }
}

describe.each([
  ["present", false],
  ["older", true],
])("the desk, with a box on %s firmware", (_, old) => {
  const convoyOf = (settings = {}) => Object.assign(new Convoy(settings), { old });

  it("stores nothing in the box, so that a pulled cable leaves its console on text", async () => {
    const convoy = convoyOf();
    const before = [...convoy.store.entries];
    const rig = await new Rig().connect(convoy);
    expect(rig.bench.box.old.value).toBe(old);
    expect(rig.bench.box.settings.value.events).toBe("text");
    await rig.unplug();
    expect(rig.notices.standing.value.box).toMatch(/unplugged/);
    expect([...convoy.store.entries]).toEqual(before);
    convoy.restart();
    expect(convoy.base.ask("set events")).toContain("SET: events = text");
  });

  it("logs calls both ways, each sent one with its outcome", async () => {
    const convoy = convoyOf();
    const truck = convoy.vehicle("5678", OUT_THERE);
    const rig = await new Rig().connect(convoy);
    await send(convoy, truck, 'pagecall 1234 "AT THE RIVER"');
    for (const words of [
      ["pagecall", "5678", "“CAFÉ” OK?"],
      ["gpsbeacon", "4321"],
      ["dtmf", "47"],
    ]) {
      await done(rig.bench.run(words));
      await convoy.run();
    }
    await done(rig.bench.run(["selcall", "5678"]));
    await done(rig.bench.run(["hangup"]));
    await convoy.run();
    expect(rig.rows.filter((row) => !row.startsWith("page-ack"))).toEqual([
      "page from 5678 AT THE RIVER",
      'page to 5678 "CAFE" OK? acknowledged',
      "gps-request to 4321 no response",
      "keys to  47 sent",
      expect.stringMatching(/^selcall to 5678 failed/),
    ]);
    const [{ address, pages, unread }] = conversationsOf(rig.log.entries);
    expect([address, pages.length, unread.length]).toEqual(["5678", 2, 1]);
  });

  it("logs a stun without its PIN", async () => {
    const convoy = convoyOf();
    const rig = await new Rig().connect(convoy);
    await done(rig.bench.run(["stun", "5678", "90210734"]));
    await convoy.run();
    const stored = JSON.stringify([...rig.store.records]);
    expect([stored.includes('"call":"stun"'), stored.includes("90210734")]).toEqual([true, false]);
  });

  it("brings in the box's log once, whether or not it heard the calls live, and after a Clear too", async () => {
    const convoy = convoyOf();
    const truck = convoy.vehicle("5678", OUT_THERE);
    await send(convoy, truck, "emergency 1234");
    let rig = await new Rig().connect(convoy);
    expect(callers(rig)).toEqual(["5678 ×1"]);
    expect(rig.stations()[0]).toMatchObject({
      state: "emergency",
      track: expect.arrayContaining([expect.objectContaining({ lat: -24.7 })]),
    });
    await send(convoy, truck, "selcall 1234");
    rig = await rig.reloaded();
    await send(convoy, truck, "selcall 1234");
    await rig.connect(convoy);
    expect(rig.rows).toEqual(["emergency from 5678", "selcall from 5678", "selcall from 5678"]);

    await done(rig.emergencies.acknowledge(rig.emergencies.pending.value[0]));
    rig.log.clear();
    rig.log.deleteCleared();
    rig = await (await rig.reloaded()).connect(convoy);
    expect([rig.rows, rig.emergencies.ringing.value]).toEqual([[], false]);
  });
});

describe("the desk", () => {
  it("has no doubles from older firmware that was left on JSON", async () => {
    const convoy = Object.assign(new Convoy({ events: "json" }), { old: true });
    const truck = convoy.vehicle("5678");
    const rig = await new Rig().connect(convoy);
    truck.type("selcall 1234");
    const say = convoy.onText;
    convoy.onText = (text) => say(text.replace(/,"entry":\d+/, ""));
    await convoy.run();
    expect((await (await rig.reloaded()).connect(convoy)).rows).toEqual(["selcall from 5678"]);
  });

  it("has no doubles of another mode's calls", async () => {
    const convoy = new Convoy({ mode: "dtmf", "dtmf.id": "47" });
    const rig = await new Rig().connect(convoy);
    await send(convoy, convoy.vehicle("5678"), "dtmf 47");
    expect((await (await rig.reloaded()).connect(convoy)).rows).toEqual(["keys 47"]);
  });

  it("puts the console back on text as it disconnects, and asks again of a box that has restarted", async () => {
    const convoy = new Convoy();
    const truck = convoy.vehicle("5678");
    await convoy.run(30);
    const rig = await new Rig().connect(convoy);
    convoy.restart();
    await send(convoy, truck, 'pagecall 1234 "WHILE ON TEXT"');
    await pass(4000);
    expect(convoy.base.ask("events")).toEqual(["EVENTS: JSON"]);
    expect(rig.rows).toEqual(["page from 5678 WHILE ON TEXT"]);
    await done(rig.bench.disconnect());
    expect([...convoy.base.ask("events"), ...convoy.base.ask("progress")].join()).toMatch(
      /EVENTS: TEXT.*PROGRESS: OFF/,
    );
  });

  it("does not guess the outcome of a call that was cut off from the page", async () => {
    const convoy = new Convoy();
    const rig = await new Rig().connect(convoy);
    await done(rig.bench.run(["gpsbeacon", "5678"]));
    await convoy.run(1);
    const reloaded = new Rig(rig.store);
    await done(reloaded.log.loaded);
    expect([rig.rows, reloaded.rows]).toEqual([["gps-request to 5678 sending"], ["gps-request to 5678 unknown"]]);
  });
});

describe("an emergency", () => {
  it("outlives a reload and a Clear, and the box's alarm stops with the last acknowledgement", async () => {
    const convoy = new Convoy();
    let rig = await new Rig().connect(convoy);
    for (const id of ["5678", "4321"]) await send(convoy, convoy.vehicle(id), "emergency 1234");
    rig.log.clear();
    rig = await (await rig.reloaded()).connect(convoy);
    expect(callers(rig)).toEqual(["5678 ×1", "4321 ×1"]);
    const alarms = [];
    for (const emergency of rig.emergencies.pending.value) {
      await done(rig.emergencies.acknowledge(emergency));
      alarms.push([rig.emergencies.ringing.value, convoy.base.box.panel.emergencyPending]);
    }
    expect(alarms).toEqual([
      [true, true],
      [false, false],
    ]);
    expect(callers(await rig.reloaded())).toEqual([]);
  });

  it("rings once for a run of repeats, whose positions still reach the map, and again for a new run", async () => {
    const convoy = new Convoy();
    const truck = convoy.vehicle("5678", { ...OUT_THERE, "emergency.tries": "2" });
    const rig = await new Rig().connect(convoy);
    truck.type("emergency 1234 repeat");
    await convoy.run(14);
    expect(callers(rig)).toEqual(["5678 ×1"]);
    await done(rig.emergencies.acknowledge(rig.emergencies.pending.value[0]));
    await send(convoy, truck, "set gps.fixed -24.8,133.88");
    expect([rig.rows.length, rig.emergencies.ringing.value]).toEqual([2, false]);
    expect(rig.stations()[0].track.at(-1).lat).toBe(-24.8);
    await done(rig.bench.run(["selcall", "5678"]));
    await convoy.run();
    await send(convoy, truck, "emergency 1234");
    expect(callers(rig)).toEqual(["5678 ×1"]);
  });

  it.each([
    [["5678"], []],
    [
      ["5678", "4321"],
      ["5678 ×1", "4321 ×1"],
    ],
  ])("from %j is acknowledged at the box only if no other caller could be overlooked", async (ids, left) => {
    const convoy = new Convoy();
    const rig = await new Rig().connect(convoy);
    for (const id of ids) await send(convoy, convoy.vehicle(id), "emergency 1234");
    convoy.base.hal.press("call", 200);
    await convoy.run(1);
    expect(callers(rig)).toEqual(left);
  });
});

describe("the fleet", () => {
  const stateOf = (rig, forgotten) =>
    rig.stations(forgotten).map(({ name, address, state, track }) => `${name ?? address} ${state} ${track.length}`);
  const report = (from, fields = {}) =>
    `${JSON.stringify({ t: 1, mode: "hf", kind: "gps", from, to: "1234", lat: 1, lon: 2, ...fields })}\r\n`;

  it("has the contacts, and what the box heard before it was connected", async () => {
    const convoy = new Convoy();
    for (const line of ["contact add TRUCK 5678", "contact add SPARE 4321", "contact add ALL-4 4000"])
      convoy.base.ask(line);
    await send(convoy, convoy.vehicle("5678", OUT_THERE), "gpsposition 1234");
    const stations = (await new Rig().connect(convoy)).stations();
    expect(stations.map(({ name, track }) => [name, track.at(-1)?.lat])).toEqual([
      ["SPARE", undefined],
      ["TRUCK", -24.7],
    ]);
    expect(Date.now() - stations[1].track.at(-1).atMs).toBeLessThan(30_000);
  });

  it("marks a station overdue until it next gives a position, and forgets it until it is heard", async () => {
    const convoy = new Convoy();
    const rig = await new Rig().connect(convoy);
    await convoy.onText(
      report("5678") +
        report("4321") +
        report("5678", { kind: "overdue" }) +
        report("5678", { kind: "selcall", lat: undefined }),
    );
    expect(stateOf(rig)).toEqual(["5678 overdue 1", "4321 ok 1"]);
    const forgotten = { 4321: Date.now() - 1 };
    await convoy.onText(report("5678"));
    expect(stateOf(rig, forgotten)).toEqual(["5678 ok 2"]);
    await convoy.onText(report("4321"));
    expect(stateOf(rig, forgotten)).toEqual(["4321 ok 1", "5678 ok 2"]);
  });

  it("marks one that has missed its reports, though the box has restarted and forgotten it", async () => {
    const convoy = new Convoy();
    const rig = await new Rig().connect(convoy);
    const states = [];
    for (const minutes of [30, 30, 70, 10]) {
      if (minutes !== 10) await convoy.onText(report("5678"));
      vi.setSystemTime(Date.now() + minutes * 60_000);
      states.push(rig.stations()[0].state);
    }
    expect(states).toEqual(["ok", "ok", "ok", "overdue"]);
  });
});
