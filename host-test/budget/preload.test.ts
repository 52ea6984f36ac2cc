/** What the chip's program leaves in flash, on the budget's rig as built for the PC. */
import { writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { projectPath } from "../../tools/paths.js";
import { preloadFaults } from "../../tools/preloaded-kinds.js";
import { lacksProgram } from "../support/programs.js";
import { cached } from "../xs/compile.js";
import { buildRig, type Rig, runRig } from "./rig.js";

describe.skipIf(lacksProgram("gcc"))("preloading", () => {
  let rig: Rig;
  beforeAll(async () => {
    rig = await buildRig("pc");
  }, 300_000);

  /** Runs a module in the firmware's place. */
  async function runModule(contents: string) {
    const stdin = { contents, resolveDir: projectPath() };
    const [{ text }] = buildSync({ stdin, bundle: true, globalName: "program", write: false }).outputFiles;
    return runRig(
      { ...rig, code: await cached("module.js", text, (path) => writeFileSync(projectPath(path), text)) },
      [],
    );
  }

  test("the firmware holds nothing that is unsafe in flash, and starts", async () => {
    const report = await runRig(rig, [
      { ms: 0, kind: "type", text: "ver" },
      { ms: 300, kind: "probe" },
    ]);
    expect(report.console).toContain("CICS");
  });

  test.each([
    ["/a+b/", "the RegExp /a+b/ is preloaded"],
    ["Object.freeze([{ parse: ((pattern) => (text) => pattern.test(text))(new RegExp('c')) }])", "the RegExp /c/"],
    ["new Date(0)", "a Date is preloaded"],
    ["new (class { #count = 0 })()", "#private members"],
    ["new Map([['a', 1], [{}, 2]])", "an object for a key"],
    ["new Set(['a', {}])", "an object for a key"],
  ])("%s is refused", async (value, cause) => {
    await expect(runModule(`const kept = ${value}; export default () => kept;`)).rejects.toThrow(cause);
  });

  // The natives are globals here.
  test.each([
    ["new Int16Array(8).subarray(2), 7", "bad sample count"],
    ["new Int16Array(8), -1", "bad sample count"],
    ["new Uint8Array(8), 1", "not the right kind"],
    ["Int16Array, 1", "not the right kind"],
    ["[1], 1", "not the right kind"],
    ["undefined, 0", "not the right kind"],
  ])("C refuses to play %s", async (given, cause) => {
    await expect(runModule(`export default () => xs_driver_write(${given});`)).rejects.toThrow(cause);
  });

  test("jsonOf writes a frozen table, on which JSON.stringify throws", async () => {
    const write = (how: string) =>
      runModule(`import { jsonOf } from "./lib/json.ts";
        const table = Object.freeze([Object.freeze({ a: 1 })]);
        export default () => { throw new Error(${how}({ table })); };`);
    await expect(write("JSON.stringify")).rejects.toThrow("read only value");
    await expect(write("jsonOf")).rejects.toThrow('{"table":[{"a":1}]}');
  });
});

test("the linker's output may hold only the kinds that are listed", () => {
  const slot = (kind: string) => `{ NULL, {.ID = 0, .flag = 0x8b, .kind = XS_${kind}_KIND}, .value = { 0 } },\n`;
  expect(preloadFaults(["INSTANCE", "ARRAY", "MAP"].map(slot).join(""))).toEqual([]);
  expect(preloadFaults(["INSTANCE", "REGEXP", "REGEXP", "PROXY"].map(slot).join(""))).toEqual([
    "2 preloaded of XS_REGEXP_KIND, which is not known to be safe in flash",
    "1 preloaded of XS_PROXY_KIND, which is not known to be safe in flash",
  ]);
  expect(preloadFaults("")).toHaveLength(1);
});
