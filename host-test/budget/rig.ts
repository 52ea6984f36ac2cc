/** Builds the rig (see rig/rig.h), runs a script on it, and reads its report. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { projectPath } from "../../tools/paths.js";
import { CACHE, cached, filesIn, run } from "../xs/compile.js";
import { type Engine, NATIVE, RV32, xsEngine } from "../xs/engine.js";
import { buildImage } from "../xs/image.js";

/** `pc` is quick, but counts no instructions. `profile` is `chip` with the sampler on. */
type Target = "pc" | "chip" | "profile";

export interface Rig {
  readonly target: Target;
  readonly executable: string;
  /** The firmware's bytecode. */
  readonly code: string;
}

export type Step =
  | { readonly ms: number; readonly kind: "type" | "gps"; readonly text: string }
  /** Holds a key of the keypad down; "" lets go. */
  | { readonly ms: number; readonly kind: "key"; readonly text: string }
  /** At ADC_RATE_HZ, and repeated until the next. */
  | { readonly ms: number; readonly kind: "play"; readonly samples: Int16Array }
  | { readonly ms: number; readonly kind: "probe" }
  /** The display and the keypad. */
  | { readonly ms: number; readonly kind: "plug" };

export interface Sample {
  readonly address: number;
  /** Innermost first. */
  readonly stack: readonly string[];
}

/** One turn of the event loop, in instructions. */
export interface Turn {
  readonly ms: number;
  readonly typescript: number;
  readonly c: number;
  /** Since the turn before. */
  readonly interrupts: number;
  readonly samples: readonly Sample[];
}

/** What is live after a full collection. */
export interface Probe {
  readonly ms: number;
  readonly slots: number;
  readonly chunkBytes: number;
  readonly kernelBytes: number;
  readonly collectionInstructions: number;
}

export interface Report {
  readonly turns: readonly Turn[];
  readonly probes: readonly Probe[];
  readonly stackSlots: number;
  readonly cStackBytes: number;
  readonly keyedMs: number;
  /** Written to the display. */
  readonly displayBytes: number;
  readonly console: string;
}

/** Audio takes every second conversion of rig/chip.c's ADC. */
export const ADC_RATE_HZ = 1e9 / (2 * 31_200);
export const SAMPLE_PERIOD_INSTRUCTIONS = 10_000;
export const SLOT_BYTES = 16;

const { creation } = JSON.parse(readFileSync(projectPath("manifest.json"), "utf8"));

/** The machine's fixed sizes, which are the same on every board. */
export const MACHINE = {
  chunkBytes: creation.chunk.initial as number,
  heapSlots: creation.heap.initial as number,
  stackSlots: creation.stack as number,
  cStackBytes: creation.nativeStack as number,
};

const SDK = "host-test/budget/sdk";
const SDK_MODULES = {
  "embedded:io/digital": `${SDK}/digital.ts`,
  "embedded:io/i2c": `${SDK}/i2c.ts`,
  "embedded:io/serial": `${SDK}/serial.ts`,
  "embedded:storage/key-value": `${SDK}/key-value.ts`,
  "mc/config": `${SDK}/config.ts`,
  timer: `${SDK}/timer.ts`,
};
/** meter.c counts these as C. */
const WRAPPED = ["xs_kernel_open", "xs_kernel_process", "xs_kernel_control", "xs_driver_read", "xs_driver_write"];
const QEMU = ["-M", "virt", "-m", "256M", "-bios", "none", "-nic", "none", "-display", "none", "-icount", "shift=0"];

/** The interpreter keeps its frame in a register. For the sampler's sake, this one also stores it at each call. */
async function withVisibleFrames(engine: Engine): Promise<Engine> {
  const expose = (file: string): Promise<string> =>
    cached("xsRun.c", file, (path) => {
      const source = readFileSync(projectPath(file), "utf8");
      writeFileSync(projectPath(path), source.replaceAll("mxFirstCode();", "the->frame = mxFrame; mxFirstCode();"));
    });
  const files = await Promise.all(
    engine.sources.files.map((file) => (file.endsWith("/xsRun.c") ? expose(file) : file)),
  );
  return { ...engine, sources: { ...engine.sources, files } };
}

