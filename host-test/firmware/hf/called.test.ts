import { describe, expect, it } from "vitest";
import { silence } from "../../../sim/channel/audio.js";
import { hear } from "../../support/hear.js";
import { lacksShared, readWav, sharedPath } from "../../support/shared.js";
import { Station } from "../../support/station.js";
import { callFrom, pair } from "./pair.js";

const station = (settings = {}) => new Station({ id: "7881", "hf.preamble": "1", ...settings });

describe("who is called", () => {
  it.each([
    ["all", ["7880", "7800", "0000"]],
    ["none", []],
    ["7800, 5600", ["7800", "5600"]],
  ])("with hf.groups %s, the box rings for %j", (groups, expected) => {
    const box = station({ "hf.groups": groups });
    const rung = ["7880", "7800", "0000", "5600"].filter((to) => {
      const { alarming } = box.listen(callFrom("1234", to)).box.panel;
      box.ask("alarm off");
      return alarming;
    });
    expect([rung, box.spans("ptt")]).toEqual([expected, []]);
  });

  it("rings for its own address and for its groups' emergencies, whatever hf.groups says", () => {
    const rings = (audio) => station({ "hf.groups": "none" }).listen(audio).box.panel.alarming;
    const emergencies = ["0000", "7800", "5600"].map((to) => callFrom("1234", to, [119], 119));
    expect([callFrom("1234", "7881"), ...emergencies].map(rings)).toEqual([true, true, true, false]);
  });

  it.each(["7881", "78000", "some", ",", Array(11).fill("7800").join()])("refuses hf.groups %s", (value) => {
    expect(station().ask(`set hf.groups "${value}"`)[0]).toMatch(/^ERROR: hf.groups is all, none, or up to 10/);
  });

  it.each([
    ["selcall", []],
    ["page", [116, 65]],
    ["gps-request", [125, 125]],
    ["emergency", [122, 2, 3, 20, 57, 14, 11, 54, 80, 36, 107]],
  ])("neither rings for nor answers a %s that ends in 122", (of, content) => {
    const box = station({ events: "json" })
      .listen(callFrom("1234", "7881", content, 122))
      .settle();
    expect(box.events).toMatchObject([{ kind: "acknowledgement", of }]);
    expect([box.spans("alarm"), box.spans("ptt")]).toEqual([[], []]);
  });

  it.skipIf(lacksShared())("takes the recording of an acknowledgement for one", () => {
    const box = station({ id: "5678" })
      .listen(readWav(sharedPath("field/hf-end-122.wav")).samples)
      .listen(silence(3));
    expect(box.lines.at(-1)).toBe("CALL-ACK: 1,   1234,   5678, 00/00 00:00");
    expect([box.spans("alarm"), box.spans("ptt")]).toEqual([[], []]);
  });
});

describe("a call on its way in", () => {
  it("is announced once, as soon as its address is certain, and only if it is for this box", () => {
    const page = (to) => callFrom("1234", to, [116, ...Array(10).fill(65)]);
    const box = station().listen(page("7882")).listen(page("7800").slice(0, 36_000));
    expect(box.lines).toEqual(["CALL DETECTED"]);
    expect(box.listen(page("7800").slice(36_000)).lines.slice(1)).toEqual([expect.stringMatching(/^PAGE-CALL/)]);
  });

  /** A fade over both copies of some symbols. */
  const faded = (audio, fromSeconds, seconds) => audio.fill(0, fromSeconds * 8000, (fromSeconds + seconds) * 8000);

  it("raises the alarm and is answered when it is an emergency whose position is lost", () => {
    const audio = callFrom("1234", "7881", [122, 2, 3, 20, 57, 14, 11, 54, 80, 36, 107]);
    const box = station({ events: "json" })
      .listen(faded(audio, 4.2, 1.2))
      .settle();
    expect(box.events).toMatchObject([{ kind: "emergency", fault: "damaged" }]);
    expect(["lat" in box.events[0], box.box.panel.alarming]).toEqual([false, true]);
    expect(box.spans("ptt")[0].fromMs).toBeGreaterThan(audio.length / 8);
  });

  it("is shown with its losses marked, and not acknowledged, when it is a page", () => {
    const audio = callFrom("1234", "7881", [116, ...Buffer.from("MEET AT THE OLD BORE")]);
    const box = station()
      .listen(faded(audio, 5, 0.6))
      .settle();
    expect(box.lines.at(-1)).toMatch(/, "MEET AT~THE OLD BORE", 1 LOST$/);
    expect([box.spans("ptt"), box.ask("log json")[0].includes('"lost":')]).toEqual([[], true]);
  });

  it("is heard on another centre by a box that is set to it", () => {
    const { truck, call } = pair({ "hf.centre": "785" }, { events: "json" });
    truck.ask("set hf.centre 785");
    call("hangup 5678");
    expect(truck.events).toMatchObject([{ centre: 785 }]);
  });
});

