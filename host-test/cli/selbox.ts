import { spawn, spawnSync } from "node:child_process";
import { setTimeout } from "node:timers/promises";
import { projectPath } from "../../tools/paths.js";

/** The built command line, which `npm test` makes first. */
export const SELBOX = projectPath("dist/selbox.js");

/** Node would read extra certificates at each start, which takes as long as a command. selbox uses none. */
export const ENV: NodeJS.ProcessEnv = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export interface Run {
  readonly status: number | null;
  readonly bytes: Buffer;
  readonly stdout: string;
  readonly stderr: string;
}

/** A string is cut into words at its spaces. */
export function selbox(words: string | readonly string[], cwd: string, input: string | Uint8Array = ""): Run {
  const list = typeof words === "string" ? words.split(" ") : words;
  const { status, stdout, stderr } = spawnSync(process.execPath, [SELBOX, ...list], {
    cwd,
    input,
    env: ENV,
    maxBuffer: 2 ** 28,
  });
  return { status, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}

/** Only so that a test which fails can say what it was waiting for. */
const PATIENCE_MS = 100_000;

export async function until(isDone: () => boolean, complaint = (): string => `waited for ${isDone}`): Promise<void> {
  for (const endMs = performance.now() + PATIENCE_MS; !isDone(); await setTimeout(10)) {
    if (performance.now() > endMs) throw new Error(complaint());
  }
}

/** A program left running, with all that it has written so far. */
export class Running {
  output = "";
  readonly child;
  readonly exited: Promise<number | null>;
  #ended = false;

  constructor(program: string, words: readonly string[], env: NodeJS.ProcessEnv = {}) {
    this.child = spawn(program, words, { env: { ...ENV, ...env } });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.on("data", (bytes: Buffer) => {
        this.output += bytes.toString("latin1");
      });
    }
    this.child.on("close", () => {
      this.#ended = true;
    });
    this.exited = new Promise((resolve) => this.child.on("close", resolve));
  }

  /** Waits until its output holds that, and fails if it ends first. */
  async says(wanted: string | RegExp): Promise<void> {
    const said = (): boolean => (typeof wanted === "string" ? this.output.includes(wanted) : wanted.test(this.output));
    await until(
      () => said() || this.#ended,
      () => `waited for ${wanted} in:\n${this.output}`,
    );
    if (!said()) throw new Error(`it ended without ${wanted}:\n${this.output}`);
  }

  async stop(): Promise<void> {
    this.child.kill();
    await this.exited;
  }
}
