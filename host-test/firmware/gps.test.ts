import { describe, expect, it } from "vitest";
import { rmc, sentence } from "../../sim/nmea.js";
import { lacksShared, sharedText } from "../support/shared.js";
import { Station } from "../support/station.js";
import { PLACE } from "./hf/pair.js";

const FIX = "FIX: -32.09523, 115.80060 (GPS)";
const status = (box, name) => box.ask("status").find((line) => line.startsWith(name));

function fed(nmea, box = new Station()) {
  box.hal.gps.send(nmea);
  return box.wait(1.2 + nmea.length / 960);
}

describe("only a real fix", () => {
  it.each([
    `GPGLL,${PLACE},063000,A,D`,
    `GPGLL,${PLACE}`,
    `GNGNS,063000,${PLACE},NA,09,0.9,15.7,-31.6,,`,
    `GPGGA,063000,${PLACE},4,09,2.0,15.7,M,-31.6,M,,`,
  ])("is taken, such as %s", (body) => expect(status(fed(sentence(body)), "FIX")).toBe(FIX));

  it.each([
    ...[6, 7, 8].map((quality) => `GPGGA,063000,${PLACE},${quality},09,2.0,15.7,M,-31.6,M,,`),
    ...[..."EMSN"].flatMap((mode) => [
      `GPRMC,063000,A,${PLACE},0,0,171226,,,${mode}`,
      `GPGLL,${PLACE},063000,A,${mode}`,
      `GNGNS,063000,${PLACE},${mode}N,09,0.9,15.7,-31.6,,`,
    ]),
    `GPGLL,${PLACE},063000,V`,
  ])("is taken, and not %s", (body) => {
    const box = fed(sentence(body));
    expect([box.box.gps.lastFix(), status(box, "TIME")]).toEqual([undefined, "TIME: not set"]);
  });

  it("is taken, when one sentence of a receiver in demonstration mode does not own up", () => {
    const second =
      sentence(`GPRMC,063000,A,${PLACE},0,0,171226,,`) + sentence(`GPGGA,063000,${PLACE},8,09,2,1,M,1,M,,`);
    const box = fed(second);
    expect(status(box, "FIX")).toBe("FIX: no fix: the receiver is in demonstration mode");
    expect(status(fed(rmc(PLACE), box.wait(3)), "FIX")).toBe(FIX);
  });

  it("is kept, when the sentence that owns up comes after the one that did not", () => {
    const box = fed(rmc(PLACE)).wait(5);
    fed(sentence("GPRMC,063000,A,1000.0000,N,02000.0000,E,0,0,171226,,"), box).box.gps.catchUp();
    fed(sentence("GPGGA,063000,1000.0000,N,02000.0000,E,8,09,2,1,M,1,M,,"), box);
    const { position, ageMs } = box.box.gps.lastFix();
    expect([Math.round(position.lat), ageMs > 7000]).toEqual([-32, true]);
  });

  it.skipIf(lacksShared())("is taken from the field's logs", () => {
    expect(fed(sharedText("field/gps-simulated.nmea")).box.gps.lastFix()).toBeUndefined();
    expect(status(fed(sharedText("field/gps-gll-only.nmea")), "FIX")).toBe(FIX);
  });

  it("stays as the last fix after it is lost, even within the same second", () => {
    const box = fed(rmc(PLACE) + sentence("GPRMC,063001,V,,,,,,,171226,,,N")).wait(100);
    expect(box.box.gps.fix().state).toBe("no-fix");
    expect(box.box.gps.lastFix().position.lon).toBeCloseTo(115.8006, 6);
    expect(box.box.gps.lastFix().ageMs).toBeCloseTo(101_200, -3);
  });
});

describe("the time", () => {
  it("is not made up from the time since power-up", () => {
    const box = new Station().wait(5);
    expect(box.ask("time")).toEqual(["TIME: not set"]);
    expect(box.ask('prompt "$DATE"')[0]).toBe("PROMPT: DATE NOT SET");
    expect(box.ask('prompt "$TIME"').at(-1)).toBe("PROMPT: --:--:--");
  });

  it.each(["2027-02-24 22:28", "2027-02-24T22:28:00.000Z", "2027/2/25 06:28 +08:00"])(
    "is set by %s, and runs on",
    (text) => {
      const box = new Station();
      expect(box.ask(`time ${text}`)).toEqual(["TIME: 2027-02-24T22:28:00Z"]);
      expect(box.wait(61).ask("time")).toEqual(["TIME: 2027-02-24T22:29:01Z"]);
      expect(fed(rmc(PLACE, Date.UTC(2028, 0, 2, 3, 4)), box).ask("time")).toEqual(["TIME: 2028-01-02T03:04:01Z"]);
    },
  );

  it.each([
    ["2019-04-06 12:00", "That date is before this firmware"],
    ["2027-02-30 12:00", "There is no such date"],
    ["2027-02-20 24:00", "There is no such date"],
    ["2027-02-20 12:00 +08:75", "There is no such date"],
    ["01/02/2027 12:00", "Give the date and the time in UTC"],
  ])("is not set by %s", (text, error) => {
    const box = new Station();
    expect([...box.ask(`time ${text}`), ...box.ask("time")]).toEqual([expect.stringContaining(error), "TIME: not set"]);
  });

  it("has no date from a receiver whose week number has rolled over", () => {
    expect(fed(rmc(PLACE, Date.UTC(2007, 4, 6, 6, 30))).ask("time")).toEqual(["TIME: 06:30:01Z, date not set"]);
  });

  it("comes from the platform's clock where there is one", () => {
    const box = fed(rmc(PLACE), new Station({}, { system: { utcMs: () => Date.UTC(2030, 5, 1) } }));
    expect(box.ask("time")).toEqual(["TIME: 2030-06-01T00:00:00Z"]);
  });
});
