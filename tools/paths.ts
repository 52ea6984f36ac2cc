import { fileURLToPath } from "node:url";

/** The path of a file, given from the project's root. */
export function projectPath(relative = ""): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}
