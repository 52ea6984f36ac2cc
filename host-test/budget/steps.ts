/** Turns scenarios into scripts for the rig. */
import { RATE_HZ } from "../../sim/channel/audio.js";
import { gpsCues, record, type Scenario, SET_UP_SECONDS, typingCues } from "../xs/record.js";
import { ADC_RATE_HZ, type Step } from "./rig.js";
import type { BudgetScenario } from "./scenarios.js";

const PROBE_EVERY_MS = 200;
/** As fast as a practised hand. */
const KEY_EVERY_MS = 250;

/** By Catmull-Rom interpolation. The driver's own filter takes out the images that it leaves. */
function atAdcRate(input: Int16Array): Int16Array {
  const step = RATE_HZ / ADC_RATE_HZ;
  return new Int16Array(Math.round(input.length / step)).map((_, n) => {
    const i = Math.floor(n * step);
    const t = n * step - i;
    const [a, b, c, d] = [input[i - 1] ?? 0, input[i], input[i + 1] ?? 0, input[i + 2] ?? 0];
    const value = b + (t / 2) * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    return Math.max(-32768, Math.min(32767, value));
  });
}

function every(periodMs: number, fromMs: number, toMs: number): number[] {
  return Array.from({ length: Math.floor((toMs - fromMs) / periodMs) }, (_, n) => fromMs + (n + 1) * periodMs);
}

function probeAt(ms: number): Step {
  return { ms, kind: "probe" };
}

function panelSteps({ keys }: BudgetScenario): Step[] {
  if (!keys) return [];
  const presses = keys.flatMap(([seconds, names]) =>
    [...names].flatMap((text, place): Step[] => {
      const ms = seconds * 1000 + place * KEY_EVERY_MS;
      return [
        { ms, kind: "key", text },
        { ms: ms + KEY_EVERY_MS / 2, kind: "key", text: "" },
      ];
    }),
  );
  return [{ ms: 0, kind: "plug" }, ...presses];
}

export function stepsOf(scenario: BudgetScenario): Step[] {
  const { cues, input } = record(scenario);
  const probes = every(PROBE_EVERY_MS, 0, scenario.seconds * 1000).map(probeAt);
  return [{ ms: 0, kind: "play", samples: atAdcRate(input) }, ...cues, ...panelSteps(scenario), ...probes];
}

/** A time in which one scenario is played again and again. */
export interface Stretch {
  readonly scenario: Scenario;
  readonly fromMs: number;
  readonly toMs: number;
}

/** Each stretch is set up once. The heap is probed every second. */
export function stepsOfTraffic(stretches: readonly Stretch[]): Step[] {
  const endMs = stretches[stretches.length - 1].toMs;
  const traffic = stretches.flatMap(({ scenario, fromMs, toMs }): Step[] => {
    const roundMs = scenario.seconds * 1000;
    const setUp = typingCues({ setUp: scenario.setUp });
    const round = typingCues(scenario).filter((cue) => cue.ms >= SET_UP_SECONDS * 1000);
    return [
      { ms: fromMs, kind: "play", samples: atAdcRate(record(scenario).input) },
      ...setUp.map((cue) => ({ ...cue, ms: fromMs + cue.ms })),
      ...every(roundMs, fromMs, toMs).flatMap((ms) => round.map((cue) => ({ ...cue, ms: ms - roundMs + cue.ms }))),
    ];
  });
  return [...traffic, ...gpsCues(endMs / 1000), ...every(1000, 0, endMs).map(probeAt)];
}
