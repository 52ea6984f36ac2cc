/** Serves a folder of static files to this computer alone. */
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";

const TYPES: Readonly<Record<string, string>> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Port 0 is any free one. Only the folder's own files can be named, so no path leads out of it. */
export async function serveFolder(folder: string, port: number): Promise<Server> {
  const files = new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  const server = createServer((request, response) => {
    const name = request.url?.split("?")[0].slice(1) || "index.html";
    const content = files.get(name);
    const type = (content && TYPES[extname(name)]) ?? "text/plain";
    response.writeHead(content ? 200 : 404, { "Content-Type": `${type}; charset=utf-8`, "Cache-Control": "no-cache" });
    response.end(content ?? "Not found\n");
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
