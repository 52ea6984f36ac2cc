/** Runs the benchmarks of station.ts alone: `npx tsx host-test/bench/station-main.ts [emergencies|channel] [--quick]`. */
import { Command } from "commander";
import { emergencySection, sharedChannelSection } from "./station.js";

const PARTS = { emergencies: emergencySection, channel: sharedChannelSection };

const command = new Command()
  .argument("[part]", "emergencies or channel")
  .option("--quick", "a tenth of the work")
  .parse();
const parts = Object.entries(PARTS).filter(([name]) => (command.args[0] ?? name) === name);
if (parts.length === 0) command.error("the parts are emergencies and channel");
for (const [, measure] of parts) {
  const { table, failures } = measure(command.opts().quick ? 0.1 : 1);
  console.log(`\n${table}`);
  for (const failure of failures) console.error(`FAILED: ${failure}`);
  if (failures.length > 0) process.exitCode = 1;
}
