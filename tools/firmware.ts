/**
 * Drives the Moddable SDK.
 *
 *     build [BOARD]                    makes the image
 *     flash [BOARD [PORT]] [--erase]   makes the image, and writes it to a board
 *     check [BOARD]                    takes every board, or one, through tsc, xsc and xsl; needs no ESP-IDF
 */
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../lib/input-error.js";
import type { ImageManifest } from "../web/install/image-manifest.js";
import { boardNames, DEFAULT_BOARD, readBoard } from "./firmware-boards.js";
import { imagePath, removeImage, saveImage } from "./firmware-image.js";
import { pinPlanFaults } from "./firmware-pins.js";
import { type Environment, runTool, sdkEnvironment, withIdf } from "./firmware-toolchain.js";
import { projectPath } from "./paths.js";
import { preloadFaults } from "./preloaded-kinds.js";

const OUTPUT = projectPath("build/firmware");
const FLASH_BAUD = 460_800;
/**
 * The linker freezes the prototype of every function but a generator's, and then warns of that. The object is empty,
 * nothing writes to it, and it costs four bytes of RAM.
 */
const GENERATOR_WARNING = /\.prototype: not frozen$/;

/** Where mcconfig puts a board's working files. */
function workPath(board: string, ...parts: string[]): string {
  return join(OUTPUT, "tmp", "esp32", board, "release", "selbox", ...parts);
}

/**
 * Writes the makefile, always for a release build, since the others take UART0. We run make ourselves and name its
 * target: the SDK's default and `deploy` kill every serial2xsbug on the computer.
 */
function mcconfig(env: Environment, board: string): string {
  if (/\s/.test(OUTPUT)) throw new InputError("the SDK's makefiles cannot work in a folder whose path holds a space");
  mkdirSync(OUTPUT, { recursive: true });
  // mcconfig puts the platform in lower case, so the board's path must be relative.
  return runTool(env, "mcconfig", ["-p", `esp32:./boards/${board}`, "-o", OUTPUT, "manifest.json"], "return");
}

function needGoodPins(board: string): void {
  const faults = pinPlanFaults(readBoard(board));
  if (faults.length > 0) throw new InputError(`boards/${board}: ${faults.join("; ")}`);
}

function needSafePreload(board: string): void {
  const faults = preloadFaults(readFileSync(workPath(board, "mc.xs.c"), "utf8"));
  if (faults.length > 0) throw new InputError(`${board}: ${faults.join("; ")}; see docs/chip.md`);
}

function build(board: string): { image: ImageManifest; env: Environment } {
  needGoodPins(board);
  const env = withIdf(sdkEnvironment());
  // The SDK's makefile passes over a failure of ESP-IDF, and would hand out the last good image.
  const idfBuild = workPath(board, `xsProj-${readBoard(board).build.ESP32_SUBCLASS}`, "build");
  for (const stale of ["xs_esp32.elf", "xs_esp32.bin"]) rmSync(join(idfBuild, stale), { force: true });
  removeImage(board);

  process.stdout.write(mcconfig(env, board));
  runTool(env, "make", ["-f", workPath(board, "makefile"), "build"], "show");
  const image = saveImage(board, idfBuild);
  console.log(imagePath(board));
  return { image, env };
}

/** With no port, esptool tries each one. It refuses a chip of another kind, and verifies what it writes. */
function flash(board: string, port: string | undefined, erase: boolean): void {
  if (port !== undefined && !existsSync(port)) throw new InputError(`there is no serial port ${port}`);
  const { image, env } = build(board);
  const link = ["--chip", readBoard(board).build.ESP32_SUBCLASS, "--baud", `${FLASH_BAUD}`];
  if (port !== undefined) link.push("--port", port);
  const parts = image.parts.flatMap(({ offset, file }) => [`0x${offset.toString(16)}`, imagePath(board, file)]);
  runTool(env, "esptool", [...link, "write-flash", ...(erase ? ["--erase-all"] : []), ...parts], "show");
}

function check(board: string): void {
  needGoodPins(board);
  const env = sdkEnvironment();
  const configured = mcconfig(env, board);
  // The SDK runs tsc once a file, so the manifest turns checking off. One run from the entry checks all, with the SDK's typings.
  const entry = workPath(board, "modules", "firmware", "main-tsconfig.json");
  runTool(env, "tsc", ["-p", entry, "--noEmit", "--noCheck", "false", "--noResolve", "false"], "return");

  // The linker warns only when it runs.
  const linked = workPath(board, "mc.xs.c");
  rmSync(linked, { force: true });
  const withoutIdf = ["IDF_PATH=.", "IDF_VERSION=v6.0", "SDKCONFIG_H="];
  const made = runTool(env, "make", ["-f", workPath(board, "makefile"), ...withoutIdf, linked], "return");
  const warnings = `${configured}${made}`.split("\n").filter((line) => /warning|error:/i.test(line));
  const faults = warnings.filter((line) => !GENERATOR_WARNING.test(line));
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) throw new InputError(`${board} has warnings`);
  needSafePreload(board);
  console.log(
    `${board}: linked, with no warning but the linker's own for each of ${warnings.length} generator functions`,
  );
}

function main([action, ...words]: readonly string[]): void {
  const erase = action === "flash" && words.includes("--erase");
  const [board, port, ...rest]: (string | undefined)[] = words.filter((word) => !(erase && word === "--erase"));
  if (action === "build" && port === undefined) build(board ?? DEFAULT_BOARD);
  else if (action === "flash" && rest.length === 0) flash(board ?? DEFAULT_BOARD, port, erase);
  else if (action === "check" && port === undefined) for (const name of board ? [board] : boardNames()) check(name);
  else throw new InputError("give build [BOARD], flash [BOARD [PORT]] [--erase] or check [BOARD]");
}

try {
  main(process.argv.slice(2));
} catch (error) {
  console.error(`firmware: ${messageOf(error)}`);
  process.exitCode = 1;
}
