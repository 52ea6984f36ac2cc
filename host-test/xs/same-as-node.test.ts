import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { projectPath } from "../../tools/paths.js";
import { inTempFolder, lacksProgram } from "../support/programs.js";
import { run } from "./compile.js";
import { NATIVE, xsEngine } from "./engine.js";
import { buildImage, type Image } from "./image.js";
import { replay } from "./player.js";
import { record, shortfalls } from "./record.js";
import { SCENARIOS } from "./scenarios.js";

describe.skipIf(lacksProgram("gcc"))("on the XS engine", () => {
  let image: Image;

  beforeAll(async () => {
    const engine = await xsEngine();
    const files = [
      "host-test/xs/program/main.c",
      ...["kernel-binding", "text-binding", "typed-array"].map((name) => `hal/esp32/${name}.c`),
    ];
    const recipe = {
      name: "replay",
      entry: "host-test/xs/program/main.ts",
      modules: { "./wasm-dsp.js": "host-test/xs/program/linked-dsp.ts" },
      sources: [engine.against(files, ["hal/esp32", "lib/dsp"])],
    };
    image = await buildImage(recipe, engine, NATIVE);
  });

  it.each(SCENARIOS)("$name gives the same lines and the same audio as under Node", (scenario) =>
    inTempFolder(async (folder) => {
      const recording = record(scenario);
      const [cues, input, log, output] = ["cues", "input", "log", "output"].map((name) => join(folder, name));
      writeFileSync(cues, JSON.stringify(recording.cues));
      writeFileSync(input, recording.input);
      await run(projectPath(image.executable), [image.script, cues, input, log, output]);

      const node = replay(recording);
      const sent = node.output.some((sample) => sample !== 0);
      expect(shortfalls(scenario, node.log, sent)).toEqual([]);
      expect(readFileSync(log, "utf8")).toBe(node.log);
      expect(readFileSync(output).equals(new Uint8Array(node.output.buffer))).toBe(true);
    }),
  );

  describe("with what was preloaded in flash", () => {
    const start = (source) =>
      inTempFolder((folder) => {
        writeFileSync(join(folder, "bundle.js"), source);
        return run(projectPath(image.executable), [join(folder, "bundle.js")]);
      });
    const program = (top, main) => `var program = (() => { ${top}; return { default() { ${main} } }; })();`;

    it("reads tables, and writes what is made at run time", async () => {
      const main = `const made = [...table, words.get(1)]; made[0]++; if (made.join() !== "8,a") throw Error("wrong");`;
      await expect(start(program("const table = Int8Array.of(7), words = new Map([[1, 'a']])", main))).resolves.toBe(
        "",
      );
    });

    it.each([
      ["a module's variable", "let count = 0", "count++"],
      ["an object", "const state = { count: 0 }", "state.count++"],
      ["an array", "const list = [1]", "list[0] = 2"],
      ["a typed array", "const table = new Int16Array(4)", "table[0] = 1"],
      ["a map", "const map = new Map()", "map.set(1, 2)"],
      ["a global pattern", "const pattern = /a/g", "pattern.exec('a')"],
      ["an error's name", "class Odd extends Error { constructor() { super(); this.name = 'Odd'; } }", "new Odd()"],
    ])("refuses a write to %s", async (_, top, main) => {
      await expect(start(program(top, main))).rejects.toThrow(/uncaught TypeError/);
    });
  });
});
