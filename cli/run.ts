/** `selbox run`: the firmware as a real station, on this computer's sound card and serial ports. */
import { setTimeout } from "node:timers/promises";
import { Box } from "../firmware/box.js";
import { RADIO_ADDRESS, RADIO_PTT, RADIO_TYPE } from "../firmware/radio/settings.js";
import { BLOCK_MS } from "../hal/host/virtual-audio.js";
import type { VirtualSerial } from "../hal/host/virtual-serial.js";
import { listCards } from "../hal/pc/find-card.js";
import { GpsPort } from "../hal/pc/gps-port.js";
import type { DeviceNews } from "../hal/pc/link.js";
import { PcHal } from "../hal/pc/pc-hal.js";
import { RadioCable } from "../hal/pc/radio-cable.js";
import { serialPorts } from "../hal/pc/serial-line.js";
import { serialNumberOf, usualStateFolder } from "../hal/pc/state-folder.js";
import { InputError } from "../lib/input-error.js";
import { unkeyBytes } from "../lib/radio/protocols.js";
import { VERSION } from "../lib/version.js";
import { consoleLines, uartText } from "../sim/text.js";
import { EventLog } from "./event-log.js";
import { newsLine, openState, STREAM } from "./files.js";
import { stationAudio } from "./run-audio.js";
import { cablingOf, checkRunOptions, type RunOptions, settingsOf } from "./run-options.js";
import { CONTROL_C, CONTROL_D, noteLine, openTerminal, plainScreen, type Screen } from "./terminal.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK"] as const;
/** Past this the console's reader counts as stalled, and the box drops reports as it does on a slow UART. */
const UNWRITTEN_BYTES = 65_536;
const BELL = "\x07";

async function listDevices(): Promise<void> {
  const [listings, ports] = await Promise.all([listCards(), serialPorts()]);
  const cards = listings.flatMap(({ endpoints }) =>
    endpoints.map(({ direction, name, description }) => `${direction.padEnd(6)}  ${name}  ${description}`.trimEnd()),
  );
  const section = (title: string, lines: readonly string[]): string =>
    `${title}\n${(lines.length > 0 ? lines : ["none found"]).map((line) => `  ${line.replace(/\p{Cc}/gu, "?")}\n`).join("")}`;
  process.stdout.write(section("Sound cards", cards) + section("Serial ports", ports));
}

/** A script's end is not the station's, which may have no standard input at all. */
async function feedScript(port: VirtualSerial): Promise<void> {
  for await (const line of consoleLines(uartText(process.stdin))) {
    while (port.backlog > 0) await setTimeout(BLOCK_MS);
    port.send(line);
  }
}

function unkeyCommand({ settings }: Box): string {
  const type = settings.get(RADIO_TYPE);
  if (type === "none" || settings.get(RADIO_PTT) !== "cat") return "";
  return unkeyBytes(type, Number.parseInt(settings.get(RADIO_ADDRESS), 16));
}

/** One run, from opening the devices until the radio is unkeyed and they are closed. */
class Station {
  readonly #options: RunOptions;
  readonly #output: NodeJS.WriteStream;
  readonly #lost = new Set<string>();
  #screen: Screen;
  #running = true;
  #failure: unknown;

  constructor(options: RunOptions) {
    this.#options = options;
    this.#output = options.tx === STREAM ? process.stderr : process.stdout;
    this.#screen = plainScreen(this.#output);
  }

