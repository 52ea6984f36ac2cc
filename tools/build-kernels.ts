/** Compiles the C kernels to WebAssembly, and writes them as a module that Node and the bundler both load. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { projectPath } from "./paths.js";

const OUTPUT = "build/kernels-wasm.ts";
const FLAGS = [
  ...["-std=c11", "-O3", "-msimd128", "-mbulk-memory", "-ffreestanding", "-Wall", "-Wextra", "-Werror"],
  ...["-nostdlib", "-Wl,--no-entry", "-Wl,--strip-all", "-Wl,--stack-first"],
];

/** The compiler's file system has no `..`, so all the files go into one folder. No two of them share a name. */
function readSources(): Record<string, string> {
  const sources: Record<string, string> = {};
  for (const folder of ["lib/dsp", "hal/host"]) {
    for (const name of readdirSync(projectPath(folder), { recursive: true, encoding: "utf8" }).sort()) {
      if (!/\.[ch]$/.test(name)) continue;
      const text = readFileSync(projectPath(`${folder}/${name}`), "utf8");
      sources[basename(name)] = text.replace(/^#include ".*\//gm, '#include "');
    }
  }
  return sources;
}

export async function buildKernels(): Promise<void> {
  const sources = readSources();
  const digest = createHash("sha256").update(JSON.stringify([FLAGS, sources]));
  const heading = `// Made by tools/build-kernels.ts from sources ${digest.digest("hex")}\n`;
  const output = projectPath(OUTPUT);
  if (existsSync(output) && readFileSync(output, "utf8").startsWith(heading)) return;

  // The compiler runs once, so optimising its own code would cost more time than it saves.
  setFlagsFromString("--wasm-tiering-budget=1000000000");
  const { commands } = await import("@yowasp/clang");
  // Loading the compiler by itself is the one way to keep its progress lines off stdout.
  await commands["wasm-ld"](["--version"], {}, { fetchProgress: () => {}, stdout: () => {} });
  const units = Object.keys(sources).filter((name) => name.endsWith(".c"));
  const files = await Promise.resolve(commands.clang([...FLAGS, ...units, "-o", "kernels.wasm"], sources)).catch(() => {
    // The compiler has printed the cause, and its own error would print every source file after that.
    throw new Error("The kernels did not compile");
  });
  const base64 = Buffer.from(files?.["kernels.wasm"] as Uint8Array).toString("base64");
  mkdirSync(projectPath("build"), { recursive: true });
  writeFileSync(output, `${heading}export const KERNELS_WASM_BASE64: string = "${base64}";\n`);
}
