import { spawn, spawnSync } from "node:child_process";
import { projectPath } from "../../tools/paths.js";

/** The built command line, which `npm test` makes first. */
export const SELBOX = projectPath("dist/selbox.js");

export interface Run {
  readonly status: number | null;
  readonly bytes: Buffer;
  readonly stdout: string;
  readonly stderr: string;
}

/** A string is cut into words at its spaces. */
export function selbox(words: string | readonly string[], cwd: string, input: string | Uint8Array = ""): Run {
  const list = typeof words === "string" ? words.split(" ") : words;
  const { status, stdout, stderr } = spawnSync(process.execPath, [SELBOX, ...list], { cwd, input, maxBuffer: 2 ** 28 });
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** A program left running, with all that it has written so far. */
export class Running {
  output = "";
  readonly child;
  readonly exited: Promise<number | null>;

  constructor(program: string, words: readonly string[]) {
    this.child = spawn(program, words);
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on("data", (bytes: Buffer) => {
        this.output += bytes.toString("latin1");
      });
    }
    this.exited = new Promise((resolve) => this.child.on("close", resolve));
  }

  async stop(): Promise<void> {
    this.child.kill();
    await this.exited;
  }
}
