import { setImmediate, setTimeout } from "node:timers/promises";
import { RADIO_ADDRESS } from "../firmware/radio/settings.js";
import { INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";
import { VERSION } from "../lib/version.js";
import type { RadioFault } from "../sim/mpt-radio/index.js";
import { checkRate } from "../sim/resampler.js";
import { consoleLines, uartText } from "../sim/text.js";
import { SimulatedTransceiver, TRANSCEIVER_TYPES, type TransceiverType } from "../sim/transceiver/index.js";
import { VirtualBox } from "../sim/virtual-box.js";
import { AudioOutput, checkNotAnInput, checkOutputName, openState, STREAM } from "./files.js";
import type { SettingTexts } from "./options.js";
import { AudioFeed, BackgroundFeed, BenchRadio, type Feed, GpsFeed, LiveFeed } from "./sim-inputs.js";
import { Script } from "./sim-script.js";
import { CONTROL_C, CONTROL_D, noteLine, openTerminal, plainScreen } from "./terminal.js";

/** After --rx ends, the receivers need this much silence to finish a call. */
const RUN_OUT_MS = 2000;
/** How often a run at full speed lets Node see to signals and output. */
const YIELD_EVERY_MS = 60_000;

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
  /** True is an MPT 1327 radio with no fault. */
  readonly radio?: TransceiverType | RadioFault | true;
}

function isTransceiver(radio: SimOptions["radio"]): radio is TransceiverType {
  return TRANSCEIVER_TYPES.some((type) => type === radio);
}

function checkOptions({ tx, rx, gps, radio, rate }: SimOptions): void {
  if (gps === STREAM) throw new InputError("--gps takes a file, since standard input is the console");
  if (radio && !isTransceiver(radio) && (rx !== undefined || rate !== INPUT_RATE_HZ))
    throw new InputError("--radio cannot go with --rx or --rate");
  if (tx !== undefined) {
    checkOutputName(tx);
    checkRate(rate);
    checkNotAnInput(tx, [rx, gps]);
  }
}

export async function sim(options: SimOptions): Promise<void> {
  const { rx, tx, gps, state, seconds, radio: kind } = options;
  checkOptions(options);
  const typing = process.stdin.isTTY === true && rx !== STREAM;
  const realtime = typing || options.realtime === true;
  const audio = rx === undefined ? undefined : new AudioFeed(rx, options.rate, realtime);
  // Reading ahead finds a bad --rx before anything is sent or stored.
  await audio?.feed();
  const stream = tx === STREAM ? process.stderr : process.stdout;
  let screen = plainScreen(stream);
  const box = new VirtualBox({
    settings: isTransceiver(kind) ? { "radio.type": kind, ...options.set } : options.set,
    store: state === undefined ? undefined : await openState(state),
    outputRateHz: options.rate,
    frontPanel: true,
    pacedConsole: options.paced,
    onLine: (line, active, atMs) => atMs > 0 && noteLine(screen, line, active, atMs),
  });
  if (isTransceiver(kind)) {
    const address = Number.parseInt(box.box.settings.get(RADIO_ADDRESS), 16);
    box.transceiver = new SimulatedTransceiver(kind, { address });
  }
  const { hal } = box;
  const script = typing || rx === STREAM ? undefined : new Script(consoleLines(uartText(process.stdin)), box);
  const texts = [script, gps === undefined ? undefined : new GpsFeed(gps, hal.gps)].filter(
    (feed) => feed !== undefined,
  );
  const feeds: Feed[] = [
    ...texts.map((feed) => (realtime ? new BackgroundFeed(feed) : feed)),
    ...(audio ? [realtime && audio.live ? new LiveFeed(audio) : audio] : []),
  ];
  const radio = kind && !isTransceiver(kind) ? new BenchRadio(kind === true ? undefined : kind) : undefined;
  const output = tx === undefined ? undefined : new AudioOutput(tx, options.rate);

  let quit = false;
  const stop = (): void => {
    quit = true;
  };
  if (typing) {
    const greeting = `selbox ${VERSION}, simulated. ${state === undefined ? "Nothing is kept without --state" : `Its settings are in ${state}`}.`;
    const send = (bytes: string): void => hal.console.send(bytes);
    screen = openTerminal(stream, { greeting, quitKeys: [CONTROL_C, CONTROL_D], send, quit: stop });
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
      screen.show(text);
      radio?.read(text);
    }
  } finally {
    box.close();
    screen.show(hal.console.take());
    screen.close();
    output?.close();
  }
}
