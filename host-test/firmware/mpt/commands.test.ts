import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/input-error.js";
import { Station } from "../../support/station.js";
import { inService } from "./in-service.js";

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
