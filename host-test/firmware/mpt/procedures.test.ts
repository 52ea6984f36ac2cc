import { describe, expect, it } from "vitest";
import { writeShortText } from "../../../lib/mpt/short-data.js";
import { call, diversion, shortData, status } from "../../../sim/mpt-radio/requests.js";
import { at, inService, R } from "./in-service.js";

describe("a call from the radio", () => {
  it.each([
    ["to a radio", at(43, 125), {}, "call to 43/125", ["GTC 43/125,124"]],
    [
      "with priority, for data",
      at(43, 125),
      { priority: true, data: true },
      "priority data call to 43/125",
      ["GTC 43/125,124"],
    ],
    [
      "to a group that only listens",
      at(43, 7007),
      { listenOnly: true },
      "call to 43/7007",
      ["GTC 43/7007,124", "MAINT"],
    ],
    ["to a pre-arranged number", at(43, 8121), {}, "call to PSTNSI1", ["GTC 43/8121,124"]],
    [
      "to another prefix",
      at(7, 900),
      {},
      "call to 7/900",
      ["AHYC 43/8189,124", "GTC 7/900,8189", "GTC 43/8189,124", "GTC 7/900,8189", "GTC 43/8189,124"],
    ],
    [
      "to a short number",
      { kind: "telephone", digits: "999" },
      {},
      "call to telephone 999",
      ["AHYC 43/8101,124", "GTC 43/8101,124"],
    ],
    [
      "to a long number",
      { kind: "telephone", digits: "0044163296012345678901234567*#1" },
      {},
      "call to telephone 0044163296012345678901234567*#1",
      ["AHYC 43/8101,124", "AHY 0/0,0", "GTC 43/8101,124"],
    ],
    [
      "to an exchange",
      { kind: "exchange", digits: "54321" },
      {},
      "call to exchange number 54321",
      ["AHYC 43/8102,124", "GTC 43/8102,124"],
    ],
    [
      "to an extension",
      { kind: "extension", exchange: 2, number: 1234 },
      {},
      "call to extension 1234 of exchange 2",
      ["GTC 43/8102,124"],
    ],
    [
      "in an emergency",
      { kind: "telephone", digits: "112" },
      { emergency: true },
      "emergency call to telephone 112",
      ["ACKE 43/8101,124", "AHYC 43/8101,124", "GTC 43/8101,124"],
    ],
  ])("%s", (_, to, options, what, words) => {
    const { rig, unit, display, outcomes, said } = inService();
    unit.request(call(R, to, options));
    rig.run(2);
    expect(outcomes()).toMatchObject([
      { procedure: "call-from", radio: "43/124", ok: true, detail: `${what}: granted on channel 1` },
    ]);
    expect(said()).toEqual(words);
    expect(display.at(-1)).toBe(`in a ${options.data ? "data " : ""}call as caller on channel 1`);
  });

  it.each([
    ["busy", ["RQS engaged"]],
    ["absent", ["RQS unavailable"]],
    ["refuse", ["RQS refused"]],
    ["queue", ["queued"]],
    ["ring", ["ringing", "in a call as caller on channel 1"]],
  ])("meets mpt.calls %s", (policy, shown) => {
    const { rig, unit, display } = inService({ "mpt.calls": policy });
    unit.request(call(R, at(43, 125), {}));
    rig.run(4.5);
    expect(display).toEqual(shown);
  });

  it.each(["busy", "absent", "refuse", "queue", "ring"])(
    "is granted at once in an emergency, under mpt.calls %s",
    (policy) => {
      const { rig, unit, display } = inService({ "mpt.calls": policy });
      unit.request(call(R, at(43, 125), { emergency: true }));
      rig.run(1.5);
      expect(display).toEqual(["emergency heard", "in a call as caller on channel 1"]);
    },
  );

  it.each([
    ["its caller cancels", ({ unit }) => unit.cancel(), "RQX cancelled"],
    ["mpt clear drops", ({ rig }) => rig.type("mpt clear"), "RQS unavailable"],
    ["a change of mpt.calls grants", ({ rig }) => rig.type("set mpt.calls grant"), "in a call as caller on channel 1"],
  ])("waits in the queue until %s it", (_, act, shown) => {
    const bench = inService({ "mpt.calls": "queue" });
    bench.unit.request(call(R, at(43, 125), {}));
    bench.rig.run(1);
    act(bench);
    bench.rig.run(1.5);
    expect(bench.display).toEqual(["queued", shown]);
  });

  it("takes a second radio along, and is cleared for both by the caller", () => {
    const { rig, unit, outcomes } = inService({}, [{}, { address: { prefix: 7, ident: 900 } }]);
    unit.request(call(R, at(7, 900), {}));
    rig.run(2);
    unit.hangUp();
    rig.run(1.5);
    expect(rig.displays[1]).toEqual(["in a call as called on channel 1", "call ended"]);
    expect(outcomes().at(-1)).toMatchObject({
      procedure: "radio-clear",
      detail: expect.stringContaining("with 4 disconnect messages"),
    });
  });

  it.each([
    ["43/126", "126"],
    ["7/900", '{"kind":"address","prefix":7,"ident":900,"group":false}'],
    ["pstn 016329601234", '{"kind":"telephone","digits":"016329601234"}'],
    ["pabx 4321", '{"kind":"exchange","digits":"4321"}'],
  ])("is diverted to %s", (to, shown) => {
    const { rig, unit, display } = inService();
    rig.type(`mpt divert 43/125 ${to}`).run(0.1);
    unit.request(call(R, at(43, 125), {}));
    rig.run(1.2);
    expect(display).toEqual([`RQS diverted to ${shown}`]);
  });
});

