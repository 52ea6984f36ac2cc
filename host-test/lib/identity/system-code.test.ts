import { expect, test } from "vitest";
import { hex } from "../../../lib/format.js";
import { buildNdd, splitNdd } from "../../../lib/identity/ndd.js";
import {
  buildSystemCode,
  explainSystemCode,
  NETWORK_TYPES,
  parseSystemCode,
  splitSystemCode,
  systemCodeBitFields,
} from "../../../lib/identity/system-code.js";
import { taitNdd, taitSiteOf } from "../../../lib/identity/tait-policy.js";

test("all 32,768 codes split and build again, and their bit fields spell them", () => {
  const wrong = [];
  for (let sys = 0; sys < 0x8000; sys++) {
    const code = splitSystemCode(parseSystemCode(hex(sys, 4)));
    const bits = systemCodeBitFields(code).map((field) => field.value.toString(2).padStart(field.bits, "0"));
    if (buildSystemCode(code) !== sys || bits.join("") !== sys.toString(2).padStart(15, "0")) wrong.push(sys);
  }
  expect(wrong).toEqual([]);
});

test("explains a code in one line", () => {
  expect(explainSystemCode(0x2f09)).toBe("2F09: regional, OPID 94, NDD 1, LAB 1 (all radio categories)");
  expect(explainSystemCode(0x510c)).toBe("510C: national, NET 1, NDD 33, LAB 4 (category A)");
});

test.each([
  [{ type: "regional", network: 128, ndd: 1, lab: 1 }, "OPID must be 0 to 127"],
  [{ type: "national", network: 4, ndd: 1, lab: 1 }, "NET must be 0 to 3"],
  [{ type: "regional", network: 0, ndd: 16, lab: 1 }, "NDD must be 0 to 15"],
  [{ type: "national", network: 0, ndd: 1.5, lab: 1 }, "NDD must be 0 to 511"],
  [{ type: "national", network: 0, ndd: 1, lab: -1 }, "LAB must be 0 to 7"],
])("refuses to build %j", (code, message) => {
  expect(() => buildSystemCode(code)).toThrow(message);
});

test.each(["regional", "national"])("every %s NDD but 0 is one Tait site", (type) => {
  expect(taitSiteOf(type, 0)).toBeUndefined();
  for (let ndd = 1; ndd <= NETWORK_TYPES[type].ndd.max; ndd++) expect(taitNdd(taitSiteOf(type, ndd))).toBe(ndd);
});

test.each(["regional", "national"])("every %s NDD splits and builds again at all lengths", (type) => {
  const { nddBits, ndd: field } = NETWORK_TYPES[type];
  const wrong = [];
  for (let areaBits = 0; areaBits <= nddBits; areaBits++) {
    for (let zoneBits = 0; zoneBits <= areaBits; zoneBits++) {
      const lengths = { zoneBits, areaBits };
      for (let ndd = 0; ndd <= field.max; ndd++) {
        if (buildNdd(type, splitNdd(type, ndd, lengths), lengths) !== ndd) wrong.push({ ndd, lengths });
      }
    }
  }
  expect(wrong).toEqual([]);
});
