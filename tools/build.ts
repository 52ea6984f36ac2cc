/** Builds what the package ships: the kernels, the command line, the page, the API and its types. */
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { buildKernels } from "./build-kernels.js";
import { projectPath } from "./paths.js";
import { buildWeb } from "./web-build.js";

await buildKernels();
// The budget needs no more, and may run while the tests are using dist.
if (process.argv[2] === "kernels") process.exit();

rmSync(projectPath("dist"), { recursive: true, force: true });
await build({
  absWorkingDir: projectPath(),
  entryPoints: { selbox: "cli/main.ts", index: "api/index.ts", "radio-keeper": "hal/pc/keeper-main.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
  logLevel: "warning",
});
chmodSync(projectPath("dist/selbox.js"), 0o755);
await buildWeb(projectPath("dist/web"));

execFileSync(process.execPath, [projectPath("node_modules/typescript/bin/tsc"), "-p", projectPath("api")], {
  stdio: "inherit",
});