  readonly stop = (failure?: unknown): void => {
    if (this.#running) this.#failure = failure;
    this.#running = false;
  };

  async run(): Promise<void> {
    const options = this.#options;
    const { state = usualStateFolder() } = options;
    const store = await openState(state);
    const log = options.log === undefined ? undefined : new EventLog(options.log, this.#say);
    const audio = stationAudio(options, { news: this.#news, running: () => this.#running, fail: this.stop });
    const cable = new RadioCable(cablingOf(options), this.#news);
    const gps = options.gps === undefined ? undefined : new GpsPort(options.gps, this.#news);
    const clock = { nowMs: () => performance.now() };
    let started = false;
    const hal = new PcHal({
      clock,
      audio: audio.device,
      keying: cable,
      radio: options.radio && cable,
      gps,
      store,
      serialNumber: serialNumberOf(state),
      onLine: (line, active) => {
        if (started) noteLine(this.#screen, line, active, clock.nowMs());
        if (line === "alarm" && active && process.stderr.isTTY) process.stderr.write(BELL);
      },
    });
    const box = new Box(hal, {
      settings: settingsOf(options),
      linesPerTick: Infinity,
      onEvent: log && ((event) => log.add(event, new Date())),
    });
    cable.unkeyCommand = () => unkeyCommand(box);
    try {
      await cable.start();
      await gps?.link.start();
      await audio.start(hal.input);
      started = true;
      this.#openConsole(hal.console, state);
      this.#checkRadio(box);
      await this.#loop(hal, box);
    } finally {
      this.#running = false;
      try {
        hal.ptt.release();
        box.close();
      } finally {
        await cable.stop();
      }
      await Promise.all([audio.stop(), gps?.link.close()]);
      this.#screen.show(hal.console.take());
      this.#screen.close();
    }
    if (this.#failure) throw this.#failure;
    if (this.#lost.size > 0) throw new InputError(`stopped without ${[...this.#lost].join(" and ")}`);
  }

  readonly #say = (text: string): void => this.#screen.note(newsLine(text));

  readonly #news: DeviceNews = (device, lostBy) => {
    if (!this.#running) return;
    if (lostBy === undefined) this.#lost.delete(device);
    else this.#lost.add(device);
    this.#say(lostBy === undefined ? `${device} is back` : `lost ${device}: ${lostBy}; trying to open it again`);
  };

  #openConsole(port: VirtualSerial, state: string): void {
    const greeting = `selbox ${VERSION} is on the air. Its settings are in ${state}.`;
    if (this.#options.rx !== STREAM && process.stdin.isTTY) {
      const send = (bytes: string): void => port.send(bytes);
      this.#screen = openTerminal(this.#output, {
        greeting,
        quitKeys: [CONTROL_C, CONTROL_D],
        send,
        quit: () => this.stop(),
      });
      return;
    }
    this.#say(`listening; the settings are in ${state}`);
    if (this.#options.rx !== STREAM) feedScript(port).catch(() => {});
  }

  #checkRadio({ settings }: Box): void {
    const { radio, ptt } = this.#options;
    const type = settings.get(RADIO_TYPE);
    if (radio && type === "none") this.#say("the radio is not controlled until you set radio.type");
    if (!ptt && !(radio && type !== "none" && settings.get(RADIO_PTT) === "cat"))
      this.#say("nothing keys the radio but its VOX; see --ptt, or radio.ptt with --radio");
  }

  async #loop(hal: PcHal, box: Box): Promise<void> {
    const endMs = performance.now() + (this.#options.seconds ?? Infinity) * 1000;
    while (this.#running && performance.now() < endMs) {
      hal.console.stalled = this.#output.writableLength > UNWRITTEN_BYTES;
      hal.turn(() => box.tick());
      const text = hal.console.take();
      if (text !== "") this.#screen.show(text);
      await setTimeout(BLOCK_MS - (performance.now() % BLOCK_MS));
    }
  }
}

export async function run(options: RunOptions): Promise<void> {
  if (options.list) return listDevices();
  checkRunOptions(options);
  const station = new Station(options);
  for (const signal of STOP_SIGNALS) process.on(signal, () => station.stop());
  process.on("uncaughtException", station.stop);
  // The console's reader may go away, and the station must still unkey the radio and save its log.
  process.stdout.removeAllListeners("error").on("error", () => options.tx === STREAM || station.stop());
  process.stderr.on("error", () => {});
  await station.run();
}
