/** Recordings and vectors made by others. They lie beside the checkout, in `shared`, and are no part of the project. */
import { existsSync, readFileSync } from "node:fs";
import { parseWav } from "../../sim/audio/wav-reader.js";
import { projectPath } from "../../tools/paths.js";
import { skipping } from "./programs.js";

export function sharedPath(relative: string): string {
  return projectPath(`../shared/${relative}`);
}

/** For `describe.skipIf`. The folder is optional, under CI too; but where it exists, a file missing from it fails. */
export function lacksShared(): boolean {
  return !existsSync(sharedPath("")) && skipping("the folder ../shared of outside recordings and vectors");
}

export function sharedText(relative: string): string {
  return readFileSync(sharedPath(relative), "utf8");
}

/** A JSON list, or an empty one where the folder is absent, so that `it.each` can be given it. */
export function sharedList<Item>(relative: string): Item[] {
  return lacksShared() ? [] : JSON.parse(sharedText(relative));
}

/** The first channel of a WAV file. */
export function readWav(path: string): { rateHz: number; samples: Float32Array } {
  const { rateHz, channels } = parseWav(readFileSync(path));
  return { rateHz, samples: channels[0] };
}
