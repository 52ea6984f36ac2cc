import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { encode } from "../../../api/index.js";
import { wavFile } from "../../../sim/audio/wav-writer.js";
import { survey } from "../../support/hear.js";
import { inTempFolder, lacksProgram, runProgram } from "../../support/programs.js";
import { lacksShared, readWav, sharedList, sharedPath } from "../../support/shared.js";

describe.skipIf(lacksShared())("other programs' calls", () => {
  const KINDS = { group: "selcall", "codan-page": "page" };

  it.each(sharedList("recordings/hf/truth.json"))("$file, with every mode listening", ({ file, calls }) => {
    const { samples, rateHz } = readWav(sharedPath(`recordings/hf/${file}`));
    const events = survey(samples, undefined, {}, rateHz);
    expect(events).toMatchObject(
      calls.map(({ phasing_at_s: _, kind, ...call }) => ({ ...call, kind: KINDS[kind] ?? kind })),
    );
    expect(events[0].t).toBeCloseTo(calls[0].phasing_at_s + 1.6 + 0.2 * calls[0].symbols.length, 1);
    expect(events[0].checkFailed).toBeUndefined();
  });
});

describe.skipIf(lacksProgram("minimodem"))("minimodem", () => {
  const bitsOf = (value) => {
    const data = [...value.toString(2).padStart(7, "0")].reverse().join("");
    return data + data.replaceAll("1", "").length.toString(2).padStart(3, "0");
  };

  it.each([8000, 48000])("reads our selcall bit for bit at %i Hz", (rateHz) =>
    inTempFolder((folder) => {
      const path = join(folder, "call.wav");
      writeFileSync(path, wavFile(encode(["selcall", "1234"], { rateHz, settings: { id: "1111" } }), rateHz));
      const options = "--rx 100 -q -M 1870 -S 1700 --startbits 0 --stopbits 0 --binary-raw 10 -f".split(" ");
      const bits = runProgram("minimodem", [...options, path])
        .toString()
        .replace(/\s/g, "");
      const codanCapture = [
        125, 109, 125, 108, 125, 107, 125, 106, 125, 105, 125, 104, 120, 120, 12, 120, 34, 120, 100, 12, 11, 34, 11,
        100, 117, 11, 117, 11, 117, 117,
      ];
      // It reads ten bits at a time from one bit early, so it never prints the very last.
      expect(bits).toContain("01".repeat(250) + codanCapture.map(bitsOf).join("").slice(0, -1));
    }),
  );
});
