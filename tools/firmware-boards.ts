/** The boards: each is a folder of boards/ whose manifest makes it a Moddable target. */
import { readdirSync, readFileSync } from "node:fs";
import type { Board } from "../hal/esp32/board.js";
import { InputError } from "../lib/input-error.js";
import { projectPath } from "./paths.js";

export const DEFAULT_BOARD = "esp32-s3-devkitc-1";

export interface BoardManifest {
  readonly build: { readonly ESP32_SUBCLASS: string };
  readonly config: { readonly board: Board };
}

export function boardNames(): string[] {
  const entries = readdirSync(projectPath("boards"), { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
}

export function readBoard(name: string): BoardManifest {
  const names = boardNames();
  if (!names.includes(name)) throw new InputError(`there is no board ${name}; choose from ${names.join(", ")}`);
  return JSON.parse(readFileSync(projectPath(`boards/${name}/manifest.json`), "utf8"));
}
