import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/input-error.js";
import { reaches, reachOf } from "../../../lib/selcall/address.js";
import { decodeCall, encodeCall, pinOfStunCall } from "../../../lib/selcall/codec.js";
import { FrameSounds, PHASING } from "../../../lib/selcall/frame.js";
import { pageCheck } from "../../../lib/selcall/page-check.js";
import { symbolWord } from "../../../lib/selcall/symbol.js";
import { selcallAudio, slotsAudio } from "../../signals/selcall.js";
import { hear } from "../../support/hear.js";
import { lacksShared, sharedList } from "../../support/shared.js";

const list = (text, radix = 10) =>
  text
    .trim()
    .split(/\s+/)
    .map((word) => Number.parseInt(word, radix));

/** The phasing and body as sent, read back from the bits. */
function airSymbols(symbols) {
  const frame = new FrameSounds(symbols, 0);
  const values = [];
  for (let sound = frame.next(); sound; sound = frame.next()) {
    values.push(Number.parseInt([...(sound.bits >> 3).toString(2).padStart(7, "0")].reverse().join(""), 2));
  }
  return values;
}

const UN_POSITION = { lat: -(32 + 5.714 / 60), lon: 115 + 48.036 / 60 };
const UN_EXAMPLE = list("120 0 0 0 100 12 34 56 122 2 3 20 57 14 11 54 80 36 107 117");

