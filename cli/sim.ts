import { statSync } from "node:fs";
import { setImmediate, setTimeout } from "node:timers/promises";
import { FolderStore } from "../hal/host/folder-store.js";
import type { LineName } from "../hal/host/host-hal.js";
import { InputError } from "../lib/input-error.js";
import { inputBlocks } from "../sim/input-blocks.js";
import { consoleLines, uartText } from "../sim/text.js";
import { VirtualBox } from "../sim/virtual-box.js";
import { audioOf, openSource, STREAM, WavOutput, withFile } from "./files.js";
import type { SettingTexts } from "./options.js";
import { Script } from "./sim-script.js";
import { makeTerminalRaw, note, readKeys } from "./terminal.js";

/** After --rx ends, the receivers need this much silence to finish a call. */
const RUN_OUT_MS = 2000;
const GPS_BACKLOG_BYTES = 1024;
/** How often a run at full speed lets Node see to signals and output. */
const YIELD_EVERY_MS = 60_000;
const CONTROL_C = "\x03";
const CONTROL_D = "\x04";

export interface SimOptions {
  readonly rx?: string;
  readonly tx?: string;
  readonly gps?: string;
  readonly state?: string;
  readonly seconds?: number;
  readonly rate: number;
  readonly set?: SettingTexts;
  readonly realtime?: boolean;
  readonly paced?: boolean;
}

function showLine(line: LineName, active: boolean, atMs: number): void {
  if (line === "led" || atMs === 0) return;
  note(`${(atMs / 1000).toFixed(3).padStart(9)} ${line === "ptt" ? "PTT" : line} ${active ? "on" : "off"}`);
}

function refuseOverwrite({ tx, rx, gps }: SimOptions): void {
  const identity = (path: string | undefined): string | undefined => {
    const stats = path === undefined || path === STREAM ? undefined : statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  };
  if (identity(tx) && [identity(rx), identity(gps)].includes(identity(tx))) {
    throw new InputError(`${tx}: --tx would overwrite an input`);
  }
}

/** A source that is waited for on the virtual clock, and left to come in its own time on the real one. */
class Feed {
  #busy: Promise<void> | undefined;
  #failure: unknown;

  constructor(
    readonly realtime: boolean,
    readonly pull: () => Promise<void>,
  ) {}

  async run(): Promise<void> {
    if (!this.realtime) return this.pull();
    if (this.#failure) throw this.#failure;
    this.#busy ??= this.pull().then(
      () => {
        this.#busy = undefined;
      },
      (error: unknown) => {
        this.#failure = error;
      },
    );
  }
}

export async function sim(options: SimOptions): Promise<void> {
  const { rx, tx, state } = options;
  if (options.gps === STREAM) throw new InputError("--gps takes a file, since standard input is the console");
  refuseOverwrite(options);
  const typing = process.stdin.isTTY === true && rx !== STREAM;
  const realtime = typing || options.realtime === true;
  const rxSource = rx === undefined ? undefined : openSource(rx);
  let input = rxSource && inputBlocks(audioOf(rx ?? "", rxSource, options.rate));
  let gps = options.gps === undefined ? undefined : uartText(openSource(options.gps).bytes);
  // Reading ahead finds a bad --rx before anything is sent or stored.
  let blocks = (await input?.next())?.value ?? [];
  const box = new VirtualBox({
    settings: options.set,
    store: state === undefined ? undefined : withFile(state, () => new FolderStore(state)),
    outputRateHz: options.rate,
    pacedConsole: options.paced,
    onLine: showLine,
  });
  const { hal } = box;
  const output = tx === undefined ? undefined : new WavOutput(tx, options.rate);
  const screen = tx === STREAM ? process.stderr : process.stdout;
  const script = typing || rx === STREAM ? undefined : new Script(consoleLines(uartText(process.stdin)), hal);
  const scriptFeed = new Feed(realtime, async () => script?.feed());
  const gpsFeed = new Feed(realtime, async () => {
    while (gps && hal.gps.backlog < GPS_BACKLOG_BYTES) {
      const next = await gps.next();
      if (next.done) gps = undefined;
      else hal.gps.send(next.value);
    }
  });

  let quit = false;
  const stop = (): void => {
    quit = true;
  };
  if (typing) {
    makeTerminalRaw();
    readKeys([CONTROL_C, CONTROL_D], (keys) => hal.console.send(keys)).finally(stop);
  }
  if (realtime) process.once("SIGINT", stop).once("SIGTERM", stop).once("SIGHUP", stop);

  const startedMs = performance.now();
  let next = 0;
  let inputEndMs = Number.NEGATIVE_INFINITY;
  const finished = (): boolean => {
    if (options.seconds !== undefined) return box.nowMs >= options.seconds * 1000;
    return !typing && script?.usedUp !== false && !input && box.nowMs >= inputEndMs + RUN_OUT_MS && box.idle;
  };
  try {
    while (!quit) {
      if (script?.due && box.box.console.ready) await scriptFeed.run();
      if (gps && hal.gps.backlog < GPS_BACKLOG_BYTES) await gpsFeed.run();
      if (input && next >= blocks.length) {
        const more = await input.next();
        [blocks, next] = [more.value ?? [], 0];
        if (more.done) [input, inputEndMs] = [undefined, box.nowMs];
      }
      if (finished()) break;
      // A live --rx sets the pace itself, by its sound card's clock.
      if (realtime && !(input && rxSource?.size === undefined))
        await setTimeout(startedMs + box.nowMs - performance.now());
      else if (box.nowMs % YIELD_EVERY_MS === 0) await setImmediate();
      const sent = box.step(blocks[next++]);
      output?.write(sent);
      const text = hal.console.take();
      if (text) screen.write(text);
    }
  } finally {
    box.close();
    screen.write(hal.console.take());
    output?.close();
  }
}
