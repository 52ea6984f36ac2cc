import { Random } from "../signals/random.js";
import { hear } from "../support/hear.js";
import type { Scenario, Score } from "./scenario.js";

/** Runs seeded trials at one SNR through the firmware's own receiver, and adds up their scores. */
export function measure(scenario: Scenario, snrDb: number, trials: number, seed = 1): Score {
  const total = { sent: 0, right: 0, wrong: 0 };
  for (let index = 0; index < trials; index++) {
    const trial = scenario.trial(trialRandom(snrDb, index, seed), snrDb);
    const score = trial.judge(hear(trial.audio, scenario.mode, scenario.settings));
    total.sent += score.sent;
    total.right += score.right;
    total.wrong += score.wrong;
  }
  return total;
}

/** Each trial has its own seed, so that one can be run again alone, or given to another program. */
export function trialRandom(snrDb: number, index: number, seed = 1): Random {
  return new Random(Math.imul(seed, 1_000_003) + Math.imul(Math.round(snrDb * 10), 7_368_787) + index);
}