function execute({ target, executable }: Omit<Rig, "code">, words: readonly string[]): Promise<string> {
  if (target === "pc") return run(projectPath(executable), words);
  const semihosting = ["enable=on", ...words.map((word) => `arg=${word}`)].join(",");
  return run("qemu-system-riscv32", [...QEMU, "-semihosting-config", semihosting, "-kernel", executable]);
}

export async function buildRig(target: Target): Promise<Rig> {
  const engine = target === "profile" ? await withVisibleFrames(await xsEngine()) : await xsEngine();
  const folders = ["host-test/budget/rig", "hal/esp32", "hal/esp32/driver"];
  const files = folders.flatMap((folder) => filesIn(folder, ".c")).filter((file) => !file.endsWith("-esp-idf.c"));
  const isKernelBinding = (file: string): boolean => basename(file) === "kernel-binding.c";
  const rest = engine.against(
    files.filter((file) => !isKernelBinding(file)),
    [...folders, "lib/dsp"],
  );
  const binding = {
    ...rest,
    files: files.filter(isKernelBinding),
    flags: [...rest.flags, "-Dcalloc=kernel_calloc", "-Dfree=kernel_free"],
  };
  const base = target === "pc" ? NATIVE : RV32;
  const toolchain = { ...base, linkFlags: [...base.linkFlags, ...WRAPPED.map((name) => `-Wl,--wrap=${name}`)] };
  const recipe = { name: "rig", entry: "firmware/main.ts", modules: SDK_MODULES, sources: [rest, binding] };
  const { executable, script } = await buildImage(recipe, engine, toolchain);
  const compile = (path: string): Promise<string> => execute({ target, executable }, [script, path]);
  return { target, executable, code: await cached("rig.code", [executable, script], compile) };
}

function writeScript(steps: readonly Step[], folder: string): void {
  const lines = [...steps]
    .sort((a, b) => a.ms - b.ms)
    .map((step, place) => {
      const head = `${Math.round(step.ms)} ${step.kind}`;
      if (step.kind !== "play") return "text" in step ? `${head} ${step.text}` : head;
      writeFileSync(projectPath(`${folder}/${place}.pcm`), step.samples);
      return `${head} ${folder}/${place}.pcm`;
    });
  writeFileSync(projectPath(`${folder}/script`), lines.join("\n"));
}

function readReport(folder: string): Report {
  const turns: Turn[] = [];
  const probes: Probe[] = [];
  const totals: Record<string, number[]> = {};
  let samples: Sample[] = [];
  for (const line of readFileSync(projectPath(`${folder}/report`), "latin1").split("\n")) {
    const [kind, ...words] = line.split(" ");
    const numbers = words.map(Number);
    if (kind === "sample") {
      samples.push({ address: Number.parseInt(words[0], 16), stack: words.slice(1) });
    } else if (kind === "turn") {
      const [ms, typescript, c, interrupts] = numbers;
      turns.push({ ms, typescript, c, interrupts, samples });
      samples = [];
    } else if (kind === "heap") {
      const [ms, slots, chunkBytes, kernelBytes, collectionInstructions] = numbers;
      probes.push({ ms, slots, chunkBytes, kernelBytes, collectionInstructions });
    } else {
      totals[kind] = numbers;
    }
  }
  const console = readFileSync(projectPath(`${folder}/console`), "latin1");
  return {
    turns,
    probes,
    stackSlots: totals.stack[0],
    cStackBytes: totals.stack[1],
    keyedMs: totals.keyed[0],
    displayBytes: totals.display[0],
    console,
  };
}

export async function runRig(rig: Rig, steps: readonly Step[]): Promise<Report> {
  const folder = `${CACHE}/${basename(mkdtempSync(projectPath(`${CACHE}/run-`)))}`;
  try {
    writeScript(steps, folder);
    const words = [
      ...[rig.code, `${folder}/script`, `${folder}/report`, `${folder}/console`],
      ...[MACHINE.chunkBytes, MACHINE.heapSlots, MACHINE.stackSlots].map(String),
      String(rig.target === "profile" ? SAMPLE_PERIOD_INSTRUCTIONS : 0),
    ];
    await execute(rig, words);
    return readReport(folder);
  } finally {
    rmSync(projectPath(folder), { recursive: true });
  }
}
