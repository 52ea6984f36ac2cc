/** The real parts that `selbox run` is tried on: a PulseAudio of our own, and Hamlib's dummy radio on loopback. */
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { Running, SELBOX, until } from "./selbox.js";

const LOOPBACK = "127.0.0.1";

export class Pulse {
  readonly env: NodeJS.ProcessEnv;
  readonly #server: Running;
  readonly #socket: string;

  constructor(folder: string) {
    this.#socket = join(folder, "pulse.socket");
    const homes = { HOME: folder, XDG_CONFIG_HOME: folder, XDG_RUNTIME_DIR: folder };
    this.env = { ...homes, PULSE_SERVER: `unix:${this.#socket}`, DBUS_SESSION_BUS_ADDRESS: "disabled:" };
    const protocol = `module-native-protocol-unix auth-anonymous=1 socket=${this.#socket}`;
    const options = [
      "--daemonize=no",
      "--exit-idle-time=-1",
      "--use-pid-file=no",
      "--realtime=no",
      "--high-priority=no",
    ];
    this.#server = new Running("pulseaudio", ["-n", ...options, "--disable-shm", "-L", protocol], this.env);
  }

  /** Gives a function that unplugs it. */
  async addSink(name: string): Promise<() => void> {
    await until(
      () => existsSync(this.#socket),
      () => this.#server.output,
    );
    const module = this.#control("load-module", "module-null-sink", `sink_name=${name}`, "rate=48000", "channels=1");
    return () => this.#control("unload-module", module.trim());
  }

  stop(): Promise<void> {
    return this.#server.stop();
  }

  #control(...words: string[]): string {
    return execFileSync("pactl", words, { env: { ...process.env, ...this.env }, encoding: "utf8" });
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((done) => server.close(done));
  return port;
}

export class Rigctld {
  #port = 0;
  #server: Running | undefined;
  #socket: Socket | undefined;

  get address(): string {
    return `rigctld:${LOOPBACK}:${this.#port}`;
  }

  /** After a stop, it starts again on the same port. */
  async start(): Promise<this> {
    this.#port ||= await freePort();
    this.#server = new Running("rigctld", ["-m", "1", "-P", "RIG", "-T", LOOPBACK, "-t", String(this.#port)]);
    for (; this.#server.child.exitCode === null; await setTimeout(20)) {
      this.#socket = connect(this.#port, LOOPBACK);
      if (await once(this.#socket, "connect").catch(() => undefined)) return this;
    }
    throw new Error(`rigctld would not start: ${this.#server.output}`);
  }

  async ask(command: string): Promise<string> {
    const socket = this.#socket as Socket;
    socket.write(`${command}\n`);
    return String((await once(socket, "data"))[0]).trim();
  }

  /** Waits until the radio gives that answer, and gives the time. */
  async shows(command: string, answer: string): Promise<number> {
    while ((await this.ask(command)) !== answer) await setTimeout(5);
    return performance.now();
  }

  async stop(): Promise<void> {
    this.#socket?.destroy();
    this.#server?.child.kill("SIGKILL");
    await this.#server?.exited;
  }
}

export class RunningStation extends Running {
  constructor(state: string, words: string, env?: NodeJS.ProcessEnv) {
    super(process.execPath, [SELBOX, "run", "--state", state, ...words.split(" ")], env);
  }

  type(...lines: string[]): void {
    this.child.stdin.write(`${lines.join("\n")}\n`);
  }
}
