import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { projectPath } from "../../tools/paths.js";
import { REFERENCE_PAGE, withReference } from "../../tools/reference.js";
import { ENV, SELBOX } from "../cli/selbox.js";
import { inTempFolder } from "../support/programs.js";

const DOCS = readdirSync(projectPath("docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const read = (page) => readFileSync(projectPath(page), "utf8");

/** Each `$` line of a page's console blocks, with the lines that it should print. */
function examplesOf(page) {
  return [...read(page).matchAll(/^```console\n([\s\S]*?)^```/gm)].flatMap(([, block]) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((example) => {
        const [command, ...output] = example.trimEnd().split("\n");
        return { command, output };
      }),
  );
}

/** A line `...` stands for any lines. */
function patternOf(lines) {
  const literal = (line) => line.trimEnd().replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${lines.map((line) => (line === "..." ? "(?:.*\n)*" : `${literal(line)} *\n`)).join("")}$`);
}

function anchorsOf(page) {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe("the manual", () => {
  it("lists the firmware's commands and settings; npm run docs mends it", () => {
    expect(read(REFERENCE_PAGE)).toBe(withReference(read(REFERENCE_PAGE)));
  });

  it("has every page in the README's table, and no broken link", () => {
    for (const page of DOCS) expect(read("README.md")).toContain(`](${page})`);
    for (const page of ["README.md", "CREDITS.md", ...DOCS]) {
      for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        expect(existsSync(projectPath(target)), `${page} ${link}`).toBe(true);
        if (anchor) expect(anchorsOf(target), `${page} ${link}`).toContain(anchor);
      }
    }
  });

  it.each(["README.md", ...DOCS].filter((page) => examplesOf(page).length > 0))(
    "shows in %s what the examples print",
    (page) =>
      inTempFolder((cwd) => {
        symlinkSync(SELBOX, join(cwd, "selbox"));
        const env = { ...ENV, PATH: cwd + delimiter + process.env.PATH };
        for (const { command, output } of examplesOf(page)) {
          const { stdout, status } = spawnSync("bash", ["-c", command], { cwd, env, encoding: "utf8" });
          expect(stdout.replaceAll("\r\n", "\n"), command).toMatch(patternOf(output));
          expect(status, command).toBe(0);
        }
      }),
  );
});
