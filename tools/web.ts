/** `npm run web`: builds the bench page into build/web, and serves it. With `-- --build`, it only builds. */
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { parseArgs } from "node:util";
import { messageOf } from "../lib/input-error.js";
import { buildKernels } from "./build-kernels.js";
import { projectPath } from "./paths.js";
import { buildWeb } from "./web-build.js";
import { serveFolder } from "./web-serve.js";

const FOLDER = projectPath("build/web");
/** The browser keeps the page's settings under its address, so the port should stay the same where it can. */
const USUAL_PORT = 8493;

function serve(asked: string | undefined): Promise<Server> {
  if (!asked) return serveFolder(FOLDER, USUAL_PORT).catch(() => serveFolder(FOLDER, 0));
  if (!/^\d+$/.test(asked) || Number(asked) > 65_535) throw new Error(`PORT must be from 0 to 65535, not ${asked}`);
  return serveFolder(FOLDER, Number(asked));
}

try {
  const { values } = parseArgs({ options: { build: { type: "boolean" } } });
  await buildKernels();
  await buildWeb(FOLDER);
  if (values.build) console.log(`The bench page is in ${FOLDER}`);
  else {
    const { port } = (await serve(process.env.PORT)).address() as AddressInfo;
    console.log(`The bench page is at http://localhost:${port}/`);
  }
} catch (error) {
  console.error(`web: ${messageOf(error)}`);
  process.exitCode = 1;
}
