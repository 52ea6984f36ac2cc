import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import * as api from "../../api/index.js";
import { VERSION } from "../../lib/version.js";
import { projectPath } from "../../tools/paths.js";
import { inTempFolder } from "../support/programs.js";

const manifest = JSON.parse(readFileSync(projectPath("package.json"), "utf8"));
const page = readFileSync(projectPath("docs/api.md"), "utf8");

describe("the package", () => {
  it("has the firmware's version, and exports just what the manual lists", () => {
    expect(manifest.version).toBe(VERSION);
    const table = page.slice(page.indexOf("| Export"));
    expect(Object.keys(api).sort()).toEqual(table.match(/(?<=`)\w+(?=`)/g).sort());
  });

  it("gives the printed examples through its API, and refuses bad input", () => {
    expect(api.encodeMptWord(api.decodeMptWord("ab03e45400003b1f", "return"))).toBe("AB03E45400003B1F");
    expect(api.decodeHfCall(api.encodeHfCall({ kind: "selcall", to: "1234", from: "1111" }))).toMatchObject({
      to: "1234",
    });
    expect(api.readP25System(api.p25SystemOfCallSign("KS2XBL"))).toEqual({ form: "call-sign", callSign: "KS2XBL" });
    expect(api.p25SystemOfSne({ sne: 0x90, digit: 0, triplet: "123" })).toEqual({ wacn: 0xbee0c, systemId: 0x6e1 });
    expect(api.buildSystemCode(api.splitSystemCode(0x2f09))).toBe(0x2f09);
    expect(api.numberOfSignals("PEARDBY")).toBe("364775427");
    for (const bad of [
      () => api.decodeMptWord("AB03E45400003B1E", "return"),
      () => api.createDecoder({ rateHz: 100, onEvent() {} }),
      () => api.createDecoder({ rateHz: 8000, modes: ["am"], onEvent() {} }),
      () => api.encode([]),
    ]) {
      expect(bad).toThrow(api.InputError);
    }
  });

  it("runs from its tarball with only its dependencies, and the manual's examples check against its types", () =>
    inTempFolder((cwd) => {
      const run = (program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8", stdio: "pipe" });
      const home = join(cwd, "node_modules/selbox");
      // The files are copied first, since packing the checkout itself would rebuild them under the other tests.
      const copy = join(cwd, "copy");
      mkdirSync(copy);
      run("cp", "-r", ...[...manifest.files, "README.md", "LICENSE"].map((name) => projectPath(name)), copy);
      writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
      run("npm", "pack", copy);
      mkdirSync(home, { recursive: true });
      run(
        "tar",
        "xf",
        readdirSync(cwd).find((name) => name.endsWith(".tgz")),
        "-C",
        home,
        "--strip-components=1",
      );
      for (const name of Object.keys(manifest.dependencies)) {
        mkdirSync(dirname(join(cwd, "node_modules", name)), { recursive: true });
        symlinkSync(projectPath(`node_modules/${name}`), join(cwd, "node_modules", name));
      }
      expect(run(join(home, manifest.bin.selbox), "id", "sitor", "32610", "--json")).toContain('"signals":"QCXT"');

      const examples = [...page.matchAll(/```js\n([\s\S]*?)```/g)].map(([, example], i) => {
        for (const ending of ["mjs", "mts"]) writeFileSync(join(cwd, `example${i}.${ending}`), example);
        expect(run(process.execPath, `example${i}.mjs`).trim().split("\n")).toEqual(example.match(/(?<=\/\/ ).*/g));
        return `example${i}.mts`;
      });
      expect(examples).toHaveLength(2);
      run("cp", projectPath("host-test/fixtures/typed-program.mts.txt"), "typed.mts");
      const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
      const checked = spawnSync(projectPath("node_modules/.bin/tsc"), [...flags, ...examples, "typed.mts"], { cwd });
      expect([String(checked.stdout), checked.status]).toEqual(["", 0]);
    }));
});
