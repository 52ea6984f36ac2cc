/** The folder that stands in for flash. */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { constants, openSync, realpathSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { homedir, hostname } from "node:os";
import { isAbsolute, join } from "node:path";
import { InputError } from "../../lib/input-error.js";

/** The BSDs' and macOS's flag for open(2), which Node does not name. */
const O_EXLOCK = 0x20;

export function usualStateFolder(platform = process.platform, env = process.env, home = homedir()): string {
  if (platform === "win32") return join(env.APPDATA || join(home, "AppData", "Roaming"), "selbox");
  const { XDG_CONFIG_HOME: chosen = "" } = env;
  if (isAbsolute(chosen)) return join(chosen, "selbox");
  return join(home, platform === "darwin" ? "Library/Application Support" : ".config", "selbox");
}

function digestOf(folder: string): Buffer {
  return createHash("sha256")
    .update(`${hostname()} ${realpathSync.native(folder)} ${statSync(folder).ino}`)
    .digest();
}

/** Eight digits that stay with the folder, as a board's stay with its chip. */
export function serialNumberOf(folder: string): string {
  return String(digestOf(folder).readUInt32BE() % 1e8).padStart(8, "0");
}

/**
 * Keeps other processes out of the folder until this one ends. The lock is a name that the system holds and frees, so a
 * crash or a power cut leaves nothing stale behind.
 */
export async function claimFolder(folder: string): Promise<void> {
  const name = `selbox-${digestOf(folder).toString("hex", 0, 16)}`;
  try {
    if (process.platform === "linux" || process.platform === "win32") {
      const server = createServer((socket) => socket.destroy()).unref();
      await once(server.listen(process.platform === "linux" ? `\0${name}` : `\\\\.\\pipe\\${name}`), "listening");
    } else openSync(folder, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK);
  } catch (error) {
    if (!["EADDRINUSE", "EAGAIN"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    throw new InputError(`${folder}: another selbox is using this state folder; give each its own --state`);
  }
}