describe("printed vectors", () => {
  it.each([
    [0, "0000000111"],
    [12, "0011000101"],
    [99, "1100011011"],
    [100, "0010011100"],
    [109, "1011011010"],
    [117, "1010111010"],
    [120, "0001111011"],
    [125, "1011111001"],
  ])("sends symbol %i as %s", (value, bits) => {
    expect(symbolWord(value).toString(2).padStart(10, "0")).toBe(bits);
  });

  it.each([
    ["1234", "1111", "120 120 12 120 34 120 100 12 11 34 11 100 117 11 117 11 117 117"],
    ["123456", "654321", "120 120 12 120 34 120 56 12 100 34 65 56 43 100 21 65 117 43 117 21 117 117"],
  ])("frames a selcall to %s", (to, from, body) => {
    expect(airSymbols(encodeCall({ kind: "selcall", to, from }))).toEqual(
      list(`125 109 125 108 125 107 125 106 125 105 125 104 ${body}`),
    );
  });

  it("gives the UN note's emergency, both ways", () => {
    const call = { kind: "emergency", to: "000000", from: "123456", report: { position: UN_POSITION } };
    expect(encodeCall(call)).toEqual(UN_EXAMPLE);
    expect(airSymbols(UN_EXAMPLE).slice(PHASING.length)).toEqual(
      list(
        `78 78 00 78 00 78 00 00 64 00 0C 00 22 64 38 0C 7A 22 02 38 03 7A
            14 02 39 03 0E 14 0B 39 36 0E 50 0B 24 36 6B 50 75 24 75 6B 75 75`,
        16,
      ),
    );
    expect(decodeCall(UN_EXAMPLE)).toEqual({ ...call, category: 100 });
  });

  it("accepts a position's parity without its status byte, and drops a position whose parity is wrong", () => {
    expect(decodeCall(UN_EXAMPLE.with(18, 0x69)).report).toEqual({ position: UN_POSITION });
    expect(decodeCall(UN_EXAMPLE.with(12, 58))).toMatchObject({ kind: "emergency", report: { fault: "damaged" } });
  });

  it("scrambles the UN note's PIN", () => {
    const symbols = encodeCall({ kind: "stun", to: "123456", from: "654321", pin: "12345678" });
    expect(symbols.slice(9, 14)).toEqual([8, 101, 71, 127, 49]);
  });

  it.each([
    ["1234", "7177", 65, 23],
    ["1235", "7178", 71, 92],
    ["0001", "0001", 43, 65],
    ["0001", "0002", 38, 25],
    ["0001", "0003", 88, 85],
    ["9999", "0001", 74, 80],
    ["0003", "0001", 26, 53],
    ["0999", "9999", 50, 42],
    ["6969", "0420", 20, 99],
    ["8888", "2222", 72, 81],
    ["0888", "2222", 61, 23],
  ])("gives a Codan 9323's K1 K2 for %s from %s", (to, from, k1, k2) => {
    expect(encodeCall({ kind: "page", dialect: "codan", to, from, text: "A" }).slice(-4)).toEqual([117, k1, k2, 117]);
  });

  it.each([
    [{ kind: "beacon", dialect: "open" }, "125 12 34 56 100 65 43 21 117"],
    [{ kind: "beacon", dialect: "codan" }, "123 12 34 56 100 65 43 21 117"],
    [{ kind: "hangup" }, "120 12 34 56 100 65 43 21 104 105 117"],
    [{ kind: "gps-request" }, "120 12 34 56 100 65 43 21 125 125 117"],
    [{ kind: "status-request" }, "120 12 34 56 100 65 43 21 103 103 117"],
    [{ kind: "emergency" }, "120 12 34 56 100 65 43 21 119 119"],
    [{ kind: "page", dialect: "open", text: "HI 5" }, "120 12 34 56 100 65 43 21 116 72 73 32 53 117"],
    [{ kind: "telcall", number: "08912" }, `120 12 34 56 100 65 43 21 102 5 8 91 20 0 0 0 0 0 ${5 ^ 8 ^ 91 ^ 20} 117`],
    [
      { kind: "gps", dialect: "open", report: { fault: "no-receiver" } },
      "120 12 34 56 100 65 43 21 121 32 0 0 0 0 0 0 0 0 32 117",
    ],
    [
      { kind: "gps", dialect: "open", report: { fault: "no-fix" } },
      "120 12 34 56 100 65 43 21 121 16 0 0 0 0 0 0 0 0 16 117",
    ],
    [
      { kind: "gps", dialect: "codan", time: "20:38", report: { position: { lat: 16 + 14 / 60, lon: 110 + 31 / 60 } } },
      "123 12 34 56 100 65 43 21 121 110 1 61 41 10 31 20 38 117",
    ],
  ])("lays out %j", (content, symbols) => {
    const call = { to: "123456", from: "654321", ...content };
    expect(encodeCall(call)).toEqual(list(symbols));
    expect(decodeCall(list(symbols))).toMatchObject(call);
  });

  it("reads FORMAT 126 as a call, and keeps a telcall whose parity is wrong", () => {
    expect(decodeCall(list("126 12 34 56 100 65 43 21 117")).kind).toBe("selcall");
    expect(decodeCall(list("120 12 34 100 56 78 102 2 12 0 0 0 0 0 0 0 99 117"))).toMatchObject({
      number: "12",
      checkFailed: true,
    });
  });

  it("carries rounded minutes into the degrees", () => {
    const report = { position: { lat: 31 + 59.9996 / 60, lon: -(9 + 59.9999 / 60) } };
    expect(encodeCall({ kind: "gps", dialect: "open", to: "1234", from: "5678", report }).slice(7, 16)).toEqual(
      list("1 3 20 0 0 1 0 0 0"),
    );
  });
});

describe.skipIf(lacksShared())("published symbol dumps", () => {
  const dump = (id) => sharedList("vectors/hf-symbol-dumps.json").find((entry) => entry.id === id);
  const heard = (symbols) => hear(selcallAudio(symbols), "hf")[0];

  it("reads a Codan radio's selcall, and sends the same", () => {
    const { symbols, meaning } = dump("codan-selcall-1111-to-1234");
    expect(hear(slotsAudio(symbols), "hf")).toMatchObject([meaning]);
    expect(airSymbols(encodeCall(meaning))).toEqual(symbols);
  });

  it("reads the UN note's stream, and no wrong call from it as misprinted", () => {
    const { repaired, logical, symbols } = dump("un-emergency-gps");
    expect(hear(slotsAudio([...PHASING, ...repaired]), "hf")).toMatchObject([
      { kind: "emergency", to: "000000", from: "123456", lat: -32.095233, lon: 115.8006, symbols: logical },
    ]);
    expect(hear(slotsAudio([...PHASING, ...symbols]), "hf").filter(({ from }) => from !== "123456")).toEqual([]);
  });

  it("reads the text of a page heard off air, whose header was not logged", () => {
    const { symbols, meaning } = dump("codan-page-tail");
    const call = heard([...list("123 12 34 100 56 78 102 100"), ...symbols.slice(0, -2)]);
    expect(call).toMatchObject({ kind: "page", text: meaning.text, checkFailed: true });
  });

  it.each(["position-header-4", "position-header-6"])("reads %s with a logged position behind it", (id) => {
    const { symbols, meaning } = dump(id);
    const header = symbols.slice(0, -2);
    expect(heard([...header, ...dump("position-body").symbols, 117])).toMatchObject({
      kind: "gps",
      to: meaning.to,
      from: meaning.from,
      lat: 16.233333,
      lon: 110.516667,
      fixTime: "20:38",
    });
    const unexplained = [...header, ...dump("position-body-unexplained").symbols, 117];
    expect(heard(unexplained)).toMatchObject({ kind: "unknown", to: meaning.to, symbols: unexplained });
  });

  it("gives every logged K1 K2", () => {
    for (const [to, from, ...check] of dump("codan-page-check-vectors").vectors) {
      expect(pageCheck([123, Math.floor(to / 100), to % 100, 100, Math.floor(from / 100), from % 100])).toEqual(check);
    }
  });
});

