#!/usr/bin/env node
import { needsRestart, restart } from "./address-space.js";

// Where addresses are short, even loading the program could exhaust them.
const exitCode = needsRestart() ? await restart() : await (await import("./program.js")).obey(process.argv.slice(2));
// An input that is still open must not keep the process alive, but the output must drain first.
process.stdout.write("", () => process.stderr.write("", () => process.exit(exitCode)));
