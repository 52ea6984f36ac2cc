import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["host-test/**/*.test.ts"],
    setupFiles: ["host-test/support/setup.ts"],
    // No module holds state, so test files can share a worker and skip loading the firmware again.
    isolate: false,
    // One more than the cores, since the tests of real programs spend much of their time waiting.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
