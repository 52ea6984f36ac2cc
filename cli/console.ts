/** `selbox console`: a terminal for a real box. */
import { setTimeout } from "node:timers/promises";
import { SerialPort } from "serialport";
import { closeOnHangUp, serialCause, serialPorts } from "../hal/pc/serial-line.js";
import { InputError } from "../lib/input-error.js";
import { consoleLines, uartText } from "../sim/text.js";
import { say } from "./files.js";
import { CONTROL_D, openTerminal, plainScreen } from "./terminal.js";

const CONTROL_BRACKET = "\x1D";
/** An answer is over when the box has been quiet for this long. */
const ANSWER_GAP_MS = 250;
const FIRST_ANSWER_MS = 3000;
/** A box that reports without pause must not hold a script up for ever. */
const LONGEST_ANSWER_MS = 60_000;
const POLL_MS = 25;
const ERROR = "ERROR: ";

export interface ConsoleOptions {
  readonly baud: string;
  readonly seconds?: number;
}

async function listPorts(): Promise<void> {
  const lines = await serialPorts();
  if (lines.length === 0) say("no serial ports found");
  for (const line of lines) process.stdout.write(`${line}\n`);
}

/** Lets through text and the few editing codes that the box sends, so that a wrong speed cannot upset the terminal. */
class TerminalFilter {
  #held = "";

  pass(bytes: Buffer): string {
    const text = this.#held + bytes.toString("latin1");
    // biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are terminal codes
    this.#held = /\x1B(\[\d{0,3})?$/.exec(text)?.[0] ?? "";
    const whole = text.slice(0, text.length - this.#held.length);
    return whole.replace(/(\x1B\[(?:K|\d{1,3}D))|[^ -~\r\n\x08]/g, (_, code: string | undefined) => code ?? "?");
    // biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
  }
}

function open(path: string, baudRate: number): Promise<SerialPort> {
  return new Promise((resolve, reject) => {
    // Dropping DTR on close would reset a development board.
    const port: SerialPort = new SerialPort({ path, baudRate, hupcl: false }, (error) => {
      if (!error) return resolve(port);
      reject(new InputError(`${path}: ${serialCause(error)}`));
    });
  });
}

/** Sends a script a line at a time, each after the last one's answer, so that the box's small input queue never fills. */
async function runScript(port: SerialPort, heardAtMs: () => number): Promise<void> {
  for await (const line of consoleLines(uartText(process.stdin))) {
    if (/^\s*(#.*)?\s*$/.test(line)) continue;
    const sentAtMs = performance.now();
    port.write(line, "latin1");
    for (let waitedMs = 0; waitedMs < LONGEST_ANSWER_MS; waitedMs = performance.now() - sentAtMs) {
      await setTimeout(POLL_MS);
      if (heardAtMs() < sentAtMs) {
        if (waitedMs > FIRST_ANSWER_MS) throw new InputError(`${port.path}: no answer at ${port.baudRate} Bd`);
      } else if (performance.now() - heardAtMs() > ANSWER_GAP_MS) break;
    }
  }
}

export async function talkToBox(path: string | undefined, options: ConsoleOptions): Promise<void> {
  if (path === undefined) return listPorts();
  const port = await open(path, Number(options.baud));
  closeOnHangUp(port);
  const filter = new TerminalFilter();
  let screen = plainScreen(process.stdout);
  let heardAtMs = 0;
  let lastLine = "";
  let refused = 0;
  port.on("data", (bytes: Buffer) => {
    heardAtMs = performance.now();
    const text = filter.pass(bytes);
    screen.show(text);
    const lines = (lastLine + text).split("\n");
    lastLine = lines.pop()?.slice(0, ERROR.length) ?? "";
    refused += lines.filter((line) => line.startsWith(ERROR)).length;
  });
  const lost = new Promise<never>((_, reject) => {
    const fail = (): void => reject(new InputError(`${path}: the box was unplugged`));
    port.once("close", fail).on("error", fail);
  });
  const talk = async (): Promise<void> => {
    if (process.stdin.isTTY) {
      const send = (bytes: string): void => void port.write(bytes, "latin1");
      const greeting = `Connected to ${path} at ${options.baud} Bd.`;
      await new Promise<void>((quit) => {
        screen = openTerminal(process.stdout, {
          greeting,
          greetsPrograms: true,
          quitKeys: [CONTROL_D, CONTROL_BRACKET],
          send,
          quit,
        });
      });
      return new Promise((resolve) => port.write("", () => port.drain(() => resolve())));
    }
    await runScript(port, () => heardAtMs);
    await setTimeout((options.seconds ?? 0) * 1000);
    if (refused > 0) throw new InputError(`the box refused ${refused} of the script's lines`);
  };
  await Promise.race([talk(), lost]).finally(() => screen.close());
}
