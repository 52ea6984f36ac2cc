import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path/posix";
import { expect, test } from "vitest";
import { projectPath } from "../../tools/paths.js";

const read = (path: string) => readFileSync(projectPath(path), "utf8");
const filesUnder = (folder: string) =>
  readdirSync(projectPath(folder), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.\w+$/.test(name))
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`);

const manifest = JSON.parse(read("manifest.json"));
const { "~": leftOut, ...modules } = manifest.modules;
const files = [...filesUnder("lib"), ...filesUnder("firmware"), ...filesUnder("hal/esp32"), "hal/ports.ts"];
const scripts = files.filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"));

/** The modules that a file imports: ours as paths, the SDK's by name. */
function importsOf(file: string) {
  return [...read(file).matchAll(/^(?:import|export)\b[^;"]*?(?:from )?"([^"]+)";$/gm)]
    .filter(([statement]) => /^import|from "/.test(statement))
    .map(([, name]) => (name.startsWith(".") ? join(dirname(file), name).replace(/\.js$/, ".ts") : name));
}

test("the manifest names each folder of the image, and no other", () => {
  const wanted = new Set(files.map((file) => `"${dirname(file)}/*": "./${dirname(file)}/*"`));
  const listed = new Set(Object.entries(modules).map(([name, source]) => `"${name}": "${source}"`));
  const edits = [
    ...[...wanted].filter((line) => !listed.has(line)).map((line) => `add to "modules" in manifest.json: ${line},`),
    ...[...listed].filter((line) => !wanted.has(line)).map((line) => `remove from manifest.json: ${line},`),
  ];
  expect(edits.length, edits.join("\n")).toBe(0);
});

test("the wildcards take in nothing but our sources", () => {
  expect(files.filter((file) => !/\.(ts|c|h)$/.test(file))).toEqual([`${leftOut.slice(2)}.json`]);
  expect(readdirSync(projectPath("hal")).filter((name) => name.includes("."))).toEqual(["ports.ts"]);
});

test("the image imports nothing from the host or from npm, and the SDK in one module only", () => {
  const strangers = scripts.filter((file) => importsOf(file).some((name) => !scripts.includes(name)));
  expect(strangers).toEqual(["hal/esp32/sdk.ts"]);
});

// The SDK's preload takes no wildcard for TypeScript, but it takes in all that a listed module imports.
test("all that the entry imports is preloaded", () => {
  const imported = importsOf(`${manifest.creation.main}.ts`).map((file) => file.replace(/\.ts$/, ""));
  expect(manifest.preload.toSorted()).toEqual(imported.toSorted());
});

test("no two C files share a name, since the SDK puts all objects in one folder", () => {
  const names = files.filter((file) => /\.[ch]$/.test(file)).map((file) => basename(file));
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});

test("each native function that TypeScript names is in our C, and the reverse", () => {
  const named = read("hal/esp32/native.ts").match(/(?<=[Nn]ative\(")\w+/g) ?? [];
  const defined = files
    .filter((file) => file.endsWith(".c"))
    .flatMap((file) => read(file).match(/(?<=^void )xs_\w+/gm) ?? []);
  expect(named.length).toBeGreaterThan(0);
  expect(named.toSorted()).toEqual(defined.toSorted());
});
