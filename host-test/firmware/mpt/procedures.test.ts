import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/input-error.js";
import { writeShortText } from "../../../lib/mpt/short-data.js";
import { call, diversion, shortData, status } from "../../../sim/mpt-radio/requests.js";
import { Station } from "../../support/station.js";
import { Rig } from "./rig.js";

const R = { prefix: 43, ident: 124 };
const at = (prefix, ident) => ({ kind: "address", prefix, ident });

/** A site with radios in service, and what has happened since. */
function inService(settings = {}, radios = [{}]) {
  const rig = new Rig({ settings, radios: radios.map((radio) => ({ registered: true, ...radio })) })
    .type("mpt site on")
    .run(0.8);
  return {
    rig,
    unit: rig.radios[0].unit,
    display: rig.displays[0],
    outcomes: () => rig.ofKind("procedure"),
    /** The site's words, other than idle ones and repeats. */
    said: () =>
      rig
        .sentWords()
        .filter(({ kind }) => !["CCSC", "ALH", "BCAST"].includes(kind))
        .filter((word, i, all) => word.hex !== all[i - 1]?.hex)
        .map(({ kind, fields: { PFIX, IDENT1, IDENT2 } }) =>
          IDENT2 === undefined || kind === "DATA" ? kind : `${kind} ${PFIX}/${IDENT1},${IDENT2}`,
        ),
  };
}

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

describe("the site's commands", () => {
  it.each([
    ["mpt ping 243-2001-322", "present", ["AHY 43/124,0"], []],
    ["mpt register 43/124", "registered", ["ALHR", "ACK 43/8185,124"], ["RQR accepted"]],
    ["mpt serial 43/124", "serial number 002/05/032746, check bits 0", ["AHYC 43/124,8190"], []],
    ["mpt status 43/124 5", "took status 5 from TSCI", ["AHYQ 43/124,8190"], ["status 5 from TSCI"]],
    [
      "mpt status 43/124 9 from 7/900",
      "took status 9 from 7/900",
      ["AHYQ 43/124,8189", "DATA", "DATA"],
      ["status 9 from 7/900"],
    ],
    [
      'mpt data 43/124 "From base" from 7/900',
      "took short data from 7/900",
      ["HEAD 43/124,900", "DATA", "DATA"],
      ["short data From base from 7/900"],
    ],
    [
      "mpt data 43/7007 123 bcd group",
      "short data sent; a group does not acknowledge",
      ["HEAD 43/7007,8190", "DATA", "DATA"],
      ["short data 123 from TSCI"],
    ],
    [
      "mpt call 43/124",
      "call from 43/125: connected on channel 1",
      ["AHY 43/124,125", "GTC 43/124,125"],
      ["call from 43/125", "in a call as called on channel 1"],
    ],
    [
      "mpt call 43/124 emergency from 7/900",
      "emergency call from 7/900: connected on channel 1",
      ["AHY 43/124,8189", "DATA", "DATA", "GTC 43/124,8189"],
      ["emergency call from 7/900", "in a call as called on channel 1"],
    ],
    [
      "mpt call 43/7007 group",
      "group call from 43/7008: connected on channel 1",
      ["GTC 43/7007,7008"],
      ["in a call as member on channel 1"],
    ],
    [
      "mpt call all",
      "group call from PABXI: connected on channel 1",
      ["GTC 0/8191,8102"],
      ["in a call as member on channel 1"],
    ],
  ])("%s", (line, detail, words, shown) => {
    const { rig, display, outcomes, said } = inService();
    rig.type(line).run(1.6);
    expect(outcomes()).toMatchObject([{ ok: true, detail }]);
    expect(said()).toEqual(words);
    expect(display).toEqual(shown);
  });

  it.each([
    ["answers", ({ unit }) => unit.pickUp(true), "connected on channel 1", "GTC 43/124,125"],
    ["declines", ({ unit }) => unit.pickUp(false), "its user declined", "AHYX 43/124,125"],
    ["is spared", ({ rig }) => rig.type("mpt clear"), "cancelled while it rang", "AHYX 43/124,125"],
    ["is away", ({ rig }) => rig.run(4.5), "it rang, but nobody answered", "AHYX 43/124,125"],
  ])("ring a radio whose user %s", (_, act, how, last) => {
    const bench = inService({ "mpt.wait": "5" }, [{ attended: false }]);
    bench.rig.type("mpt call 43/124 ring").run(1);
    expect(bench.rig.ofKind("ringing")).toHaveLength(1);
    act(bench);
    bench.rig.run(1.5);
    expect(bench.outcomes()).toMatchObject([{ detail: `call from 43/125: ${how}` }]);
    expect(bench.said()).toEqual(["AHY 43/124,125", last]);
  });

  it("stop the ringing of a radio whose answers were lost", () => {
    const { rig, unit, display } = inService({}, [{ attended: false }]);
    rig.back.isCut = () => true;
    rig.type("mpt call 43/124 ring").run(1);
    expect(unit.ringingMs).toBeDefined();
    rig.run(2);
    expect(display.at(-1)).toBe("ringing stopped");
  });

  it("release a radio whose call is cleared between its ahoy and its grant", () => {
    const { rig, said } = inService();
    rig.type("mpt call 43/124", "mpt clear").run(1.5);
    expect(said()).toEqual(["AHY 43/124,125", "AHYX 43/124,125"]);
  });

  it.each([
    ["mpt data 43/124 OK?", "short data OK? from TSCI"],
    ["mpt data 43/124 a=b? from=43/7", "short data a=b? from 43/7"],
    ["mpt data=43/124='Caf\xC3\xA9?'", "short data Cafe? from TSCI"],
    ["mpt status 43/124=5 from = 43/7", "status 5 from 43/7"],
  ])("keep = and ? in a message alone: %s", (line, shown) => {
    const { rig, display } = inService();
    rig.type(line).run(1.2);
    expect(display).toEqual([shown]);
  });

  it("stop a listening group from talking", () => {
    const { rig, unit } = inService();
    rig.type("mpt call 43/7007 group listen").run(1.2);
    expect(unit.conversation.press()).toBe(false);
  });

  it("read a serial number in a call, and hold a clear-down until the radio can hear it", () => {
    const { rig, unit, display, outcomes } = inService();
    rig.type("mpt call 43/124").run(1.5).type("mpt serial 43/124").run(0.8);
    expect(outcomes().at(-1)).toMatchObject({ serial: "002/05/032746", timing: { earliest: 35, ok: true } });
    unit.conversation.press();
    rig.run(0.5).type("mpt clear").run(2);
    unit.conversation.release();
    rig.run(1.5);
    expect(
      outcomes()
        .slice(2)
        .map(({ procedure }) => procedure),
    ).toEqual(["pressel", "pressel", "site-clear"]);
    expect(display.at(-1)).toBe("call ended");
  });

  it("repeat short data that the radio found damaged", () => {
    const line = 'mpt data 43/124 "Twelve chars"';
    const endMs =
      inService()
        .rig.type(line)
        .run(1)
        .sentWords()
        .findLast(({ kind }) => kind === "DATA").t * 1000;
    const { rig, outcomes, display } = inService();
    rig.forward.isCut = () => Math.abs(rig.station.nowMs + 10 - (endMs - 80)) <= 10;
    rig.type(line).run(2);
    expect(rig.ofKind("ACKB")).toMatchObject([{ fields: { QUAL: 1 } }]);
    expect(outcomes()).toMatchObject([{ ok: true }]);
    expect(display).toEqual(["short data Twelve chars from TSCI"]);
  });

  it("move the radio and the site to another control channel", () => {
    const { rig, unit, outcomes } = inService();
    rig.type("mpt move 23").run(2).type("set mpt.wt 7", "mpt ping 43/124").run(1);
    expect(unit.link.channel).toBe(23);
    expect(outcomes()).toMatchObject([{ procedure: "move" }, { procedure: "presence", ok: true }]);
    expect(rig.sentWords().findLast(({ kind }) => kind === "ALH").fields).toMatchObject({ CHAN4: 7, WT: 7 });
  });
});

