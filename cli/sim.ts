import { statSync } from "node:fs";
import { setImmediate, setTimeout } from "node:timers/promises";
import { FolderStore } from "../hal/host/folder-store.js";
import type { LineName } from "../hal/host/host-hal.js";
import { INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";
import type { RadioFault } from "../sim/mpt-radio/index.js";
import { checkRate } from "../sim/resampler.js";
import { consoleLines, uartText } from "../sim/text.js";
import { VirtualBox } from "../sim/virtual-box.js";
import { AudioOutput, checkOutputName, STREAM, withFile } from "./files.js";
import type { SettingTexts } from "./options.js";
import { AudioFeed, BackgroundFeed, BenchRadio, type Feed, GpsFeed, LiveFeed } from "./sim-inputs.js";
import { Script } from "./sim-script.js";
import { makeTerminalRaw, note, readKeys } from "./terminal.js";

/** After --rx ends, the receivers need this much silence to finish a call. */
const RUN_OUT_MS = 2000;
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
  /** True is a radio with no fault. */
  readonly radio?: RadioFault | true;
}

function showLine(line: LineName, active: boolean, atMs: number): void {
  if (line === "led" || atMs === 0) return;
  note(`${(atMs / 1000).toFixed(3).padStart(9)} ${line === "ptt" ? "PTT" : line} ${active ? "on" : "off"}`);
}

function fileIdentity(path: string | undefined): string | undefined {
  if (path === undefined || path === STREAM) return undefined;
  const stats = withFile(path, () => statSync(path, { throwIfNoEntry: false }));
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}

function checkOptions({ tx, rx, gps, radio, rate }: SimOptions): void {
  if (gps === STREAM) throw new InputError("--gps takes a file, since standard input is the console");
  if (radio && (rx !== undefined || rate !== INPUT_RATE_HZ))
    throw new InputError("--radio cannot go with --rx or --rate");
  if (tx !== undefined) {
    checkOutputName(tx);
    checkRate(rate);
  }
  const written = fileIdentity(tx);
  if (written && [rx, gps].map(fileIdentity).includes(written))
    throw new InputError(`${tx}: --tx would overwrite an input`);
}

export async function sim(options: SimOptions): Promise<void> {
  const { rx, tx, gps, state, seconds } = options;
  checkOptions(options);
  const typing = process.stdin.isTTY === true && rx !== STREAM;
  const realtime = typing || options.realtime === true;
  const audio = rx === undefined ? undefined : new AudioFeed(rx, options.rate, realtime);
  // Reading ahead finds a bad --rx before anything is sent or stored.
  await audio?.feed();
  const box = new VirtualBox({
    settings: options.set,
    store: state === undefined ? undefined : withFile(state, () => new FolderStore(state)),
    outputRateHz: options.rate,
    pacedConsole: options.paced,
    onLine: showLine,
  });
  const { hal } = box;
  const script = typing || rx === STREAM ? undefined : new Script(consoleLines(uartText(process.stdin)), box);
  const texts = [script, gps === undefined ? undefined : new GpsFeed(gps, hal.gps)].filter(
    (feed) => feed !== undefined,
  );
  const feeds: Feed[] = [
    ...texts.map((feed) => (realtime ? new BackgroundFeed(feed) : feed)),
    ...(audio ? [realtime && audio.live ? new LiveFeed(audio) : audio] : []),
  ];
  const radio = options.radio && new BenchRadio(options.radio === true ? undefined : options.radio);
  const output = tx === undefined ? undefined : new AudioOutput(tx, options.rate);
  const screen = tx === STREAM ? process.stderr : process.stdout;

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
  let quietAtMs = 0;
  try {
    while (!quit) {
      for (const feed of feeds) if (feed.due) await feed.feed();
      const hearing = audio?.ended === false;
      if (hearing) quietAtMs = box.nowMs + RUN_OUT_MS;
      const usedUp = !typing && script?.usedUp !== false && box.nowMs >= quietAtMs;
      if (seconds === undefined ? usedUp && box.idle : box.nowMs >= seconds * 1000) break;
      if (realtime && !(hearing && audio.live)) await setTimeout(startedMs + box.nowMs - performance.now());
      else if (box.nowMs % YIELD_EVERY_MS === 0) await setImmediate();

      const sent = box.play();
      box.hear(radio ? radio.answer(box, sent) : audio?.take());
      output?.write(sent);
      const text = hal.console.take();
      if (text === "") continue;
      screen.write(text);
      radio?.read(text);
    }
  } finally {
    box.close();
    screen.write(hal.console.take());
    output?.close();
  }
}