describe("any call", () => {
  const digits = (minLength, maxLength = minLength) =>
    fc.string({ unit: fc.constantFrom(..."0123456789"), minLength, maxLength });
  const text = (last, maxLength) =>
    fc.string({
      unit: fc.integer({ min: 32, max: last }).map((code) => String.fromCharCode(code)),
      minLength: 1,
      maxLength,
    });
  const addresses = fc
    .constantFrom(4, 6)
    .chain((length) => fc.record({ to: digits(length), from: digits(length) }, { noNullPrototype: true }));
  const tenths = (min, max) => fc.integer({ min, max }).map((value) => value / 10);
  const contents = fc.oneof(
    digits(1, 16).map((number) => ({ kind: "telcall", number })),
    text(95, 32).map((text) => ({ kind: "page", dialect: "open", text })),
    text(126, 64).map((text) => ({ kind: "status-request", text })),
    text(126, 64).map((text) => ({ kind: "status", text })),
    fc.constantFrom("open", "codan").map((dialect) => ({ kind: "page-ack", dialect })),
    fc
      .tuple(digits(8), tenths(1, 600), fc.integer({ min: -50, max: 49 }), tenths(10, 99))
      .map(([serial, supplyVolts, requestSnrDb, vswr]) => ({
        kind: "status",
        diagnostics: { serial, version: "1.20.3", supplyVolts, requestSnrDb, vswr },
      })),
  );

  it("comes back as it was sent", () => {
    fc.assert(
      fc.property(addresses, contents, (pair, content) => {
        expect(decodeCall(encodeCall({ ...pair, ...content }))).toMatchObject({ ...pair, ...content });
      }),
    );
    fc.assert(
      fc.property(digits(4), digits(4), text(126, 64), (to, from, text) => {
        const call = { kind: "page", dialect: "codan", to, from, text };
        expect(decodeCall(encodeCall(call))).toMatchObject({ ...call, checkFailed: false });
      }),
    );
  });

  it("keeps a position to half a thousandth of a minute", () => {
    const angle = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });
    fc.assert(
      fc.property(addresses, angle(90), angle(180), (pair, lat, lon) => {
        const { position } = decodeCall(
          encodeCall({ ...pair, kind: "emergency", report: { position: { lat, lon } } }),
        ).report;
        expect(Math.max(Math.abs(position.lat - lat), Math.abs(position.lon - lon))).toBeLessThan(0.000501 / 60);
      }),
    );
  });

  it("gives a stun's PIN only to the station's check, and is a stun under any fleet's symbol", () => {
    fc.assert(
      fc.property(addresses, digits(8, 16), fc.integer({ min: 105, max: 113 }), (pair, pin, stunSymbol) => {
        const symbols = encodeCall({ ...pair, kind: "stun", pin }, { stunSymbol });
        expect(decodeCall(symbols)).toEqual({ ...pair, kind: "stun", category: 100 });
        expect(decodeCall(symbols.with(-11, 40), { stunSymbol }).kind).toBe("stun");
        expect(pinOfStunCall(symbols, stunSymbol)).toBe(pin);
        expect(pinOfStunCall(symbols, 114)).toBeUndefined();
      }),
    );
  });

  it("survives any symbols behind a header", () => {
    const symbol = fc.oneof(
      fc.integer({ min: 0, max: 127 }),
      fc.constantFrom(100, 102, 103, 104, 110, 114, 116, 117, 121, 122),
    );
    fc.assert(
      fc.property(fc.constantFrom(120, 123, 125), fc.array(symbol, { maxLength: 16, size: "max" }), (format, rest) => {
        expect(decodeCall([format, 12, 34, 100, 56, 78, ...rest, 117])?.to).toBe("1234");
        expect([undefined, 4, 6]).toContain(decodeCall(rest)?.from.length);
      }),
      { numRuns: 3000 },
    );
  });

  it.each([
    [{ to: "123" }, /Invalid address/],
    [{ kind: "page", dialect: "open", text: "A".repeat(33) }, /Message too big/],
    [{ kind: "page", dialect: "codan", text: "A".repeat(65) }, /Message too big/],
    [{ kind: "page", dialect: "open", text: "A{" }, /"{" is not in/],
    [{ kind: "page", dialect: "codan", text: "A", to: "123456", from: "654321" }, /Invalid call type/],
    [{ kind: "telcall", number: "1".repeat(17) }, /Data too long/],
    [{ kind: "stun", pin: "1234567" }, /8 to 16 digits/],
    [{ kind: "emergency", report: { position: { lat: Number.NaN, lon: 0 } } }, /No valid GPS/],
  ])("refuses %j", (change, message) => {
    const encode = () => encodeCall({ kind: "selcall", to: "1234", from: "5678", ...change });
    expect(encode).toThrow(InputError);
    expect(encode).toThrow(message);
  });
});