describe("bad input", () => {
  it.each([
    ["mpt", "mpt must be followed by one of site, test"],
    ["mpt ping 43/124", "The test site is off"],
    ["mpt ping", "Give an address"],
    ["mpt call 128/1", "Prefix must be 0 to 127"],
    ["mpt call 43/124 loudly", 'Unexpected word "loudly"'],
    ["mpt call 43/124 from", "Give an address after from"],
    ["mpt status 43/124 32", "Status must be 0 to 31"],
    ["mpt data 43/124 abc bcd", "digits 0 to 9"],
    ["mpt site maybe", 'Unexpected word "maybe"'],
    ["mpt test nonsense", 'There is no step "nonsense"'],
    ["mpt test stop", "No test is running"],
    ["mpt send", "Give a codeword"],
    ["mpt send AB03", "16 hex digits, or 12"],
    ["mpt send GTC CHAN=1024", "CHAN must be a whole number from 0 to 1023"],
    ["mpt send GTC CHAN=five", 'CHAN must be a number, not "FIVE"'],
    ["mpt send GTC CHAN", "neither a codeword nor a field with a value"],
    ["mpt send GTC WT=1", "GTC has no field WT"],
    ["mpt send GTC N=1 n=2", "N is given twice"],
  ])("%s", (line, cause) => {
    const station = new Station();
    expect(station.ask(line)).toEqual([expect.stringMatching(/^ERROR: /)]);
    expect(station.text).toContain(cause);
    expect(station.wait(0.5).spans("ptt")).toEqual([]);
  });

  it("is refused in a call, where it needs the control channel", () => {
    const { rig } = inService();
    expect(rig.type("mpt call all").run(1).station.ask("mpt status 43/124 1")).toEqual([
      expect.stringContaining("A call has the channel"),
    ]);
  });

  it("is never anything but an InputError", () => {
    const forms = "site test call clear ping register serial status data divert move radios send".split(" ");
    const words =
      "on stop skip all auto ring group from TSCI 43/124 0/8100 7 pstn off raw telex traffic GTC DATA MARK CCSC SYS=1 N=1 __proto__=1 AB03E45400003B1F";
    const word = fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...words.split(" ")) }, fc.string());
    const station = new Station({ "mpt.calltime": "5" }).type("mpt site on");
    fc.assert(
      fc.property(fc.constantFrom(...forms), fc.array(word, { maxLength: 4 }), (form, rest) => {
        try {
          station.box.execute(["mpt", form, ...rest]);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
        station.step();
        if (form === "test" && station.ask("mpt test stop")) station.ask("mpt site on");
      }),
      { numRuns: 1500 },
    );
  });
});
