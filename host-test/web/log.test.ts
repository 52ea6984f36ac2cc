import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { codewordToHex, withCheckBits } from "../../lib/mpt/check-bits.js";
import { decodeAddress } from "../../lib/mpt/codec.js";
import { readerOf } from "../../web/box/scratch.js";
import { CallLog, MOST_ENTRIES, ROOM_ENTRIES } from "../../web/log/call-log.js";
import * as exported from "../../web/log/export.js";
import { filtered } from "../../web/log/filter.js";
import { bitFieldsOf } from "../../web/log/mpt-words.js";
import { minutesAndSeconds } from "../../web/log/time.js";
import { Trace } from "../../web/scope/trace.js";
import { lacksProgram, runProgram } from "../support/programs.js";
import { done, MemoryLogStore, pass, withoutBrowser } from "./rig.js";

withoutBrowser();

const PAGE = { t: 1, mode: "hf", kind: "page", to: "0012", from: "5678" };
const DEFAULTS = readerOf({});
const LIVE = { kind: "live", atMs: 0 };
const namer = (address) => (address === "4321" ? "TRUCK" : undefined);
const csvOf = (entries) => exported.csvOf(entries, namer);
const gpxOf = (entries) => exported.gpxOf(entries, namer);

function logOf(
  events,
  source = { kind: "recording", fileName: "a.wav" },
  log = new CallLog(new MemoryLogStore(), () => {}),
) {
  const trace = new Trace();
  for (const event of events) log.add({ event, source, place: { trace, seconds: event.t } }, DEFAULTS);
  return log;
}

function cellsOf(row, separator) {
  const cell = new RegExp(`("(?:[^"]|"")*"|[^${separator}]*)${separator}`, "g");
  return [...(row + separator).matchAll(cell)].map(([, text]) => text.replace(/^"(.*)"$/, "$1").replaceAll('""', '"'));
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
    expect(log.entries.map(({ event, count }) => [event.t, count])).toEqual([
      [0, 3],
      [100, 1],
    ]);
  });

  it("takes the same grant, seconds later, for a new call", () => {
    const grant = wordEvent(0xab03_e002, 0x81f4_0000);
    const log = logOf([0, 0.1, 10].map((t) => ({ ...grant, t })));
    expect(log.entries.map(({ event, count }) => `${event.kind} ${count}`)).toEqual(["GTC 2", "GTC 1"]);
  });

  it("makes room first from recordings, then from the oldest calls, and never from an unacknowledged emergency", () => {
    const log = logOf(
      [{ ...PAGE, kind: "emergency" }, ...Array.from({ length: MOST_ENTRIES - 10 }, (_, t) => ({ ...PAGE, t }))],
      LIVE,
    );
    const { entries, overflowed } = logOf(Array(10).fill(PAGE), undefined, log);
    expect([entries.length, overflowed.value]).toEqual([MOST_ENTRIES + 1 - ROOM_ENTRIES, true]);
    expect([entries[0].event.kind, entries[1].event.t, entries.at(-1).source.kind]).toEqual([
      "emergency",
      ROOM_ENTRIES - 10,
      "live",
    ]);
  });

  it("is filtered by every word, and by a name that a station got later", () => {
    const sent = { ...PAGE, kind: "outgoing", call: "page", to: "4321", state: "no-response" };
    const { entries } = logOf([{ ...PAGE, text: "Fuel low" }, { ...PAGE, from: "4321", text: "FUEL OK" }, sent], LIVE);
    const found = (filter) =>
      filtered(entries, filter, [{ name: "Truck", address: "4321" }]).map((entry) => entries.indexOf(entry));
    expect(["fuel", "FUEL truck", "sent no response", "1970-01-01"].map(found)).toEqual([[0, 1], [1], [2], [0, 1, 2]]);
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
    const names =
      "to from name call state reason attempt text lat lon rangeKm bearing hex fields content symbols tones utc serial".split(
        " ",
      );
    const fields = fc.dictionary(fc.constantFrom(...names), fc.oneof(fc.jsonValue(), fc.constant("80D9346520C0A5E2")));
    fc.assert(
      fc.property(
        fc.constantFrom("hf", "mpt", "tone", "sitor"),
        fc.constantFrom("x", "outgoing", "emergency", "call"),
        fields,
        (mode, kind, rest) => {
          const { entries } = logOf([{ t: 1, mode, kind, ...rest }], LIVE);
          expect(csvOf(entries).split("\r\n")).toHaveLength(3);
          expect(gpxOf(entries)).toContain("</gpx>");
        },
      ),
    );
  });

  it("rounds a time before it parts the minutes", () => expect(minutesAndSeconds(59.97, 1)).toBe("1:00.0"));
});

