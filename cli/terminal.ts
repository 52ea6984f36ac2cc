/** A box's console on this process's standard streams. */
import { spawnSync } from "node:child_process";
import { fstatSync } from "node:fs";
import type { LineName } from "../hal/host/host-hal.js";
import { Prompt } from "./prompt.js";

export const CONTROL_C = "\x03";
export const CONTROL_D = "\x04";

export interface Screen {
  /** Takes what the box has sent. */
  show(text: string): void;
  /** A line of news that is not the box's. */
  note(text: string): void;
  close(): void;
}

export interface Keyboard {
  /** What a person is told first. */
  readonly greeting: string;
  /** Whether a program is told it too, on stderr. */
  readonly greetsPrograms?: boolean;
  readonly quitKeys: readonly string[];
  send(bytes: string): void;
  quit(): void;
}

function stty(word: string): string {
  return spawnSync("stty", [word], { stdio: ["inherit", "pipe", "ignore"], encoding: "utf8" }).stdout ?? "";
}

/**
 * A program that uses the console as a serial port also gives it a terminal, as socat does, and must get no prompt. It
 * makes that terminal raw, and keeps stderr off it.
 */
function isPerson(output: NodeJS.WriteStream): boolean {
  if (!output.isTTY) return false;
  return (process.stderr.isTTY && fstatSync(0).rdev === fstatSync(2).rdev) || /\sicanon\b/.test(stty("-a"));
}

/** Passes keys on until one of the quit keys, or until the terminal closes. */
async function readKeys(quitKeys: readonly string[], onKeys: (keys: string) => void): Promise<void> {
  for await (const bytes of process.stdin.iterator({ destroyOnReturn: false })) {
    const keys = (bytes as Buffer).toString("latin1");
    const end = Math.min(...quitKeys.map((key) => (keys + key).indexOf(key)));
    onKeys(keys.slice(0, end));
    if (end < keys.length) return;
  }
}

/** The box's bytes as they are, with news on stderr, which may be a raw terminal. */
export function plainScreen(output: NodeJS.WriteStream): Screen {
  return {
    show: (text) => void output.write(text),
    note: (text) => void process.stderr.write(`${text}${process.stderr.isTTY ? "\r\n" : "\n"}`),
    close() {},
  };
}

/** For when standard input is a terminal. Node puts the terminal back when the process ends. */
export function openTerminal(output: NodeJS.WriteStream, keyboard: Keyboard): Screen {
  const { greeting, greetsPrograms, quitKeys, send, quit } = keyboard;
  const plain = plainScreen(output);
  const prompt = isPerson(output) ? new Prompt({ send, write: plain.show, quit }) : undefined;
  process.stdin.setRawMode(true);
  // Node's raw mode still turns LF into CR LF. Where there is no stty, there is no such turning either.
  if (!prompt) stty("-opost");
  // A pseudo-terminal whose other end has gone reads as an error.
  readKeys(quitKeys, prompt ? (keys) => prompt.type(keys) : send).then(quit, () => quit());
  if (!prompt && greetsPrograms) plain.note(`${greeting} Type help for the commands, and Ctrl+D to leave.`);
  if (!prompt) return plain;
  prompt.print([greeting, "Type help for the commands. Tab completes a word, and quit leaves."]);
  return {
    show: (text) => prompt.show(text),
    note: (text) => (process.stderr.isTTY ? prompt.print([text]) : plain.note(text)),
    close: () => prompt.clear(),
  };
}

/** Tells of a change of PTT, the alarm or the mute. */
export function noteLine(screen: Screen, line: LineName, active: boolean, atMs: number): void {
  if (line === "led") return;
  screen.note(`${(atMs / 1000).toFixed(3).padStart(9)} ${line === "ptt" ? "PTT" : line} ${active ? "on" : "off"}`);
}
