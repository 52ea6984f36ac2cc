import { existsSync, readFileSync } from "node:fs";
import { test } from "vitest";
import { projectPath } from "../../../tools/paths.js";

/** A test of the rows below the heading of a CSV file in ../shared/vectors. Only outside CI may the file be absent. */
export function testRows(name: string, file: string, body: (rows: string[]) => void): void {
  const path = projectPath(`../shared/vectors/${file}`);
  test.skipIf(!existsSync(path) && !process.env.CI)(name, () => {
    body(readFileSync(path, "utf8").trim().split(/\r?\n/).slice(1));
  });
}
