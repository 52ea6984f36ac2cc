import { describe, expect, it } from "vitest";
import { VERSION } from "../../../lib/version.js";
import { Air } from "../../../sim/air.js";
import { joined, silence } from "../../../sim/channel/audio.js";
import { rmc, sentence } from "../../../sim/nmea.js";
import { selcallAudio } from "../../signals/selcall.js";
import { hear } from "../../support/hear.js";
import { Station } from "../../support/station.js";
import { PLACE, pair } from "./pair.js";

const JSON_EVENTS = { events: "json" };

/** The frequency of the audio over a stretch, from its zero crossings. */
function toneHz(audio, fromMs, toMs) {
  const part = audio.slice(fromMs * 8, toMs * 8);
  return part.filter((sample, i) => i > 0 && sample >= 0 !== part[i - 1] >= 0).length / ((2 * (toMs - fromMs)) / 1000);
}

describe.each([
  ["1234", "5678"],
  ["123456", "567891"],
])("calls from %s to %s", (from, to) => {
  const here = { "gps.fixed": "-32.095233,115.8006" };
  const place = { lat: -32.095233, lon: 115.8006 };
  const zeros = (count) => to.slice(0, -count) + "0".repeat(count);

  it.each([
    [`selcall ${to}`, { kind: "selcall", to, reach: "individual" }, true, true],
    [`call ${to}@net from ${from}`, { kind: "selcall" }, true, true],
    [`selcall ${zeros(1)}`, { kind: "selcall", reach: "sub-group" }, true, false],
    [`selcall ${zeros(2)}`, { kind: "selcall", reach: "group" }, true, false],
    [`selcall ${zeros(3)}`, { kind: "selcall", reach: "all-call" }, true, false],
    [`selbeacon ${to}`, { kind: "beacon", dialect: "open" }, false, true],
    [`telcall ${to} "08 9123-4567"`, { kind: "telcall", number: "0891234567" }, true, true],
    [`hangup ${to}`, { kind: "hangup" }, false, false],
    [`pagecall ${to} "Back at six?"`, { kind: "page", text: "BACK AT SIX?" }, true, true],
    [`gpsposition ${to}`, { kind: "gps", ...place }, false, false],
    [`gpsbeacon ${to}`, { kind: "gps-request" }, false, true],
    [`gpsbeacon ${zeros(2)}`, { kind: "gps-request" }, false, false],
    [`statuscall ${to} "1"`, { kind: "status-request" }, false, true],
    [`emergency ${to}`, { kind: "emergency", ...place }, true, true],
    [`emergency ${zeros(to.length)} nogps`, { kind: "emergency", reach: "everyone" }, true, false],
    [`stun ${to} 12345678`, { kind: "stun", result: "no-pin" }, false, false],
  ])("%s", (command, event, rings, answers) => {
    const { base, truck, call } = pair({ id: from, ...here }, { id: to, ...JSON_EVENTS });
    call(command);
    expect(base.lines.slice(0, 3)).toEqual(["OK", "CALL STARTED", "CALL SENT"]);
    expect(base.lines).not.toContain("NO RESPONSE");
    expect(truck.events).toMatchObject([{ mode: "hf", from, ...event }]);
    expect("lat" in truck.events[0]).toBe("lat" in event);
    expect(truck.spans("alarm").length).toBe(Number(rings));
    expect(truck.spans("ptt").length).toBe(Number(answers));
    // An answer is never answered.
    expect(base.spans("ptt").length).toBe(1);
  });
});

