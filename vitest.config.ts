import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** These run other programs, and take longest. Started last, one of them would leave the other cores idle. */
const SLOW = /host-test\/(web\/browser|cli|project|sanitizers|xs|sim\/audio-files)/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ["host-test/**/*.test.ts"],
    setupFiles: ["host-test/support/setup.ts"],
    // No module holds state, so test files can share a worker and skip loading the firmware again.
    isolate: false,
    // One more than the cores, since the tests of real programs spend much of their time waiting.
    maxWorkers: availableParallelism() + 1,
    sequence: { sequencer: SlowFirst },
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
