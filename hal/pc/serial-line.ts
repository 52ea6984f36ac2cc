/** Serial ports. The library is native code, so it is loaded only when one is wanted. */
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { isatty } from "node:tty";
import { promisify } from "node:util";
import type { SerialPort } from "serialport";
import { messageOf } from "../../lib/input-error.js";
import type { SerialFormat } from "../ports.js";
import type { Connection } from "./link.js";

export type ModemLine = "rts" | "dtr";
const HANG_UP_POLL_MS = 250;
const LASTING_NAMES = "/dev/serial/by-id";

/** Bytes are the characters 0 to 255. */
export interface ByteLine extends Connection {
  write(bytes: string): void;
}

export interface SerialLine extends ByteLine {
  /** Raises that line, if one is given, and lowers the rest. */
  raise(line?: ModemLine): Promise<void>;
  setBaud(baud: number): void;
}

export function isSamePort(first: string, second: string): boolean {
  if (process.platform === "win32") return first.toUpperCase() === second.toUpperCase();
  return first === second || (existsSync(first) && existsSync(second) && realpathSync(first) === realpathSync(second));
}

/** The library's message, without the path that it repeats. */
export function serialCause(error: unknown): string {
  const message = messageOf(error);
  if (message.includes("Cannot lock port")) return "another program is using it";
  return message.replace(/^Error:? |,? [Cc]annot (open .*|set)$/g, "");
}

/** The library misses a hang-up that comes while it is reading, and then reads nothing for ever. */
export function closeOnHangUp(port: SerialPort): void {
  const fd = port.port?.fd;
  if (process.platform === "win32" || typeof fd !== "number") return;
  const watch = setInterval(() => port.isOpen && !isatty(fd) && port.close(() => {}), HANG_UP_POLL_MS).unref();
  port.once("close", () => clearInterval(watch));
}

export async function openSerial(
  path: string,
  { baud, stopBits }: SerialFormat,
  onBytes: (bytes: string) => void,
  onLost: (cause: string) => void,
): Promise<SerialLine> {
  const { SerialPort } = await import("serialport");
  // With hupcl, the system itself lowers RTS and DTR if this process dies.
  const port = new SerialPort({ path, baudRate: baud, stopBits, hupcl: true, autoOpen: false });
  await promisify(port.open.bind(port))().catch((error: unknown) => {
    throw new Error(serialCause(error));
  });
  closeOnHangUp(port);
  port.on("data", (bytes: Buffer) => onBytes(bytes.toString("latin1")));
  port.on("error", (error) => onLost(serialCause(error))).on("close", () => onLost("it was unplugged"));
  const set = promisify<{ rts: boolean; dtr: boolean }, void>(port.set.bind(port));
  // The library works on several threads, so two changes could otherwise overtake each other.
  let changes: Promise<unknown> = Promise.resolve();
  return {
    write: (bytes) => port.write(bytes, "latin1"),
    setBaud: (baudRate) => port.update({ baudRate }),
    raise(line) {
      const done = changes.then(() => set({ rts: line === "rts", dtr: line === "dtr" }));
      changes = done.catch(() => {});
      return done;
    },
    async close() {
      await changes;
      if (port.isOpen) await new Promise((done) => port.write("", () => port.drain(done)));
      if (port.isOpen) await new Promise((done) => port.close(done));
    },
  };
}

/** One line for each port: its name, and its maker where that is known. */
export async function serialPorts(): Promise<string[]> {
  const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);
  const lasting = namesIn(LASTING_NAMES).map((name) => `${LASTING_NAMES}/${name}`);
  try {
    const { SerialPort } = await import("serialport");
    const ports = await SerialPort.list();
    return [...ports.map((port) => [port.path, port.manufacturer].filter(Boolean).join("  ")), ...lasting];
  } catch {
    // On Linux the library's list needs udev, which a container or a small system may lack.
    const names = namesIn("/dev").filter((name) => /^tty(USB|ACM)\d+$/.test(name));
    return [...names.map((name) => `/dev/${name}`), ...lasting];
  }
}