describe("the station", () => {
  it("reports in CICS's words, with the time from GPS", () => {
    const { base, truck, call } = pair(
      { "gps.fixed": "-32.095233,115.8006" },
      { "hf.channel": "12", "answer.limit": "0", "hf.wait": "5" },
    );
    truck.hal.gps.send(rmc(PLACE, Date.UTC(2026, 1, 24, 22, 28)));
    const lineFor = (command) => {
      call(command);
      return truck.lines[1].replace(/ 22:(2[89]|3\d)/, " 22:MM");
    };
    const head = "12,   1234,   5678, 24/02 22:MM";
    expect(lineFor("selcall 5678")).toBe(`SEL-CALL: ${head}`);
    expect(lineFor("gpsposition 5678")).toBe(`GPS-POSITION: ${head}, 3205.7140, S, 11548.0360, E`);
    expect(lineFor("emergency 5678 nogps")).toBe(`EMERGENCY: ${head}, NO VALID GPS POSITION`);
    expect(lineFor("telcall 5678 0891")).toBe(`TEL-CALL: ${head}, 0891`);
    expect(lineFor("hangup 5678")).toBe(`TEL-CALL: ${head}, DISCONNECTED`);
    expect(lineFor(`pagecall 5678 'SAY "HI"'`)).toBe(`PAGE-CALL: ${head}, "SAY \\"HI\\""`);
    expect(base.lines.at(-1)).toBe("NO RESPONSE");
    expect(truck.ask("log")).toHaveLength(6);
  });

  it("passes over other people's calls, unless it monitors, and never rings or answers for them", () => {
    for (const monitor of ["off", "on"]) {
      const { truck, call } = pair({}, { monitor, id: "5679" });
      call("selcall 5678");
      expect(truck.lines).toHaveLength(monitor === "on" ? 1 : 0);
      expect([truck.spans("alarm"), truck.spans("ptt")]).toEqual([[], []]);
    }
  });

  it("sends the revertive and the beacon tones after the caller has let go", () => {
    const { base, truck, call } = pair();
    for (const [command, hz] of [
      ["selcall 5678", 900],
      ["selbeacon 5678", 800],
    ]) {
      const startMs = truck.nowMs;
      call(command);
      const [{ fromMs }] = truck.spans("ptt");
      expect(fromMs).toBeGreaterThan(base.spans("ptt")[0].toMs + 300);
      expect(Math.abs(toneHz(truck.sent, fromMs - startMs + 300, fromMs - startMs + 800) - hz)).toBeLessThan(3);
    }
  });

  it("speaks Codan's dialect, and hears it whatever its own is", () => {
    const { base, truck, call } = pair({ "hf.dialect": "codan", ...JSON_EVENTS }, JSON_EVENTS);
    base.hal.gps.send(rmc("1614.0000,N,11031.0000,E", Date.UTC(2026, 0, 1, 20, 38)));
    base.wait(1);
    call("gpsposition 5678");
    expect(truck.events[0].symbols).toEqual([123, 56, 78, 100, 12, 34, 121, 110, 1, 61, 41, 10, 31, 20, 38, 117]);
    call("selbeacon 5678");
    expect(truck.events).toMatchObject([{ kind: "beacon", dialect: "codan" }]);
    call('pagecall 5678 "Mixed case {ok} ~"');
    expect(truck.events).toMatchObject([{ kind: "page", text: "Mixed case {ok} ~" }]);
    expect(base.events).toMatchObject([{ kind: "page-ack", dialect: "codan" }]);
  });

  it.each([
    ["a fix", rmc(PLACE), 2, { lat: -32.095233, lon: 115.8006, rangeKm: 16.89, bearing: 200 }],
    ["no receiver", "", 32, { fault: "no-receiver" }],
    ["no fix", sentence("GPRMC,,V,,,,,,,,,,N"), 16, { fault: "no-fix" }],
    ["a fix since lost", rmc(PLACE) + sentence("GPGGA,,,,,,0,00,,,M,,M,,"), 16, { fault: "no-fix" }],
    ["bad checksums", rmc(PLACE).replace("3205", "3206"), 4, { fault: "receiver-checksum" }],
    ["a bad sentence after a good one", rmc(PLACE) + rmc(PLACE).replace("3205", "3206"), 2, { lat: -32.095233 }],
  ])("answers a GPS request with %s", (_, nmea, status, fields) => {
    const { base, truck, call } = pair({ ...JSON_EVENTS, "gps.fixed": "-31.9523,115.8613" });
    truck.hal.gps.send(nmea);
    call("gpsbeacon 5678");
    expect(base.events).toMatchObject([{ kind: "gps", from: "5678", ...fields }]);
    expect(base.events[0].symbols[7]).toBe(status);
  });

  it("drops a stale fix, and keeps the time across midnight from GGA alone", () => {
    const box = new Station({ id: "1234" });
    expect(box.ask("gpsposition 5678")).toEqual(["ERROR: No GPS unit connected"]);
    box.hal.gps.send(rmc(PLACE, Date.UTC(2026, 11, 31, 23, 59, 50)));
    expect(box.wait(29).ask("status")).toContain("FIX: -32.09523, 115.80060 (GPS)");
    expect(box.wait(2).ask("gpsposition 5678")).toEqual(["ERROR: No valid GPS position"]);
    box.hal.gps.send(sentence(`GPGGA,000100,${PLACE},1,08,0.9,12.0,M,,M,,`));
    expect(box.wait(0.3).ask("status")).toContain("TIME: 2027-01-01T00:01:00Z");
    box.ask("set hf.dialect codan");
    box.clear();
    box.type('pagecall 5678 "$GPS $DATE" -lbt').settle();
    expect(hear(box.sent, "hf")[0].text).toBe("3205.71S 11548.04E +12.0M 000100 (A) FRI JAN 01 2027");
  });

  it("answers a status request with its diagnostics, and VSWR once it has transmitted", () => {
    const system = {
      serialNumber: "00481516",
      supplyVolts: () => 13.62,
      bridgeVolts: () => ({ forward: 2, reflected: 0.4 }),
    };
    const { base, call } = pair(JSON_EVENTS, {}, { system });
    call("statuscall 5678");
    expect(base.events).toMatchObject([{ kind: "status", serial: "00481516", version: VERSION, supplyVolts: 13.6 }]);
    expect(base.events[0].requestSnrDb).toBeGreaterThan(15);
    expect(base.events[0].vswr).toBeUndefined();
    base.ask("set events text");
    call("statuscall 5678 0");
    expect(base.lines.at(-1)).toMatch(/^STATUS-CALL-ACK: .*, "SERIAL 00481516 V[\d.]+ RX13.6 SNR\d+ SWR1.5"$/);
  });

  it("hands a status call's text to the console, and says so when nothing there answers", () => {
    const { base, truck, air, call } = pair();
    base.type('statuscall 5678 "tank level?"');
    air.runUntil(() => truck.text.includes('"tank level?"'));
    truck.type('statusack 1234 "40 %"');
    air.settle();
    expect(base.lines.slice(3)).toEqual(["CALL DETECTED", expect.stringMatching(/^STATUS-CALL-ACK: .*, "40 %"$/)]);
    call('statuscall 5678 "again"');
    expect(base.lines.at(-1)).toBe("NO EXTERNAL UNIT CONNECTED OR NO RESPONSE");
    expect(base.ask("log").at(-1)).toMatch(/^LOG: STATUS-CALL-ACK: .* 5678, .*, NO EXTERNAL UNIT/);
  });

  it.each([
    ["answer.selcall", "selcall 5678"],
    ["answer.beacon", "selbeacon 5678"],
    ["answer.page", "pagecall 5678 A"],
    ["answer.position", "gpsbeacon 5678"],
    ["answer.status", "statuscall 5678"],
  ])("stays silent with %s off", (setting, command) => {
    const { truck, call } = pair({ "hf.wait": "5" }, { [setting]: "off" });
    call(command);
    expect([truck.lines.length, truck.spans("ptt")]).toEqual([2, []]);
  });

  it("limits its answers under a flood of requests, and says which it skipped", () => {
    const truck = new Station({ id: "5678" });
    const request = joined(selcallAudio([120, 56, 78, 100, 12, 34, 117], { dotsSeconds: 1 }), silence(1));
    truck.listen(joined(...Array(24).fill(request))).settle();
    expect(truck.lines.filter((line) => line.startsWith("SEL-CALL"))).toHaveLength(24);
    // Five in each of the two minutes.
    expect(truck.spans("ptt")).toHaveLength(10);
    expect(truck.lines.filter((line) => line.startsWith("ANSWER SKIPPED"))).toHaveLength(14);
  });

  it("does not answer its own signal coming back", () => {
    const box = new Station({ id: "1234", "hf.preamble": "1" }).type("selcall 1200", "gpsbeacon 1234");
    let echo = new Int16Array(160);
    const loop = {
      idle: true,
      play: () => echo,
      hear: (block) => {
        echo = block;
      },
    };
    new Air([box, loop]).settle();
    expect([box.spans("alarm"), box.spans("ptt").length]).toEqual([[], 2]);
  });

  it("answers a 99 beacon only when told to, without ringing", () => {
    for (const [setting, answers] of [
      ["off", 0],
      ["on", 1],
    ]) {
      const { truck, call } = pair({}, { "hf.beacon99": setting });
      call("selcall 5699");
      expect([truck.spans("ptt").length, truck.spans("alarm")]).toEqual([answers, []]);
    }
  });

  it("answers to every address of selfid, from the one called", () => {
    const { base, truck, call } = pair({ id: "123456", ...JSON_EVENTS });
    expect(truck.ask("selfid 4321, 654321")).toEqual(["SELFID-LIST: 4321, 654321"]);
    call("gpsbeacon 654321");
    expect(base.events).toMatchObject([{ kind: "gps", from: "654321", to: "123456" }]);
    expect(truck.ask("selcall 1111 from 5678")).toEqual(["ERROR: FROM selfid 5678 not valid"]);
    truck.ask("set id 1112");
    truck.ask("set id 5678");
    expect(truck.ask("selfid")).toEqual(["SELFID-LIST: 5678"]);
  });

  it("reports a call of no known kind with its symbols, and control characters as text", () => {
    const box = new Station({ id: "5678", "answer.page": "off" });
    box.listen(selcallAudio([120, 56, 78, 100, 12, 34, 109, 7, 117])).settle();
    box.listen(selcallAudio([120, 56, 78, 100, 12, 34, 116, 13, 10, 79, 75, 27, 34, 117])).settle();
    expect(box.lines).toEqual([
      "CALL DETECTED",
      expect.stringMatching(/^UNKNOWN-CALL: .*, 120 56 78 100 12 34 109 7 117$/),
      "CALL DETECTED",
      expect.stringMatching(/, "\\u000D\\u000AOK\\u001B\\""$/),
    ]);
  });
});

describe("the front panel", () => {
  it("calls the stored address once for a press, and says when there is none", () => {
    const { base, truck, air } = pair();
    base.wait(0.1).hal.press("call", 200);
    expect(base.wait(1).lines).toEqual(["ERROR: The call button has no address: set button.call"]);
    base.ask("set button.call 5678");
    base.hal.press("call", 9000);
    air.settle();
    expect(truck.lines.filter((line) => line.startsWith("SEL-CALL"))).toHaveLength(1);
  });

  it("sends an emergency to everyone only when the button is held", () => {
    const { base, truck, air } = pair({ "gps.fixed": "10,20", "emergency.tries": "1" }, JSON_EVENTS);
    base.wait(0.1).hal.press("emergency", 1800);
    air.settle();
    expect(base.spans("ptt")).toEqual([]);
    base.hal.press("emergency", 2200);
    air.settle();
    expect(truck.events).toMatchObject([{ kind: "emergency", to: "0000", lat: 10, lon: 20 }]);
    // The alarm goes on until the call button answers it, and that press sends nothing.
    expect(truck.wait(60).spans("alarm")[0].toMs).toBe(Infinity);
    truck.hal.press("call", 200);
    expect(truck.wait(1).spans("alarm")[0].toMs).toBeLessThan(Infinity);
    expect(truck.spans("ptt")).toEqual([]);
  });

  it("ignores a button that is stuck from power-up", () => {
    const box = new Station({ id: "1234" });
    box.hal.panel.isPressed = () => true;
    expect(box.wait(11).spans("ptt")).toEqual([]);
  });

  it("rings, opens the mute and flashes for a call, until they time out or hangup", () => {
    const { truck, call } = pair({}, { "alarm.hold": "3", "mute.hold": "20" });
    call("selcall 5678");
    truck.wait(20);
    const [alarm] = truck.spans("alarm");
    expect(alarm.toMs - alarm.fromMs).toBeCloseTo(3050, -2.3);
    expect(truck.spans("mute")[0].fromMs - alarm.fromMs).toBeCloseTo(20_050, -2.3);
    const flashes = () => {
      truck.clear();
      return truck.wait(4).spans("led").length;
    };
    expect(flashes()).toBe(16);
    call("selcall 5678");
    expect(truck.ask("hangup")).toEqual(["OK", "LINK: CLOSED"]);
    expect(truck.spans("mute")).toHaveLength(1);
    expect(flashes()).toBe(2);
    expect(truck.ask("hangup")).toEqual(["ERROR: No active link"]);
  });
});
