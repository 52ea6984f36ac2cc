import { describe, expect, it } from "vitest";
import { Air } from "../../../sim/air.js";
import { rmc } from "../../../sim/nmea.js";
import { lacksProgram, runProgram } from "../../support/programs.js";
import { Station } from "../../support/station.js";
import { Rig } from "../radio/rig.js";

const BASE = { id: "1234", "hf.preamble": "1", "gps.fixed": "-31.9523,115.8613" };
const TRUCK = { id: "5678", "hf.preamble": "1", "gps.fixed": "-32.0952,115.8006" };

function pair(settings = {}) {
  const base = new Station({ ...BASE, ...settings });
  const truck = new Station(TRUCK);
  base.ask('contact add "Red Truck" 5678');
  base.clear();
  return { base, truck, air: new Air([base, truck], { snrDb: 10 }) };
}

describe("contacts", () => {
  it("are listed, replaced in any case, and deleted", () => {
    const station = new Station();
    station.type("contact add Base 0012", "contact add 4WD 567890", "contact add BASE 1234", "contact add X 1111");
    station.type("contact delete x").wait(0.2);
    expect(station.ask("contact list")).toEqual(["CONTACT: BASE, 1234", "CONTACT: 4WD, 567890"]);
    expect(station.ask("contact delete X")).toEqual(["ERROR: Contact not found"]);
    expect(station.ask("contact add X 123")).toEqual(["ERROR: Invalid address"]);
    for (const name of ["4321", "A,B", "all", "None", "-lbt", "A@B", '" A"']) {
      expect(station.ask(`contact add ${name} 1234`)[0]).toContain("ERROR: A contact's name has");
    }
  });

  it("serve as an address, and show in the events, the log and the fleet but not in a CICS line", () => {
    const { base, truck, air } = pair();
    base.type('gpsbeacon "red truck"');
    air.settle();
    expect(base.text).toMatch(/GPS-POSITION: 1, +5678, +1234, [^,]+, 3205.7\d+, S, 11548.0\d+, E\r/);
    expect(base.ask("log").join()).toContain("Red Truck");
    expect(base.ask("fleet")[0]).toMatch(
      /^FLEET: 5678, Red Truck, -32.0952\d, 115.8006\d, \d s, 16.9 km, 200 deg, -, (9|10|11) dB, heard \d s, ok$/,
    );
    base.type("set events json");
    truck.type("selcall 1234");
    air.run(6);
    expect(base.events).toMatchObject([{ from: "5678", name: "Red Truck" }]);
  });
});

describe("waypoints", () => {
  it.skipIf(lacksProgram("gpsbabel"))("go out for each position heard, and gpsbabel reads them", () => {
    const { base, truck, air } = pair({ waypoints: "gps" });
    truck.type("gpsposition 1234");
    air.settle();
    const sent = base.hal.gps.take();
    expect(base.ask("fleet nmea")).toEqual([sent.trim()]);
    const read = runProgram("gpsbabel", ["-w", "-i", "nmea", "-f", "-", "-o", "unicsv", "-F", "-"], sent).toString();
    expect(read).toMatch(/^1,-32\.0952\d\d,115\.8006\d\d,"Red Truck"/m);
  });
});

describe("with channels", () => {
  function scanning() {
    const base = new Rig({ ...BASE, "hf.preamble": "2" }).type("scan on").wait(0.1);
    const truck = new Rig({ ...TRUCK, "hf.preamble": "2" }, { type: "kenwood" }).type("scan on");
    return { base, truck, air: new Air([base, truck], { snrDb: 10 }) };
  }

  it("callback calls whoever rang last, on the channel that they used", () => {
    const { base, truck, air } = scanning();
    expect(base.ask("callback")).toEqual(["ERROR: No call to return"]);
    truck.type("chan HIGH", "selcall 1234");
    air.settle();
    base.type("hangup", "chan LOW", "callback").sentOn.clear();
    air.settle();
    expect([...base.sentOn]).toEqual([11_612_000]);
    expect(truck.text).toMatch(/SEL-CALL: HIGH, +1234, +5678/);
  });

  it("chantest ranks the channels, and the next call takes the best", () => {
    const { base, truck, air } = scanning();
    air.setPath(truck, base, { snrDb: 0 }, 7045.5);
    air.setPath(base, truck, "none", 4010);
    base.type("chantest 5678");
    air.settle();
    expect(base.lines.filter((line) => line.startsWith("CHANTEST"))).toEqual([
      expect.stringMatching(/^CHANTEST: 1, HIGH, (8|9|10|11|12) dB$/),
      expect.stringMatching(/^CHANTEST: 2, MID, -?[012] dB$/),
      "CHANTEST: -, LOW, NO ANSWER",
      "CHANTEST: DONE",
    ]);
    base.type("selcall 5678").sentOn.clear();
    expect([...base.wait(3).sentOn]).toEqual([11_612_000]);
  });

  it("hangup ends a channel test", () => {
    const base = new Rig().type("chantest 5678").wait(2);
    expect(base.ask("chantest 5678")).toEqual(["ERROR: System is busy"]);
    expect(base.ask("hangup")).toContain("CHANTEST: CANCELLED");
    expect(base.wait(8).spans("ptt")).toHaveLength(1);
  });
});

describe("on the air", () => {
  it("a tracked station reports once it has a fix, and says nothing of it", () => {
    const base = new Station(BASE);
    const truck = new Station({ id: "5678", "hf.preamble": "1" })
      .type("contact add HQ 1234", "set track.to hq")
      .wait(5);
    expect(truck.lines).toEqual(["OK", "OK", expect.stringMatching(/^WARNING: track.to cannot call hq: No GPS/)]);
    truck.wait(28).clear();
    truck.hal.gps.send(rmc("3205.7140,S,11548.0360,E", Date.UTC(2030, 0, 1)));
    new Air([base, truck]).runUntil(() => base.text.includes("GPS-POSITION"), 20);
    expect(truck.wait(1).lines).toEqual([]);
  });

  it("a poll asks one station at a time, and keeps the answers out of the log", () => {
    const { base, air } = pair({ "hf.wait": "9" });
    base.type('set poll.list "4321, Red Truck"');
    air.runUntil(() => base.text.includes("GPS-POSITION"), 60);
    const [first, second] = base.spans("ptt");
    expect(second.fromMs - first.toMs).toBeGreaterThan(12_000);
    expect([/CALL S|NO RESPONSE/.test(base.text), base.ask("log")]).toEqual([false, ["LOG: empty"]]);
    expect(base.ask("fleet").map((line) => line.split(", ").length)).toEqual([11, 11]);
  });
});
