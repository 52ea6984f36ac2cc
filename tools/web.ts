/** `npm run web`: builds the page into build/web, and serves it. With `-- --build`, it only builds. */
import { parseArgs } from "node:util";
import { parsePort, servePage } from "../cli/web-server.js";
import { messageOf } from "../lib/input-error.js";
import { buildKernels } from "./build-kernels.js";
import { projectPath } from "./paths.js";
import { buildWeb } from "./web-build.js";

const FOLDER = projectPath("build/web");

try {
  const { values } = parseArgs({ options: { build: { type: "boolean" } } });
  await buildKernels();
  await buildWeb(FOLDER);
  if (values.build) console.log(`The bench page is in ${FOLDER}`);
  else {
    const { port } = new URL(await servePage(FOLDER, process.env.PORT ? parsePort(process.env.PORT) : undefined));
    // The browser keeps the page's settings under the name that it was opened by, and this is the one it has always had.
    console.log(`The bench page is at http://localhost:${port}/`);
  }
} catch (error) {
  console.error(`web: ${messageOf(error)}`);
  process.exitCode = 1;
}
