import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, it } from "vitest";
import { projectPath } from "../../tools/paths.js";

it("npm run web prints an address, and serves the page's files there and nothing else", async () => {
  const env = { ...process.env, PORT: "0" };
  const server = spawn(process.execPath, ["--import", "tsx", "tools/web.ts"], {
    cwd: projectPath(),
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [line] = await once(server.stdout, "data");
    const port = /http:\/\/localhost:(\d+)\//.exec(String(line))[1];
    const get = (path) => fetch(`http://127.0.0.1:${port}/${path}`);
    const html = await (await get("")).text();
    // Relative names alone let the folder be hosted under any path.
    const named = [...html.matchAll(/(?:src|href)="(?!data:)([^"]*)"/g)].map(([, name]) => name);
    expect(named).toEqual(["style.css", "page.js"]);
    const statuses = await Promise.all([...named, "kernels-wasm.ts"].map(async (name) => (await get(name)).status));
    expect(statuses).toEqual([200, 200, 404]);
  } finally {
    server.kill();
  }
});
