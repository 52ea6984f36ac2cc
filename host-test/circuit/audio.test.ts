import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { projectPath } from "../../tools/paths.js";
import { lacksProgram, runProgram } from "../support/programs.js";

const read = (file) => readFileSync(projectPath(`docs/${file}`), "utf8");
const MANUAL = read("building.md");

function simulate(netlist) {
  const printed = runProgram("ngspice", ["-b", projectPath(`docs/circuit/${netlist}`)]).toString();
  return Object.fromEntries([...printed.matchAll(/^(\w+) = (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]));
}

describe.skipIf(lacksProgram("ngspice"))("in ngspice", () => {
  test.each([
    ["audio-in.cir", "| Input, "],
    ["audio-out.cir", "| Output, "],
  ])("%s gives the manual's figures", (netlist, heading) => {
    const figures = simulate(netlist);
    const table = MANUAL.split("\n\n").find((block) => block.startsWith(heading));
    const rows = [...table.replaceAll("−", "-").matchAll(/\| (-?\d+(?:\.(\d+))?) \S+ +\| `(\w+)`/g)];
    const stated = rows.map(([, figure, , name]) => [name, figure]);
    const found = rows.map(([, , decimals = "", name]) => [name, figures[name]?.toFixed(decimals.length)]);
    expect(found).toEqual(stated);
    expect(stated.map(([name]) => name).sort()).toEqual(Object.keys(figures).sort());
  });
});

test("the parts list, the schematic and the netlists agree on every value", () => {
  const asSpice = (value) => value.replace(/[ ΩF]/g, "").replace("µ", "u");
  const listed = Object.fromEntries(
    [...MANUAL.matchAll(/^\| ((?:[RCUQ]V?\d+,? )+) *\| (.*?) +\|/gm)].flatMap(([, names, values]) =>
      names
        .trim()
        .split(", ")
        .map((name, index) => [name, asSpice(values.split(", ")[index])])
        .filter(([name]) => /^[RC]/.test(name)),
    ),
  );
  const labels = read("schematic.svg").matchAll(/>([RC]V?\d+)<\/text>\s*<text[^>]*>([^<]*)</g);
  expect(Object.fromEntries([...labels].map(([, name, value]) => [name, asSpice(value)]))).toEqual(listed);

  const netlists = ["parts.inc", "audio-in.cir", "audio-out.cir"].map((file) => read(`circuit/${file}`)).join("\n");
  const simulated = [...netlists.matchAll(/^([RC]V?\d+)b? \w+ \w+ \{?([\d.]+[kunp]?)/gm)];
  expect(simulated).toHaveLength(25);
  for (const [, name, value] of simulated) expect(value, name).toBe(listed[name]);
});
