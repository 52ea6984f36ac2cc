import { once } from "node:events";
import { connect } from "node:net";
import type { ByteLine } from "./serial-line.js";

const PATIENCE_MS = 3000;
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there",
  ENOTFOUND: "no such host",
  ECONNRESET: "it closed the connection",
  EPIPE: "it closed the connection",
};

function causeOf({ code, message }: NodeJS.ErrnoException): string {
  return CAUSES[code ?? ""] ?? message;
}

export async function openTcp(
  host: string,
  port: number,
  onBytes: (bytes: string) => void,
  onLost: (cause: string) => void,
): Promise<ByteLine> {
  const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: PATIENCE_MS });
  const closed = new Promise((resolve) => socket.once("close", resolve));
  socket.on("timeout", () => socket.destroy(new Error("it does not answer"))).setTimeout(PATIENCE_MS);
  await once(socket, "connect").catch((error: NodeJS.ErrnoException) => {
    throw new Error(causeOf(error));
  });
  socket.setTimeout(0).on("data", (bytes: Buffer) => onBytes(bytes.toString("latin1")));
  socket.on("error", (error) => onLost(causeOf(error))).on("close", () => onLost(CAUSES.ECONNRESET));
  return {
    write: (bytes) => socket.write(bytes, "latin1"),
    // The far end closes once it has obeyed all that it was sent.
    async close() {
      socket.setTimeout(PATIENCE_MS).end();
      await closed;
    },
  };
}
