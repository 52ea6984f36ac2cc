import { expect, test } from "vitest";
import { ask, askText } from "./ask.js";

test.each(["364775427", "364 775 427", "364-775-427", "peardby", "PEAR DBY"])("takes %s", (typed) => {
  expect(ask(`sitor ${typed}`)).toMatchObject({ number: "364775427", signals: "PEARDBY", checksum: "ZER" });
});

test("leading zeros count", () => {
  expect(ask("sitor 1234")).toMatchObject({ signals: "XQKM", station: "coast station" });
  expect(ask("sitor 01234")).toMatchObject({ signals: "BQKM", station: "ship station" });
  expect(ask("sitor 000001234")).toMatchObject({ signals: "VVVVKXO", station: "MMSI" });
});

test("four signals have two blocks and no checksum", () => {
  const { blocks, checksum } = ask("sitor 32610");
  expect(blocks.map((block) => block.join(" "))).toEqual(["Q RQ C", "X T RQ"]);
  expect(checksum).toBeUndefined();
});

test.each([
  ["TTTV", "more than two letters"],
  ["WXYZ", "never uses"],
  ["IUTVVVV", "IUSAAAA"],
])("%s is said to be no number", (signals, reason) => {
  expect(ask(`sitor ${signals}`)).not.toHaveProperty("number");
  expect(askText(`sitor ${signals}`).at(-1)).toMatch(
    new RegExp(`^Warning: ${signals} stands for no number.*${reason}`),
  );
});

test.each([
  ["123", "4, 5 or 9 digits"],
  ["123456", "4, 5 or 9 digits"],
  ["QCX", "4 or 7 letters"],
  ["QC10", "4 or 7 letters"],
  ["", "4 or 7 letters"],
  ["PEARDBW", "stands for no number"],
])("refuses %j", (typed, message) => {
  expect(() => ask(`sitor ${typed}`)).toThrow(message);
});
