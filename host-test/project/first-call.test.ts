import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createAir, createBox } from "../../api/index.js";
import { rmc } from "../../sim/nmea.js";
import { projectPath } from "../../tools/paths.js";

it("the operator's first steps go as the manual says, between two boxes with radios", () => {
  const page = readFileSync(projectPath("docs/first-call.md"), "utf8");
  const steps = [...page.matchAll(/^(base|truck)([>:]) (.*)/gm)];
  const boxes = { base: createBox({ transceiver: "icom" }), truck: createBox({ transceiver: "icom" }) };
  const air = createAir(Object.values(boxes), { snrDb: 10 });
  const said = { base: "", truck: "" };
  let activeAt = 0;
  const runUntil = (condition) =>
    air.runUntil(() => {
      const { base, truck } = boxes;
      if (truck.seconds % 1 === 0) truck.gps.write(rmc("3205.7140,S,11548.0360,E"));
      if (base.lines.ptt || truck.lines.ptt) activeAt = base.seconds;
      for (const name in boxes) said[name] += Buffer.from(boxes[name].console.read());
      return condition();
    }, 120);

  for (const [line, name, kind, text] of steps) {
    if (kind === ">") {
      const typedAt = boxes.base.seconds;
      runUntil(() => boxes.base.seconds > Math.max(typedAt + 0.5, activeAt + 2));
      expect(said.base + said.truck, `before ${line}`).not.toContain("ERROR");
      said.base = said.truck = "";
      boxes[name].console.write(`${text}\r`);
    } else {
      const pattern = new RegExp(
        `^${text
          .split("...")
          .map((part) => part.replaceAll(".", "\\."))
          .join(".*")}\r`,
        "m",
      );
      expect(() => runUntil(() => pattern.test(said[name])), line).not.toThrow();
    }
  }
  expect(steps.length).toBeGreaterThan(30);
});