describe("addresses", () => {
  it.each([
    ["1234", "individual", true],
    ["1230", "sub-group", true],
    ["1200", "group", true],
    ["1000", "all-call", true],
    ["0000", "everyone", true],
    ["000000", "everyone", true],
    ["1235", "individual", false],
    ["1240", "sub-group", false],
    ["1300", "group", false],
    ["2000", "all-call", false],
    ["123400", "group", false],
    ["001234", "individual", false],
    ["1204", "individual", false],
  ])("%s is %s; reaching 1234 is %s", (called, reach, reached) => {
    expect([reachOf(called), reaches(called, "1234")]).toEqual([reach, reached]);
  });

  it("widens six digits by three at most", () => {
    expect(["123450", "123400", "123000", "120000", "100000"].map((called) => reaches(called, "123456"))).toEqual([
      true,
      true,
      true,
      false,
      false,
    ]);
  });
});

describe("marks on a call", () => {
  const addresses = { to: "000000", from: "123456", category: 100 };

  it("gives a last known position the status bit of a silent receiver, and reads zeros with it as no fix", () => {
    const report = { position: UN_POSITION, lastKnown: true } as const;
    const symbols = encodeCall({ ...addresses, kind: "emergency", report });
    expect(symbols).toEqual(list("120 0 0 0 100 12 34 56 122 18 3 20 57 14 11 54 80 36 123 117"));
    expect(decodeCall(symbols)).toMatchObject({
      report: { position: { lat: expect.closeTo(UN_POSITION.lat, 6) }, lastKnown: true },
    });
    const none = list("120 0 0 0 100 12 34 56 122 16 0 0 0 0 0 0 0 0 16 117");
    expect(decodeCall(none)).toMatchObject({ report: { fault: "no-fix" } });
  });

  it("ends an acknowledgement in 122, and takes no PIN from one", () => {
    const call = { ...addresses, kind: "selcall", acknowledgement: true } as const;
    expect(encodeCall(call)).toEqual(list("120 0 0 0 100 12 34 56 122"));
    expect(decodeCall(encodeCall(call))).toEqual(call);
    expect(pinOfStunCall(encodeCall({ ...call, kind: "stun", pin: "12345678" }), 114)).toBeUndefined();
  });

  it("moves both tones with the centre", () => {
    expect(new FrameSounds(UN_EXAMPLE, 0, 1000).next()).toMatchObject({ modem: { zeroHz: 915, oneHz: 1085 } });
  });
});
