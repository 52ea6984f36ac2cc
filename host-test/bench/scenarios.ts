import { DTMF_SCENARIOS } from "./dtmf.js";
import { HF_SCENARIOS } from "./hf.js";
import { MPT_SCENARIOS } from "./mpt.js";
import { SCAN_SCENARIOS } from "./scan.js";
import type { Scenario } from "./scenario.js";
import { SITOR_SCENARIOS } from "./sitor.js";
import { TONE_SCENARIOS } from "./tone.js";

export const SCENARIOS: readonly Scenario[] = [
  ...HF_SCENARIOS,
  ...SCAN_SCENARIOS,
  ...MPT_SCENARIOS,
  ...TONE_SCENARIOS,
  ...DTMF_SCENARIOS,
  ...SITOR_SCENARIOS,
];
