import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codewordToHex, withCheckBits } from "../../lib/mpt/check-bits.js";
import { decodeAddress } from "../../lib/mpt/codec.js";
import { CallLog, MOST_ENTRIES } from "../../web/log/call-log.js";
import { csvOf, gpxOf } from "../../web/log/export.js";
import { bitFieldsOf } from "../../web/log/mpt-words.js";
import { minutesAndSeconds } from "../../web/log/time.js";
import { Trace } from "../../web/scope/trace.js";

const PAGE = { t: 1, mode: "hf", kind: "page", to: "0012", from: "5678" };

function logOf(events, trace = new Trace("a.wav"), date = undefined) {
  const log = new CallLog();
  for (const event of events) log.add({ event, trace, seconds: event.t, date }, {});
  return log;
}

function cellsOf(row, separator) {
  const cell = new RegExp(`("(?:[^"]|"")*"|[^${separator}]*)(?:${separator}|$)`, "g");
  return [...row.matchAll(cell)].slice(0, -1).map(([, text]) => text.replace(/^"(.*)"$/, "$1").replaceAll('""', '"'));
}

function wordEvent(high, low, direction = "forward") {
  const word = withCheckBits(high | 0x8000_0000, low);
  const { name, fields } = decodeAddress(word, direction);
  return { t: 0, mode: "mpt", kind: name, hex: codewordToHex(word), fields };
}

describe("the call log", () => {
  it("counts a codeword that keeps coming, and logs it anew after a pause", () => {
    const word = wordEvent(0xffaa_ac01, 0xb004_0000);
    const log = logOf([0, 20, 40, 100].map((t) => ({ ...word, t })));
    expect(log.entries.map(({ seconds, count }) => [seconds, count])).toEqual([
      [0, 3],
      [100, 1],
    ]);
  });

  it("takes the same grant, seconds later, for a new call", () => {
    const grant = wordEvent(0xab03_e002, 0x81f4_0000);
    const log = logOf([0, 0.1, 10].map((t) => ({ ...grant, t })));
    expect(log.entries.map(({ event, count }) => `${event.kind} ${count}`)).toEqual(["GTC 2", "GTC 1"]);
  });

  it("keeps the newest calls when it is full", () => {
    const log = logOf(Array.from({ length: MOST_ENTRIES + 2 }, (_, t) => ({ ...PAGE, t })));
    expect([log.entries.length, log.entries[0].seconds, log.overflowed]).toEqual([MOST_ENTRIES, 2, true]);
  });

  it("draws all 64 bits of any address word, and puts it into words", () => {
    fc.assert(
      fc.property(fc.integer(), fc.integer(), fc.constantFrom("forward", "return"), (high, low, direction) => {
        const event = wordEvent(high, low, direction);
        const bits = bitFieldsOf(event).map(({ bits, value }) => value.toString(2).padStart(bits, "0"));
        expect(bits.join("")).toBe(BigInt(`0x${event.hex}`).toString(2));
        const described = logOf([event]).entries[0].summary.content !== event.hex;
        expect(described || /^(CUSTOM|RESERVED)$/.test(event.kind)).toBe(true);
      }),
    );
  });

  it("takes events whose fields are of any type", () => {
    const names = "to from text lat lon rangeKm bearing hex fields content symbols tones utc serial".split(" ");
    const fields = fc.dictionary(fc.constantFrom(...names), fc.oneof(fc.jsonValue(), fc.constant("80D9346520C0A5E2")));
    fc.assert(
      fc.property(fc.constantFrom("hf", "mpt", "tone", "sitor"), fields, (mode, rest) => {
        const { entries } = logOf([{ t: 1, mode, kind: "x", ...rest }], new Trace(), new Date(0));
        expect(csvOf(entries).split("\r\n")).toHaveLength(3);
        expect(gpxOf(entries)).toContain("</gpx>");
      }),
    );
  });

  it("rounds a time before it parts the minutes", () => expect(minutesAndSeconds(59.97, 1)).toBe("1:00.0"));
});

describe("the exports", () => {
  const hostile = fc.string({ unit: fc.constantFrom(..."=+-@\t\r\n ,;\"'<>&A1\0\u202E"), minLength: 1 });

  it("hold no cell that a spreadsheet would run, whether it cuts at commas or at semicolons", () => {
    fc.assert(
      fc.property(hostile, (text) => {
        const [heading, row] = csvOf(logOf([{ ...PAGE, text, symbols: [1] }], new Trace(text)).entries).split("\r\n");
        expect(cellsOf(row, ",")).toHaveLength(cellsOf(heading, ",").length);
        for (const cell of [...cellsOf(row, ","), ...row.split(";")]) expect(cell).not.toMatch(/^[\s"]*[=+\-@]/);
        expect(row).not.toMatch(/\p{C}/u);
      }),
    );
  });

  it("keep text, leading zeros and negative numbers as they are", () => {
    const events = [
      { ...PAGE, text: 'A "B", C' },
      { ...PAGE, kind: "gps", lat: -1.5, lon: -2, offset: -3 },
    ];
    expect(csvOf(logOf(events).entries).split("\r\n").slice(1, 3)).toEqual([
      ',a.wav,1,hf,page,5678,0012,"A ""B"", C",,,,,,,1,',
      ",a.wav,1,hf,gps,5678,0012,,-1.5,-2,,,,-3,1,",
    ]);
  });

  it("let no text make an element of the GPX", () => {
    fc.assert(
      fc.property(hostile, (text) => {
        const gpx = gpxOf(logOf([{ ...PAGE, from: text, kind: text, lat: 0, lon: 0 }], new Trace(text)).entries);
        const inside = /<wpt .*?>(.*)<\/wpt>/.exec(gpx)[1];
        expect(inside.replace(/<\/?(name|desc|src|type)>|&#\d+;/g, "")).not.toMatch(/[<>&\p{C}]/u);
      }),
    );
  });

  it("give a waypoint only to a call with a position, timed by the box's GPS if it can", () => {
    const events = [PAGE, { ...PAGE, lat: 1e-7, lon: 180, utc: "2031-04-05T06:07:08Z" }];
    const points = gpxOf(logOf(events, new Trace(), new Date(0)).entries).match(/<wpt.*?<\/time>/g);
    expect(points).toEqual(['<wpt lat="0.000000" lon="-180.000000"><time>2031-04-05T06:07:08Z</time>']);
  });
});
