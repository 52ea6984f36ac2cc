import { readFileSync, writeFileSync } from "node:fs";
import { projectPath } from "./paths.js";

/** A table with its columns filled out, as Biome would write it. */
export function markdownTable(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = [heading, ...rows].map((row) => row.map((cell) => cell.replaceAll("|", "\\|")));
  const widths = heading.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n");
}

/** The page with new text between its comments `<!-- NAME -->` and `<!-- /NAME -->`. */
export function withSection(page: string, name: string, text: string): string {
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  if (!page.includes(open) || !page.includes(close)) throw new Error(`the page has no section ${name}`);
  return `${page.slice(0, page.indexOf(open))}${open}\n\n${text}\n\n${page.slice(page.indexOf(close))}`;
}

export function rewriteSection(path: string, name: string, text: string): void {
  writeFileSync(projectPath(path), withSection(readFileSync(projectPath(path), "utf8"), name, text));
}
