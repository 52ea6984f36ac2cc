/** Bundles the bench page into a folder of static files. */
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

/** The kernels must have been built. */
export async function buildWeb(folder: string): Promise<void> {
  await build({
    ...FOR_BROWSERS,
    entryPoints: { index: "web/index.html", page: "web/main.ts", style: "web/style/main.css" },
    loader: { ".html": "copy" },
    define: {
      WORKER_SOURCE: await embedded("web/worker/main.ts"),
      WORKLET_SOURCE: await embedded("web/audio/worklet.ts"),
    },
    outdir: folder,
  });
}
