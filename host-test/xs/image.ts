/** Does the SDK's job for machine.c: joins a TypeScript program, the C that it calls and the engine into one image. */
import { readFileSync, writeFileSync } from "node:fs";
import { build, type Plugin, transform } from "esbuild";
import { projectPath } from "../../tools/paths.js";
import { buildProgram, cached, kernelSources, type Sources, type Toolchain } from "./compile.js";
import type { Engine } from "./engine.js";

export interface Image {
  readonly executable: string;
  /** The bundle, which the executable takes as its first argument. */
  readonly script: string;
}

interface Recipe {
  readonly name: string;
  /** A module whose default export starts the program. */
  readonly entry: string;
  /** Files to take in place of these imports. */
  readonly modules: Readonly<Record<string, string>>;
  /** Its C, apart from the kernels. */
  readonly sources: readonly Sources[];
}

/** A body that only passes its parameters on to C, as esbuild prints it. */
const NATIVE_BODY = String.raw`(\w+)\([^)]*\) \{\s+(?:return )?native\("(\w+)"\)\.call\(this[^)]*\);\s+\}`;

/**
 * Under the SDK's compiler such a function is the C function itself, with no JavaScript around it. The same is done
 * here, or each call would be counted at several times its cost.
 */
function bindNatives(functions: Set<string>, destructors: Set<string>): Plugin {
  const bound = (name: string): string => {
    functions.add(name);
    return name;
  };
  const hostClass = (destructor: string): string => {
    destructors.add(destructor);
    return `(class { constructor() { return Object.setPrototypeOf(with_${destructor}(), new.target.prototype); } })`;
  };
  return {
    name: "natives",
    setup(bundler) {
      bundler.onLoad({ filter: /native\.ts$/ }, async ({ path }) => {
        const { code } = await transform(readFileSync(path, "utf8"), { loader: "ts" });
        const contents = code
          .replace(new RegExp(`function ${NATIVE_BODY}`, "g"), (_, name, c) => `const ${name} = ${bound(c)};`)
          .replace(new RegExp(NATIVE_BODY, "g"), (_, name, c) => `static { this.prototype.${name} = ${bound(c)}; }`)
          .replace(/\bNative\("(\w+)"\)/g, (_, destructor) => hostClass(destructor));
        if (contents.includes("native(")) throw new Error(`${path} calls native() in a form that is not bound`);
        return { contents };
      });
    },
  };
}

function substitute(modules: Recipe["modules"]): Plugin {
  return {
    name: "modules",
    setup(bundler) {
      bundler.onResolve({ filter: /./ }, ({ path }) => (modules[path] ? { path: projectPath(modules[path]) } : null));
    },
  };
}

function nativeTable(functions: readonly string[], destructors: readonly string[]): string {
  return [
    '#include "machine.h"\n#include "xs.h"',
    ...functions.map((name) => `__attribute__((weak)) void ${name}(xsMachine *the);`),
    ...destructors.map((name) => `void ${name}(void *data);`),
    ...destructors.map((name) => `static void with_${name}(xsMachine *the) { xsResult = xsNewHostObject(${name}); }`),
    "const machine_native machine_natives[] = {",
    ...[...functions, ...destructors.map((name) => `with_${name}`)].map((name) => `  {"${name}", ${name}},`),
    "  {0}};\n",
  ].join("\n");
}

function cachedText(name: string, text: string): Promise<string> {
  return cached(name, text, (path) => writeFileSync(projectPath(path), text));
}

export async function buildImage(recipe: Recipe, engine: Engine, toolchain: Toolchain): Promise<Image> {
  const functions = new Set<string>();
  const destructors = new Set<string>();
  const { outputFiles } = await build({
    absWorkingDir: projectPath(),
    entryPoints: [recipe.entry],
    bundle: true,
    format: "iife",
    globalName: "program",
    target: "es2022",
    write: false,
    logLevel: "silent",
    plugins: [substitute(recipe.modules), bindNatives(functions, destructors)],
  });
  const table = await cachedText("natives.c", nativeTable([...functions].sort(), [...destructors].sort()));
  const glue = engine.against(["host-test/xs/machine.c", table], []);
  return {
    script: await cachedText(`${recipe.name}.js`, outputFiles[0].text),
    executable: await buildProgram(recipe.name, toolchain, [engine.sources, glue, kernelSources(), ...recipe.sources]),
  };
}
