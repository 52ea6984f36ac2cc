import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { dataWordsAfter, readContent, showSerial, writeDiversion, writeSamis } from "../../../lib/mpt/appended.js";
import { codewordFromHex, codewordToHex, withCheckBits } from "../../../lib/mpt/check-bits.js";
import { decodeAddress, encodeAddress } from "../../../lib/mpt/codec.js";
import { IPFIXI, TSCI } from "../../../lib/mpt/idents.js";
import { readShortData, writeShortRaw, writeShortText } from "../../../lib/mpt/short-data.js";

const keys = (most) => fc.string({ unit: fc.constantFrom(..."0123456789*#"), minLength: 1, maxLength: most });

const destination = fc.oneof(
  fc.record({ kind: fc.constant("address"), prefix: fc.integer({ min: 44, max: 127 }), ident: fc.nat(8100) }),
  fc.record({ kind: fc.constant("telephone"), digits: keys(31) }),
  fc.record({ kind: fc.constant("exchange"), digits: keys(9) }),
  fc.record({ kind: fc.constant("extension"), exchange: fc.nat(3), number: fc.nat(8191) }),
);

function read([head, ...data], direction, demand) {
  const message = decodeAddress(head, direction);
  expect(dataWordsAfter(message, direction, data[0])).toBe(data.length);
  return readContent(message, direction, data, demand);
}

/** A data word from its bits 2 to 48, written out by hand. */
function dataWord(...parts) {
  const bits = `0${parts.join("")}`.padEnd(64, "0");
  return withCheckBits(Number.parseInt(bits.slice(0, 32), 2), Number.parseInt(bits.slice(32), 2));
}

describe("SAMIS", () => {
  it("carries a serial number", () => {
    const serial = { kind: "serial", maker: 2, model: 5, check: 0, serial: 32746 };
    expect(writeSamis(serial).map(codewordToHex)).toEqual(["812804807FEA42EB"]);
    expect(read([codewordFromHex("812804807FEA42EB")], "return")).toEqual(serial);
    expect(showSerial(serial)).toBe("002/05/032746");
  });

  it("is a serial number or an address, as the AHYC before it asked", () => {
    const words = writeSamis({ kind: "serial", maker: 2, model: 5, check: 0, serial: 0 });
    const demand = (fields) => decodeAddress(encodeAddress("AHYC", fields), "forward");
    expect(read(words, "return", demand({ IDENT1: 124, IDENT2: TSCI })).kind).toBe("serial");
    expect(read(words, "return", demand({ IDENT1: IPFIXI, IDENT2: 124 })).kind).toBe("address");
  });

  it("puts digits in dialling order, with B for a star, C for a hash and F for padding", () => {
    const [samis, data] = writeSamis({ kind: "telephone", digits: "0123456789*#" });
    expect(decodeAddress(samis, "return").fields).toMatchObject({
      DESC: 1,
      PARAMETERS1: 0x01234,
      PARAMETERS2: 0x15678,
    });
    expect(codewordToHex(data).slice(0, 12)).toBe("09BCFFFFFFFF");
  });

  it("carries any destination", () => {
    fc.assert(fc.property(destination, (to) => void expect(read(writeSamis(to), "return")).toEqual(to)));
  });
});

describe("appended data", () => {
  it("carries any diversion after an ACKT", () => {
    const caller = { prefix: 43, ident: 124 };
    fc.assert(
      fc.property(destination, (to) => void expect(read(writeDiversion(caller, to), "forward")).toMatchObject(to)),
    );
  });

  it("gives the caller of an interprefix ahoy", () => {
    const ahoy = encodeAddress("AHY", { PFIX: 43, IDENT1: 124, IDENT2: IPFIXI, AD: 1 });
    expect(read([ahoy, codewordFromHex("00000001C33ABEF8")], "forward")).toEqual({
      kind: "address",
      prefix: 14,
      ident: 826,
    });
  });

  it("survives any words", () => {
    const word = fc.tuple(fc.integer(), fc.integer()).map(([a, b]) => withCheckBits(Math.imul(a, 0x9e3779b1), b));
    fc.assert(
      fc.property(word, fc.array(word, { maxLength: 4 }), fc.constantFrom("forward", "return"), (head, data, way) => {
        const message = decodeAddress(head, way);
        expect(dataWordsAfter(message, way, data[0])).toBeLessThanOrEqual(4);
        expect(JSON.stringify([readContent(message, way, data), readShortData(data)])).not.toContain("NaN");
      }),
      { numRuns: 1000 },
    );
  });
});

describe("short data", () => {
  it("is raw where STF is 0", () => {
    const words = ["AB03E4C57FFE26AA", "0123456789ABC13D"].map(codewordFromHex);
    expect(read(words, "forward")).toEqual({ kind: "short-data", format: "raw", hex: "048D159E26AC" });
    expect(writeShortRaw("048D159E26A")[0].high).toBe(0x01234567);
  });

  it.each([
    ["ascii", "Hi", dataWord("1", "011", "1", "0", "1001000", "1101001")],
    ["telex", "A 1", dataWord("1", "010", "1", "0", "00011", "00100", "11011", "10111")],
    ["bcd", "1*9", dataWord("1", "001", "1", "0001", "1011", "1001", "1".repeat(30))],
  ])("lays out %s as MPT 1343 does", (format, text, word) => {
    expect(writeShortText(format, text)).toEqual([word]);
    expect(readShortData([word])).toMatchObject({ format, text });
  });

  it("carries text of every length in the fewest words", () => {
    const text = "Pump 7 tripped: go & see!";
    const counts = [5, 6, 12, 13, 18, 19, 25].map((length) => writeShortText("ascii", text.slice(0, length)).length);
    expect(counts).toEqual([1, 2, 2, 3, 3, 4, 4]);
    const carried = (format) => (sent) => void expect(readShortData(writeShortText(format, sent)).text).toBe(sent);
    fc.assert(fc.property(fc.string({ minLength: 1, maxLength: 25 }), carried("ascii")));
    fc.assert(fc.property(keys(44), carried("bcd")));
    carried("telex")("ETA 14:30, GATE B");
  });

  it("refuses what it cannot carry", () => {
    expect(() => writeShortText("ascii", "x".repeat(26))).toThrow("1 to 25 printable ASCII");
    expect(() => writeShortText("ascii", "caf\u00e9")).toThrow("printable ASCII");
    expect(() => writeShortText("telex", "A".repeat(36))).toThrow("too long");
    expect(() => writeShortText("telex", "a@b")).toThrow("Telex has no @");
    expect(() => writeShortRaw("xyz")).toThrow("hex digits");
  });
});
