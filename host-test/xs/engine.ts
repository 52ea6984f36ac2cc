/** The XS engine, built from the sources that ship in @agoric/xsnap, for this machine or for the chip's instructions. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { projectPath } from "../../tools/paths.js";
import { cached, filesIn, run, type Sources, type Toolchain } from "./compile.js";

/** It is no dependency in package.json, since its install script spends over a minute on a program that we do not use. */
const XSNAP = "@agoric/xsnap@0.15.0";
const XSNAP_SHA512 = "ZBm4DZxbtfacxMHVVdJjZi0Y8zOxN77vpu1WwI5RWfPkaRh0aHkz/dVdTGKXalDNzWfz183lljKxlxl3/h0n+A==";
const UNUSED_SOURCES = /xs(Snapshot|Profile|Lockdown)\.c$/;

export const NATIVE: Toolchain = { compiler: "gcc", flags: ["-O1"], linkFlags: ["-lm"] };

/** The Moddable SDK's options for the ESP32-C3 with the board's own, and a layout for QEMU's `virt` machine. */
export const RV32: Toolchain = {
  compiler: "riscv64-unknown-elf-gcc",
  flags: [
    ...["-O2", "-march=rv32imc", "-misa-spec=2.2", "-mabi=ilp32", "-fno-inline-functions", "-fno-jump-tables"],
    // The quick build of the C library, whose memcpy moves words as the one in the chip's ROM does.
    ...["--specs=picolibc.specs", "--picolibc-buildtype=release"],
  ],
  linkFlags: [
    ...["--oslib=semihost", "--crt0=semihost", "-lm"],
    "-Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=0x200000",
    "-Wl,--defsym=__ram=0x80200000,--defsym=__ram_size=0xfe00000,--defsym=__stack_size=0x100000",
  ],
};

export interface Engine {
  /** The engine itself. */
  readonly sources: Sources;
  /** Compiles files of ours against the engine's headers, and those in the given folders. */
  against(files: readonly string[], folders: readonly string[]): Sources;
}

async function unpack(folder: string): Promise<void> {
  mkdirSync(projectPath(folder));
  const printed = await run("npm", ["pack", XSNAP, "--silent", "--prefer-offline", "--pack-destination", folder]);
  const tarball = `${folder}/${basename(printed.trim())}`;
  const digest = createHash("sha512").update(readFileSync(projectPath(tarball)));
  if (digest.digest("base64") !== XSNAP_SHA512) throw new Error(`${XSNAP} does not match its integrity hash`);
  await run("tar", ["-xzf", tarball, "-C", folder, "--strip-components=3", "package/moddable/xs"]);
}

export async function xsEngine(): Promise<Engine> {
  const root = await cached("xsnap", XSNAP_SHA512, unpack);
  const flags = [
    ...["-DINCLUDE_XSPLATFORM", '-DXSPLATFORM="platform.h"', "-DmxRun=1", "-DmxParse=1", "-fno-strict-aliasing"],
    ...["-Ihost-test/xs", ...["includes", "platforms", "sources"].flatMap((name) => ["-isystem", `${root}/${name}`])],
  ];
  const files = filesIn(`${root}/sources`, ".c").filter((file) => !UNUSED_SOURCES.test(file));
  return {
    sources: { files, flags: [...flags, "-w"], headers: ["host-test/xs/platform.h"] },
    against: (ours, folders) => ({
      files: ours,
      flags: [...flags, "-Wall", "-Werror", "-include", "prelude.h", ...folders.map((folder) => `-I${folder}`)],
      headers: ["host-test/xs", ...folders].flatMap((folder) => filesIn(folder, ".h")),
    }),
  };
}
