import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["host-test/**/*.test.ts"],
    setupFiles: ["host-test/support/setup.ts"],
    // No module holds state, so test files can share a worker and skip loading the firmware again.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
