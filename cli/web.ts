/** `selbox web`: the page, from the installed package. */
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { say } from "./files.js";
import { servePage, USUAL_PORT } from "./web-server.js";

/** The build puts it beside this module's bundle. */
const PAGE_FOLDER = fileURLToPath(new URL("web", import.meta.url));

export async function web({ port }: { readonly port?: number }): Promise<void> {
  const address = await servePage(PAGE_FOLDER, port);
  if (port === undefined && new URL(address).port !== String(USUAL_PORT))
    say(`port ${USUAL_PORT} is in use, so the browser will not show the settings and log that it keeps for that one`);
  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  process.stdout.write(`${address}\n`);
  if (process.stderr.isTTY) say("open that address in a browser; Ctrl+C stops serving it");
  await stopped;
}
