import { expect, it } from "vitest";
import { calledStation } from "../../../lib/sitor/fec-call.js";

it.each([
  ["QCXT QCXT ", "QCXT"],
  ["*CXT Q*XT QC*T QCX* ", "QCXT"],
  ["QCXT QCXV QCXT ", undefined],
  ["QCXT QCXV QCXT QCXT ", "QCXT"],
  ["PE*RDBY PEVRDBY PE*RDBY ", undefined],
  ["RDBY ", undefined],
  ["RDBY PEARDBY ", undefined],
  ["RDBY PEARDBY PEARDBY ", "PEARDBY"],
  ["", undefined],
])("the selective call '%s' names %s", (call, station) => {
  expect(calledStation(call)).toBe(station);
});