describe("other requests", () => {
  it.each([
    [status(R, at(43, 8190), 5), "status 5 to TSCI", ["ACK 43/8190,124"]],
    [status(R, at(7, 900), 30), "status 30 to 7/900", ["AHYC 43/8189,124", "ACK 43/8189,124"]],
    [
      shortData(R, at(43, 125), writeShortText("ascii", "Hi")),
      'short data to 43/125: "Hi"',
      ["AHYC 43/8188,124", "AHY 0/0,0", "ACK 43/125,124"],
    ],
    [
      shortData(R, at(7, 900), writeShortText("ascii", 'A "quoted", longer text')),
      'short data to 7/900: "A \\"quoted\\", longer text"',
      ["AHYC 43/8188,124", "AHY 0/0,0", "ACK 43/8189,124"],
    ],
    [
      diversion(R, { kind: "telephone", digits: "5551234" }),
      "calls for 43/124 are diverted to telephone 5551234",
      ["AHYC 43/8101,124", "ACK 43/8101,124"],
    ],
  ])("%#", (request, detail, words) => {
    const { rig, unit, display, outcomes, said } = inService();
    unit.request(request);
    rig.run(1.8);
    expect(outcomes()).toMatchObject([{ ok: true, detail }]);
    expect(said()).toEqual(words);
    expect(display).toEqual([`${request.name} accepted`]);
  });

  it("divert another radio's calls, until they are cancelled", () => {
    const other = { prefix: 43, ident: 200 };
    const { rig, unit } = inService({}, [{}, { address: other }]);
    for (const to of [at(43, 126), undefined]) {
      unit.request(diversion(R, to));
      rig.run(1).radios[1].unit.request(call(other, at(43, 124), {}));
      rig.run(1);
    }
    expect(rig.displays[1]).toEqual(["RQS diverted to 126", "in a call as caller on channel 1"]);
  });

  it.each([
    ["deny", "RQR refused"],
    ["fail", "RQR system busy"],
  ])("meet mpt.register %s", (policy, shown) => {
    const { rig, display } = inService({ "mpt.register": policy }, [{ registered: false }]);
    expect(rig.run(1).station.ask("mpt radios")).toEqual([expect.stringMatching(/^43\/124 not registered/)]);
    expect(display).toEqual([shown]);
  });

  it("include a registration in each new area", () => {
    const { rig, display } = inService();
    rig.type("set mpt.sys 2F11").run(4);
    expect(display).toEqual(["RQR accepted"]);
  });
});
