/** Bundles the page into a folder of static files. */
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { projectPath } from "./paths.js";

const FOR_BROWSERS: BuildOptions = {
  absWorkingDir: projectPath(),
  bundle: true,
  minify: true,
  // Browsers load classic scripts, but not modules, from a folder on disk.
  format: "iife",
  target: ["chrome115", "firefox115", "safari16.4"],
  // The Opus decoder's speech enhancement: 4 MB that we never turn on.
  external: ["@wasm-audio-decoders/opus-ml"],
  logLevel: "warning",
};

/** A script for another thread, as a string literal. */
async function embedded(entry: string): Promise<string> {
  const { outputFiles } = await build({ ...FOR_BROWSERS, entryPoints: [entry], write: false });
  return JSON.stringify(outputFiles[0].text);
}

/** The images that `npm run firmware` has made so far go with the page, for its installer. */
function bundleImages(folder: string): void {
  const images = projectPath("build/firmware/images");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  writeFileSync(join(folder, "index.json"), '{ "boards": [] }\n');
  if (existsSync(images)) cpSync(images, folder, { recursive: true });
}

/** The kernels must have been built. */
export async function buildWeb(folder: string): Promise<void> {
  const atlas = createRequire(import.meta.url).resolve("world-atlas/countries-50m.json");
  await build({
    ...FOR_BROWSERS,
    entryPoints: { index: "web/index.html", page: "web/main.tsx", style: "web/style/main.css" },
    loader: { ".html": "copy", ".png": "dataurl" },
    define: {
      WORKER_SOURCE: await embedded("web/worker/main.ts"),
      WORKLET_SOURCE: await embedded("web/audio/worklet.ts"),
      ATLAS_SOURCE: JSON.stringify(readFileSync(atlas, "utf8")),
    },
    outdir: folder,
  });
  bundleImages(join(folder, "firmware"));
}
