import fc from "fast-check";

fc.configureGlobal({ seed: 493, numRuns: 200 });
