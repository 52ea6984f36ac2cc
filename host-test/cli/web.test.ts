import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { serveFolder, servePage } from "../../cli/web-server.js";
import { inTempFolder } from "../support/programs.js";
import { Running, SELBOX } from "./selbox.js";

it("selbox web prints an address on this computer, serves the page there, and stops when told", async () => {
  const server = new Running(process.execPath, [SELBOX, "web", "--port", "0"]);
  try {
    await server.says("\n");
    expect(server.output).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
    expect(await (await fetch(server.output.trim())).text()).toContain("<title>selbox");
  } finally {
    await server.stop();
  }
  expect(await server.exited).toBe(0);
});

it("the server gives a folder's own files and nothing else, and names a port that is taken", () =>
  inTempFolder(async (folder) => {
    const page = join(folder, "page");
    mkdirSync(join(page, "firmware"), { recursive: true });
    for (const name of ["beside.txt", "page/index.html", "page/firmware/a b.bin"])
      writeFileSync(join(folder, name), name);
    const server = await serveFolder(page, 0);
    try {
      const { address, port } = server.address();
      const get = (path) => fetch(`http://${address}:${port}/${path}`).then((response) => response.text());
      expect(address).toBe("127.0.0.1");
      expect(await Promise.all(["?x", "firmware/a b.bin", "firmware", "..%2Fbeside.txt"].map(get))).toEqual([
        "page/index.html",
        "page/firmware/a b.bin",
        "Not found\n",
        "Not found\n",
      ]);
      await expect(servePage(page, port)).rejects.toThrow(`port ${port}: it is in use`);
    } finally {
      server.close();
    }
  }));