describe("the stored log", () => {
  const texts = (log) => log.entries.map(({ summary }) => summary.content);
  const pages = (...words) => words.map((text) => ({ ...PAGE, text }));

  async function opened(store, onTrouble = () => {}) {
    await pass();
    const log = new CallLog(store, onTrouble);
    await done(log.loaded);
    return log;
  }

  it("keeps its order with two windows open, and with the clock put back", async () => {
    const store = new MemoryLogStore();
    for (const [index, log] of [await opened(store), await opened(store)].entries()) {
      logOf(pages(`window ${index}`), LIVE, log);
      await pass();
    }
    vi.setSystemTime(Date.now() - 3_600_000);
    logOf(pages("later"), LIVE, await opened(store));
    expect(texts(await opened(store))).toEqual(["window 0", "window 1", "later"]);
  });

  it("can have its Clear undone, after a reload too, until it is deleted for good", async () => {
    const store = new MemoryLogStore();
    const first = logOf(pages("A", "B"), LIVE, await opened(store));
    first.clear();
    logOf(pages("C"), LIVE, first);
    const second = await opened(store);
    expect([texts(second), second.clearedCount.value]).toEqual([["C"], 2]);
    second.undoClear();
    const third = await opened(store);
    expect(texts(third)).toEqual(["A", "B", "C"]);
    third.clear();
    third.deleteCleared();
    await pass();
    expect(store.records.size).toBe(0);
  });

  it("tells of a full store, keeps the calls meanwhile, and stores them once there is room", async () => {
    const store = new MemoryLogStore();
    const troubles = [];
    const log = await opened(store, (text) => troubles.push(text));
    store.refusal = new DOMException("", "QuotaExceededError");
    logOf(pages("A"), LIVE, log);
    await pass();
    store.refusal = undefined;
    logOf(pages("B"), LIVE, log);
    expect(texts(await opened(store))).toEqual(["A", "B"]);
    expect(troubles).toEqual([expect.stringContaining("store is full"), undefined]);
  });
});

describe("the exports", () => {
  const hostile = fc.string({ unit: fc.constantFrom(..."=+-@\t\r\n ,;\"'<>&A1\0\u202E"), minLength: 1 });

  it("hold no cell that a spreadsheet would run, whether it cuts at commas or at semicolons", () => {
    fc.assert(
      fc.property(hostile, (text) => {
        const [heading, row] = csvOf(
          logOf([{ ...PAGE, text, symbols: [1] }], { kind: "recording", fileName: text }).entries,
        ).split("\r\n");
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
      ',a.wav,1,hf,page,5678,0012,"A ""B"", C",,,,,,,1,,received,,,',
      ",a.wav,1,hf,gps,5678,0012,,-1.5,-2,,,,-3,1,,received,,,",
    ]);
  });

  it("let no text make an element of the GPX", () => {
    fc.assert(
      fc.property(hostile, (text) => {
        const gpx = gpxOf(
          logOf([{ ...PAGE, from: text, kind: text, lat: 0, lon: 0 }], { kind: "recording", fileName: text }).entries,
        );
        const inside = gpx.split("\n").slice(2, -2).join("");
        const markup = /<\/?(name|desc|src|type|trk|trkseg|(wpt|trkpt)( lat="0.0+" lon="0.0+")?)>|&#\d+;/g;
        expect(inside.replace(markup, "")).not.toMatch(/[<>&\p{C}]/u);
      }),
    );
  });

  it("give a waypoint only to a call with a position, timed by the box's GPS if it can", () => {
    const events = [PAGE, { ...PAGE, lat: 1e-7, lon: 180, utc: "2031-04-05T06:07:08Z" }];
    const points = gpxOf(logOf(events, LIVE).entries).match(/<wpt.*?<\/time>/g);
    expect(points).toEqual(['<wpt lat="0.000000" lon="-180.000000"><time>2031-04-05T06:07:08Z</time>']);
  });

  it.skipIf(lacksProgram("gpsbabel"))("hold one track a station, as gpsbabel reads them", () => {
    const fix = (from, lat, kind = "gps") => ({ ...PAGE, kind, from, lat, lon: 2 });
    const events = [
      fix("5678", 1),
      fix("4321", 2, "emergency"),
      fix("5678", 3),
      fix("4321", 4),
      fix("5678", 3, "overdue"),
    ];
    const gpx = Buffer.from(gpxOf(logOf(events, LIVE).entries));
    const { features } = JSON.parse(
      String(runProgram("gpsbabel", ["-w", "-t", "-i", "gpx", "-f", "-", "-o", "geojson", "-F", "-"], gpx)),
    );
    expect(features.map(({ properties, geometry }) => `${properties.name}: ${geometry.coordinates.join(" ")}`)).toEqual(
      [...["5678: 2 3", "TRUCK (4321): 2 2", "TRUCK (4321): 2 4"], ...["5678: 2,1 2,3", "TRUCK (4321): 2,2 2,4"]],
    );
  });
});
