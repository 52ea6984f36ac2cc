import { spawnSync } from "node:child_process";

/**
 * Makes the terminal behave as a serial line: keys arrive one by one, with no echo, and CR LF goes out unchanged.
 * Node puts the terminal back when the process ends.
 */
export function makeTerminalRaw(): void {
  process.stdin.setRawMode(true);
  // Node's raw mode still turns LF into CR LF. Where there is no stty, there is no such turning either.
  spawnSync("stty", ["-opost"], { stdio: ["inherit", "ignore", "ignore"] });
}

/** Passes keys on until one of the `quit` keys, or until the terminal closes. */
export async function readKeys(quit: readonly string[], onKeys: (keys: string) => void): Promise<void> {
  try {
    for await (const bytes of process.stdin) {
      const keys = (bytes as Buffer).toString("latin1");
      const end = Math.min(...quit.map((key) => (keys + key).indexOf(key)));
      onKeys(keys.slice(0, end));
      if (end < keys.length) return;
    }
  } catch (error) {
    // A pseudo-terminal whose other end has gone reads as an error.
    if ((error as NodeJS.ErrnoException).code !== "EIO") throw error;
  }
}

/** A line of news on stderr, which may be a raw terminal. */
export function note(text: string): void {
  process.stderr.write(`${text}${process.stderr.isTTY ? "\r\n" : "\n"}`);
}
