/**
 * Drives the Moddable SDK.
 *
 *     build [BOARD]          makes the image
 *     flash [BOARD [PORT]]   makes the image, and writes it to a board
 *     check [BOARD]          takes every board, or one, through tsc, xsc and xsl; needs no ESP-IDF
 */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError, messageOf } from "../lib/input-error.js";
import { boardNames, DEFAULT_BOARD, readBoard } from "./firmware-boards.js";
import { pinPlanFaults } from "./firmware-pins.js";
import { projectPath } from "./paths.js";

const OUTPUT = projectPath("build/firmware");
const SDK_PLATFORM = process.platform === "darwin" ? "mac" : "lin";
const HOW_TO_INSTALL = "run `npx xs-dev setup`, then `npx xs-dev setup --device esp32`, and open a new shell";
/**
 * The linker freezes the prototype of every function but a generator's, and then warns of that. The object is empty,
 * nothing writes to it, and it costs four bytes of RAM.
 */
const GENERATOR_WARNING = /\.prototype: not frozen$/;

function sdkPath(...parts: string[]): string {
  return join(process.env.MODDABLE ?? "", ...parts);
}

/** Where mcconfig puts a board's working files (`tmp`) and results (`bin`). */
function outputPath(kind: "tmp" | "bin", board: string, ...parts: string[]): string {
  return join(OUTPUT, kind, "esp32", board, "release", "selbox", ...parts);
}

function needSdk(): void {
  if (process.platform === "win32") throw new InputError("the firmware builds on Linux or macOS; on Windows, use WSL");
  if (!process.env.MODDABLE || !existsSync(sdkPath("build", "bin", SDK_PLATFORM, "release", "mcconfig"))) {
    throw new InputError(`no Moddable SDK at $MODDABLE: ${HOW_TO_INSTALL}`);
  }
  if (/\s/.test(OUTPUT)) throw new InputError("the SDK's makefiles cannot work in a folder whose path holds a space");
}

/** Runs one of the SDK's tools, with our own tsc. Its output is shown as it comes, or else returned. */
function runTool(command: string, words: readonly string[], output: "show" | "return"): string {
  const tools = [projectPath("node_modules/.bin"), sdkPath("build", "bin", SDK_PLATFORM, "release")];
  const result = spawnSync(command, words, {
    cwd: projectPath(),
    env: { ...process.env, PATH: [...tools, process.env.PATH].join(delimiter) },
    stdio: output === "show" ? "inherit" : "pipe",
    encoding: "utf8",
  });
  if (result.error) throw new InputError(`cannot run ${command}: ${result.error.message}`);
  const text = `${result.stdout ?? ""}${result.stderr ?? ""}`;
  if (result.status === 0) return text;
  process.stderr.write(text);
  throw new InputError(`${command} failed`);
}

/** Always a release build, since the others take UART0. With no target it only writes the makefile. */
function mcconfig(board: string, target?: "build" | "deploy"): string {
  mkdirSync(OUTPUT, { recursive: true });
  // mcconfig puts the platform in lower case, so the board's path must be relative.
  const words = ["-p", `esp32:./boards/${board}`, "-o", OUTPUT, "manifest.json"];
  return target ? runTool("mcconfig", ["-m", "-t", target, ...words], "show") : runTool("mcconfig", words, "return");
}

function needGoodPins(board: string): void {
  const faults = pinPlanFaults(readBoard(board));
  if (faults.length > 0) throw new InputError(`boards/${board}: ${faults.join("; ")}`);
}

function build(board: string): void {
  needGoodPins(board);
  needSdk();
  if (!process.env.IDF_PATH) throw new InputError(`no ESP-IDF at $IDF_PATH: ${HOW_TO_INSTALL}`);
  // The SDK's makefile passes over a failure of ESP-IDF, and would hand out the last good image.
  const image = outputPath("bin", board, "xs_esp32.bin");
  const linked = outputPath("tmp", board, `xsProj-${readBoard(board).build.ESP32_SUBCLASS}`, "build", "xs_esp32.elf");
  for (const stale of [image, linked]) rmSync(stale, { force: true });
  mcconfig(board, "build");
  if (!existsSync(image)) throw new InputError("ESP-IDF made no image");
  console.log(image);
}

function flash(board: string, port: string | undefined): void {
  if (port !== undefined && !existsSync(port)) throw new InputError(`there is no serial port ${port}`);
  if (port !== undefined) process.env.UPLOAD_PORT = port;
  build(board);
  // The SDK's search for a board keeps its notes here, and does not make the folder.
  mkdirSync(sdkPath("build", "tmp", "esp32"), { recursive: true });
  mcconfig(board, "deploy");
}

function check(board: string): void {
  needGoodPins(board);
  needSdk();
  const configured = mcconfig(board);
  // The SDK runs tsc once a file, so the manifest turns checking off. One run from the entry checks all, with the SDK's typings.
  const entry = outputPath("tmp", board, "modules", "firmware", "main-tsconfig.json");
  runTool("tsc", ["-p", entry, "--noEmit", "--noCheck", "false", "--noResolve", "false"], "return");

  // The linker warns only when it runs.
  const linked = outputPath("tmp", board, "mc.xs.c");
  rmSync(linked, { force: true });
  const withoutIdf = ["IDF_PATH=.", "IDF_VERSION=v6.0", "SDKCONFIG_H="];
  const made = runTool("make", ["-f", outputPath("tmp", board, "makefile"), ...withoutIdf, linked], "return");
  const warnings = `${configured}${made}`.split("\n").filter((line) => /warning|error:/i.test(line));
  const faults = warnings.filter((line) => !GENERATOR_WARNING.test(line));
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) throw new InputError(`${board} has warnings`);
  console.log(
    `${board}: linked, with no warning but the linker's own for each of ${warnings.length} generator functions`,
  );
}

function main([action, board, port, ...rest]: readonly (string | undefined)[]): void {
  if (action === "build" && port === undefined) build(board ?? DEFAULT_BOARD);
  else if (action === "flash" && rest.length === 0) flash(board ?? DEFAULT_BOARD, port);
  else if (action === "check" && port === undefined) for (const name of board ? [board] : boardNames()) check(name);
  else throw new InputError("give build [BOARD], flash [BOARD [PORT]] or check [BOARD]");
}

try {
  main(process.argv.slice(2));
} catch (error) {
  console.error(`firmware: ${messageOf(error)}`);
  process.exitCode = 1;
}
