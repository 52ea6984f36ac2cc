import type { BoxEvent } from "../../firmware/events.js";
import { Random } from "../../sim/channel/random.js";
import { hear } from "../support/hear.js";
import type { Scenario, Score } from "./scenario.js";

function score(
  scenario: Scenario,
  snrDb: number,
  trials: number,
  seed: number,
  listen: (audio: Float32Array) => BoxEvent[],
): Score {
  const total = { sent: 0, right: 0, wrong: 0 };
  for (let index = 0; index < trials; index++) {
    const trial = scenario.trial(trialRandom(snrDb, index, seed), snrDb);
    const { sent, right, wrong } = trial.judge(trial.hear?.() ?? listen(trial.audio));
    total.sent += sent;
    total.right += right;
    total.wrong += wrong;
  }
  return total;
}

/** Runs seeded trials at one SNR through the firmware's own receiver, and adds up their scores. */
export function measure(scenario: Scenario, snrDb: number, trials: number, seed = 1): Score {
  return score(scenario, snrDb, trials, seed, (audio) => hear(audio, scenario.mode, scenario.settings));
}

/** The same trials, heard by the scenario's peer. */
export function measurePeer(scenario: Scenario, snrDb: number, trials: number, seed = 1): Score {
  return score(scenario, snrDb, trials, seed, (audio) => scenario.peer?.hear(audio) ?? []);
}

/** Each trial has its own seed, so that one can be run again alone, or given to another program. */
function trialRandom(snrDb: number, index: number, seed = 1): Random {
  return new Random(Math.imul(seed, 1_000_003) + Math.imul(Math.round(snrDb * 10), 7_368_787) + index);
}