describe("names", () => {
  it("serve for an address in commands and for the buttons, and show in events and the log", () => {
    const { base, truck, air, call } = pair(
      { "button.emergency": "Truck", "emergency.tries": "1" },
      { events: "json" },
    );
    base.ask("contact add TRUCK 5678");
    truck.ask("contact add 'Perth base' 1234");
    call("selcall truck");
    base.hal.press("emergency", 2200);
    air.settle();
    expect(truck.events).toMatchObject(
      ["selcall", "emergency"].map((kind) => ({ kind, to: "5678", name: "Perth base" })),
    );
    expect(truck.ask("log")[0]).toBe("LOG: SEL-CALL: 1,   1234,   5678, 00/00 00:00 (Perth base)");
    expect(base.ask("selcall lorry")).toEqual(["ERROR: Invalid address"]);
  });
});

describe("what is typed", () => {
  it.each([
    ["pagecall 5678", "Invalid call options"],
    ["emergency 5678 repaet", "Invalid call options"],
    ["pagecall 0000 HI repeat", "Invalid call options"],
    ["statustime 256", "statustime must be from 1 to 255 s"],
    [`selfid ${Array.from({ length: 11 }, (_, i) => 1001 + i)}`, "Too many addresses"],
    ["set hf.groups 7800,7881", "hf.groups is all, none"],
    ["set hf.revertive 200:500", "Each tone is HZ:MS"],
    ["set hf.revertive 900:9000,0:1001", "lasts at most 10 s"],
    ["ptt on loud", "Bad command"],
  ])("is refused: %s", (line, error) => {
    expect(station().ask(line)).toEqual([expect.stringContaining(error)]);
  });

  it("goes out as a stun with the fleet's own symbol", () => {
    const { truck, call } = pair({ "hf.stunsymbol": "110" }, { "hf.stunsymbol": "110" });
    call("stun 5678 12345678");
    expect(truck.lines.at(-1)).toMatch(/^STUN-CALL: .*NO PIN$/);
  });

  it("says what to dial for a +", () => {
    expect(station().ask('telcall 5678 "+61 8 9123 4567"')[0]).toMatch(/^ERROR: .*international prefix, such as 00/);
  });

  it("folds a page to the call's set, and names a character that has no place in it", () => {
    const box = station();
    box.box.execute(["pagecall", "0000", "Café{1}`OK?"]);
    expect(hear(box.settle().sent, "hf")[0].text).toBe("CAFE(1)'OK?");
    expect(box.ask("pagecall 5678 ~5KM")[0]).toContain('"~" is not in');
  });
});

describe("a time that is not known", () => {
  it("is not sent in Codan's short position", () => {
    const box = station({ "hf.dialect": "codan", "gps.fixed": "10,20" }).type("gpsposition 5678").settle();
    box.type("time 2027-02-24 22:28", "gpsposition 5678").settle();
    expect(hear(box.sent, "hf").map(({ dialect, fixTime }) => [dialect, fixTime])).toEqual([
      ["open", undefined],
      ["codan", "22:28"],
    ]);
  });
});
