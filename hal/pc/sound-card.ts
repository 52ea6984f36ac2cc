import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { Socket } from "node:net";
import type { Readable } from "node:stream";
import type { OutputTiming } from "./audio-output.js";
import { type Found, findCard, listCards, NO_SUCH_CARD } from "./find-card.js";
import { type Connection, type DeviceNews, Link } from "./link.js";
import type { AudioDevice } from "./pc-hal.js";
import { CARD_RATE_HZ, type Direction, inEnglish, PLAYER_BUFFER_MS } from "./sound-systems.js";

export const CARD_TIMING: OutputTiming = {
  rateHz: CARD_RATE_HZ,
  delayMs: 60,
  marginMs: 70,
  cushionMs: 2 * PLAYER_BUFFER_MS,
  padMs: PLAYER_BUFFER_MS + 40,
  continuous: false,
};
/** Counted in checks and not by the clock, so that a stall of this process is not blamed on the card. */
const CHECK_EVERY_MS = 500;
const SILENT_CHECKS = 12;
const COMPLAINT_CHARACTERS = 1000;

interface Programs extends Connection {
  readonly player: ChildProcessWithoutNullStreams;
}

/** The last thing that a program said, without pacat's running report of its latency. */
function lastWords(text: string): string | undefined {
  if (/Unknown PCM|No such entity|No such device/.test(text)) return NO_SUCH_CARD;
  if (text.includes("resource busy")) return "another program is using it";
  return text
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== "" && !line.startsWith("Time: "))
    .at(-1);
}

function launch(
  { system, name }: Found,
  direction: Direction,
  onLost: (cause: string) => void,
): ChildProcessWithoutNullStreams {
  const [program, ...words] = system.command(direction, name);
  // Ctrl+C is for the station, which then stops these in good order.
  const child = spawn(program, words, { env: inEnglish(), detached: process.platform !== "win32", windowsHide: true });
  let said = "";
  child.stderr.on("data", (bytes: Buffer) => {
    said = (said + bytes.toString()).slice(-COMPLAINT_CHARACTERS);
    if (system.goneSign && said.includes(system.goneSign)) onLost("it was unplugged");
  });
  child.stdin.on("error", () => {});
  child.on("error", () => onLost(`it takes the program ${program}, which is not installed`));
  child.on("exit", (_, signal) => {
    const tell = (): void =>
      onLost(signal ? `${program} was ended by ${signal}` : (lastWords(said) ?? `${program} ended`));
    if (child.stderr.readableEnded) tell();
    else child.stderr.once("end", tell);
  });
  return child;
}

/** A sound card, through the system's own recorder and player. */
export class SoundCard implements AudioDevice {
  readonly #link: Link<Programs>;
  readonly #names: Readonly<Record<Direction, string>>;
  #listen: (bytes: Readable) => void = () => {};

  constructor(
    names: Readonly<Record<Direction, string>>,
    readonly timing: OutputTiming,
    news: DeviceNews,
  ) {
    this.#names = names;
    const name = `sound card ${[...new Set([names.input, names.output])].join(" and ")}`;
    this.#link = new Link(name, (onLost) => this.#open(onLost), news);
  }

  get canPlay(): boolean {
    return this.#link.current !== undefined;
  }

  pollQuiet(): boolean {
    return !this.canPlay;
  }

  /** `listen` is given the recorder's output each time that the card is opened. */
  start(listen: (bytes: Readable) => void): Promise<void> {
    this.#listen = listen;
    return this.#link.start();
  }

  stop(): Promise<void> {
    return this.#link.close();
  }

  write(samples: Int16Array): void {
    this.#link.current?.player.stdin.write(new Uint8Array(samples.buffer));
  }

  /** The card is looked for anew each time, since it may come back under another number. */
  async #open(onLost: (cause: string) => void): Promise<Programs> {
    const listings = await listCards();
    const [input, output] = (["input", "output"] as const).map((way) => findCard(listings, way, this.#names[way]));
    let lose = onLost;
    const player = launch(output, "output", (cause) => lose(cause));
    const recorder = launch(input, "input", (cause) => lose(cause));
    const heard = recorder.stdout as Socket;
    let bytesRead = 0;
    let silentChecks = 0;
    const watch = setInterval(() => {
      silentChecks = heard.bytesRead > bytesRead ? 0 : silentChecks + 1;
      bytesRead = heard.bytesRead;
      if (silentChecks >= SILENT_CHECKS) lose("it gives no audio");
      if (player.stdin.writableLength > 2 * CARD_RATE_HZ) lose("it takes no audio");
    }, CHECK_EVERY_MS);
    const close = async (): Promise<void> => {
      clearInterval(watch);
      for (const child of [player, recorder]) child.kill("SIGKILL");
    };
    await new Promise<void>((resolve, reject) => {
      lose = (cause) => {
        onLost(cause);
        reject(new Error(cause));
      };
      heard.once("readable", () => heard.readableLength > 0 && resolve());
    }).catch(async (error: unknown) => {
      await close();
      throw error;
    });
    this.#listen(heard);
    return { player, close };
  }
}
