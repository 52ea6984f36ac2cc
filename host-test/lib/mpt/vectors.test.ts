/** The words in mpt-codewords.json came from osmocom-analog's encoder. */
import { describe, expect, it } from "vitest";
import { codewordFromHex, codewordToHex } from "../../../lib/mpt/check-bits.js";
import { decodeAddress, decodeData, encodeAddress, encodeData } from "../../../lib/mpt/codec.js";
import { lacksShared, sharedList } from "../../support/shared.js";

const NAMES = { RQSpstr: "CUSTOM", AHYSpare: "CUSTOM", "DACK+'GO'": "DACK+GO", DHAYX: "DAHYX" };

const DATA_FORMS = {
  "CCSC/DCSC": "system",
  "ACKT Data 1": "diverted-telephone",
  "ACKT Data 2": "diverted-exchange",
  "ACKT Data 3": "diverted-exchange",
  "ACKT Data 4": "diverted-address",
  "AHY Data": "caller",
  "AHYD Data": "caller",
  "AHYQ Data": "status-sender",
  "SAMIS Data": "dialled",
  "HEAD Data": "raw",
  "SACK Data": "error-flags",
};

const FIELD_NAMES = {
  "AHYX POINT": "RSVD",
  "AHYQ Data PFIX": "PFIX2",
  "ACKT Data 2 PARAMETERS": "DIGITS",
  PREFIX2: "PFIX2",
  BCD11: "DIGITS",
  Number: "NUMBER",
};

/** That program gives names to the bits that tell words apart outside category 0. Here the word's name says as much. */
function ourFields({ type, fields }) {
  const selectors = ["KIND", "JOB", "TASK", "SOL", ...(fields.CAT === 0 ? [] : ["TYPE"])];
  const kept = Object.entries(fields).filter(([name]) => !selectors.includes(name));
  return Object.fromEntries(
    kept.map(([name, value]) => [FIELD_NAMES[`${type} ${name}`] ?? FIELD_NAMES[name] ?? name, value]),
  );
}

describe.skipIf(lacksShared())("another program's codewords", () => {
  const vectors = sharedList("vectors/mpt-codewords.json");

  it("are all decoded to its fields", () => {
    expect(vectors).toHaveLength(300);
    for (const vector of vectors) {
      const { type, codeword, direction } = vector;
      const word = codewordFromHex(codeword);
      const fields = ourFields(vector);
      if (type in DATA_FORMS) expect(decodeData(DATA_FORMS[type], word), codeword).toEqual(fields);
      else {
        for (const way of direction === "both" ? ["forward", "return"] : [direction]) {
          expect(decodeAddress(word, way), codeword).toEqual({ name: NAMES[type] ?? type, fields });
        }
      }
    }
  });

  it("are all encoded from its fields", () => {
    const encoded = vectors.map((vector) => {
      const { type } = vector;
      const fields = ourFields(vector);
      return type in DATA_FORMS ? encodeData(DATA_FORMS[type], fields) : encodeAddress(NAMES[type] ?? type, fields);
    });
    expect(encoded.map(codewordToHex)).toEqual(vectors.map(({ codeword }) => codeword));
  });
});
