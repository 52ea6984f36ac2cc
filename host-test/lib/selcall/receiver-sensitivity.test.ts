/** A few seeded points of the benchmark, so that sensitivity cannot slip unseen. */
import { expect, it } from "vitest";
import { HF_SCENARIOS } from "../../bench/hf.js";
import { measure } from "../../bench/measure.js";

function measured(name, snrDb, trials) {
  const scenario = HF_SCENARIOS.find((candidate) => candidate.name === name);
  if (!scenario) throw new Error(`no scenario ${name}`);
  return measure(scenario, snrDb, trials);
}

it.each([
  ["hf-continuous", -10, 60],
  ["hf-restarted", -9, 30],
  ["hf-random-phase", -7, 60],
  ["hf-poor-path", -4, 30],
  ["hf-crashes", -7, 30],
  ["hf-carrier", -9, 20],
  ["hf-back-to-back", -9, 15],
  ["hf-room", 20, 10],
])("%s gives nine calls in ten at %d dB, and no wrong call", (name, snrDb, trials) => {
  const { sent, right, wrong } = measured(name, snrDb, trials);
  expect(right / sent).toBeGreaterThanOrEqual(0.9);
  expect(wrong).toBe(0);
});

// A best guess at these points would be wrong about one time in five.
it.each([
  ["hf-continuous", -13.5],
  ["hf-random-phase", -9],
])("%s keeps quiet when it is unsure, at %d dB", (name, snrDb) => {
  expect(measured(name, snrDb, 50).wrong).toBe(0);
});
