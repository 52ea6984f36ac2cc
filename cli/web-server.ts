/** Serves the page's static files to this computer alone. */
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { InputError, messageOf } from "../lib/input-error.js";

const HOST = "127.0.0.1";
/** The browser keeps the page's settings and log under its address, so the port should stay the same where it can. */
export const USUAL_PORT = 8493;
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InputError(`a port is from 0 to 65535, not ${text}`);
  return Number(text);
}

/** Port 0 is any free one. Only the folder's own files can be named, so no path leads out of it. */
export async function serveFolder(folder: string, port: number): Promise<Server> {
  const files = new Map(
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [encodeURI(name.replaceAll(sep, "/")), readFileSync(join(folder, name))]),
  );
  const server = createServer((request, response) => {
    const name = request.url?.split("?")[0].slice(1) || "index.html";
    const content = files.get(name);
    const type = TYPES[content ? extname(name) : ".txt"] ?? "application/octet-stream";
    response.writeHead(content ? 200 : 404, { "Content-Type": type, "Cache-Control": "no-cache" });
    response.end(content ?? "Not found\n");
  });
  await once(server.listen(port, HOST), "listening");
  return server;
}

/** Serves the built page on that port, or else on the usual one or any that is free. Gives its address. */
export async function servePage(folder: string, port?: number): Promise<string> {
  if (!existsSync(join(folder, "index.html"))) throw new InputError(`${folder}: the page has not been built`);
  const server = await serveFolder(folder, port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return serveFolder(folder, 0);
    throw new InputError(`port ${port}: ${error.code === "EADDRINUSE" ? "it is in use" : messageOf(error)}`);
  });
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
