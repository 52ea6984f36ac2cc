import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseSentence, SentenceFinder } from "../../../lib/gps/nmea.js";
import { rangeAndBearing } from "../../../lib/gps/range.js";
import { nmeaFields } from "../../../lib/position.js";
import { parsePosition } from "../../../lib/typed-position.js";
import { sentence } from "../../../sim/nmea.js";

// The examples that nearly every description of NMEA 0183 prints, with their printed checksums.
const RMC = "$GPRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W*6A\r\n";
const GGA = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";
const position = { lat: 48 + 7.038 / 60, lon: 11 + 31 / 60 };

function read(...pieces) {
  const finder = new SentenceFinder();
  const sentences = [];
  for (const piece of pieces) finder.push(piece, (_, text) => sentences.push(parseSentence(text)));
  return sentences;
}

describe("NMEA", () => {
  it("reads the printed examples, however they are cut up", () => {
    const timeOfDayMs = (12 * 3600 + 35 * 60 + 19) * 1000;
    const expected = [
      { position, timeOfDayMs, dateMs: Date.UTC(1994, 2, 23) },
      { position, timeOfDayMs, altitudeM: 545.4 },
    ];
    expect(read(RMC + GGA)).toEqual(expected);
    expect(read(...(RMC + GGA))).toEqual(expected);
  });

  it.each([
    ["another talker", sentence("GNRMC,123519.00,A,4807.0380,N,01131.0000,E,,,230394,,,D,V")],
    ["a start in mid-sentence", RMC.slice(20) + RMC],
    ["binary between", `\xB5\x62\x01$\x07\x00*\xFF${RMC}`],
    ["no line end", RMC.trim()],
    ["lower case", RMC.toLowerCase()],
    ["empty time and date", sentence("GPRMC,,A,4807.038,N,01131.000,E,,,,,")],
  ])("finds the fix with %s", (_, text) => {
    expect(read(text)).toMatchObject([{ position }]);
  });

  it.each([
    ["a void RMC", "GPRMC,123519,V,4807.038,N,01131.000,E,,,230394,,"],
    ["mode N", "GPRMC,123519,A,4807.038,N,01131.000,E,,,230394,,,N"],
    ["quality 0", "GPGGA,123519,4807.038,N,01131.000,E,0,00,,,M,,M,,"],
    ["empty fields", "GPRMC,123519,A,,,,,,,230394,,"],
    ["no hemisphere", "GPGGA,123519,4807.038,,01131.000,E,1,08,0.9,545.4,M,46.9,M,,"],
    ["60 minutes", "GPGGA,123519,4860.000,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,"],
    ["91 degrees", "GPGGA,123519,9100.000,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,"],
  ])("finds no position in %s", (_, body) => {
    expect(read(sentence(body))).toMatchObject([{ position: undefined }]);
  });

  it("refuses a wrong or missing checksum, and a maker's own sentence", () => {
    expect(read(RMC.replace("4807", "4808"))).toEqual([undefined]);
    expect(read(RMC.replace("*6A", "") + sentence("PGRMC,A,218.8,100,,,,,,A,3,1,2,4,30"))).toEqual([]);
  });

  it("finds the next sentence after any bytes, and only positions in range in any fields", () => {
    const bytes = fc.string({ unit: fc.constantFrom(..."$*,.GPRMC019AN\r\n\x00\xFF"), maxLength: 300, size: "max" });
    const field = fc.constantFrom("", "A", "N", "S", "E", "W", "1", "4807.038", "99999.9", "-1", "1e9", ".", "235960");
    fc.assert(
      fc.property(bytes, fc.array(field, { maxLength: 14, size: "max" }), (noise, fields) => {
        const sentences = read(noise, sentence(`GPGGA,${fields}`), RMC);
        expect(sentences.at(-1).position).toEqual(position);
        for (const found of sentences) expect(Math.abs(found?.position?.lat ?? 0)).toBeLessThanOrEqual(90);
      }),
    );
  });
});

describe("positions", () => {
  it.each(["-32.5,115.25", "-32.5 115.25", "32.5S, 115.25E", "32.5 s 115.25 e"])("reads %s", (text) => {
    expect(parsePosition(text)).toEqual({ lat: -32.5, lon: 115.25 });
  });

  it.each([
    ["91,0", /latitude/],
    ["0,181", /longitude/],
    ["-3S,4E", /not both/],
  ])("refuses %s", (text, message) => {
    expect(() => parsePosition(text)).toThrow(message);
  });

  it("writes minutes with carry", () => {
    expect(nmeaFields({ lat: -(9 + 59.99996 / 60), lon: -0.5 }, 4)).toEqual(["1000.0000", "S", "00030.0000", "W"]);
  });

  it("gives the Aviation Formulary's worked example, Los Angeles to New York", () => {
    const { rangeKm, bearingDegrees } = rangeAndBearing(
      { lat: 33.95, lon: -118.4 },
      { lat: 40 + 38 / 60, lon: -(73 + 47 / 60) },
    );
    expect(rangeKm / 6371.0088).toBeCloseTo(0.623585, 5);
    expect(Math.round(bearingDegrees)).toBe(66);
  });
});
