import { KERNELS_WASM_BASE64 } from "../../build/kernels-wasm.js";
import { type Dsp, type Kernel, MAX_BLOCK_SAMPLES, MAX_WORDS } from "../../lib/dsp/dsp.js";

/** The exports of wasm-entry.c. */
interface Entry {
  readonly memory: WebAssembly.Memory;
  nameAt(): number;
  samplesAt(): number;
  wordsAt(): number;
  open(count: number): number;
  process(count: number, capacity: number): number;
  control(operation: number, count: number): number;
}

const NAME_BYTES = 32;

class WasmKernel implements Kernel {
  readonly #samples: Int16Array;
  readonly #words: Int32Array;
  readonly #fillsSamples: boolean;
  readonly #spare: Entry[];
  #entry: Entry | undefined;

  constructor(entry: Entry, fillsSamples: boolean, spare: Entry[]) {
    this.#entry = entry;
    this.#samples = new Int16Array(entry.memory.buffer, entry.samplesAt(), MAX_BLOCK_SAMPLES);
    this.#words = new Int32Array(entry.memory.buffer, entry.wordsAt(), MAX_WORDS);
    this.#fillsSamples = fillsSamples;
    this.#spare = spare;
  }

  process(samples: Int16Array, count: number, words: Int32Array): number {
    if (count < 0 || count > samples.length || count > MAX_BLOCK_SAMPLES) throw new RangeError("bad sample count");
    if (this.#fillsSamples) {
      const filled = this.#open().process(count, 0);
      samples.set(this.#samples.subarray(0, filled));
      return filled;
    }
    this.#samples.set(samples.length <= MAX_BLOCK_SAMPLES ? samples : samples.subarray(0, count));
    const written = this.#open().process(count, Math.min(words.length, MAX_WORDS));
    for (let i = 0; i < written; i++) words[i] = this.#words[i];
    return written;
  }

  control(operation: number, words: Int32Array): number {
    this.#words.set(words);
    const result = this.#open().control(operation, words.length);
    for (let i = 0; i < words.length; i++) words[i] = this.#words[i];
    return result;
  }

  close(): void {
    if (this.#entry) this.#spare.push(this.#entry);
    this.#entry = undefined;
  }

  #open(): Entry {
    if (!this.#entry) throw new Error("the kernel is closed");
    return this.#entry;
  }
}

/** The kernels as WebAssembly, for Node and the browser. */
export class WasmDsp implements Dsp {
  readonly #module = new WebAssembly.Module(Uint8Array.from(atob(KERNELS_WASM_BASE64), (byte) => byte.charCodeAt(0)));
  /** Instances of closed kernels, kept since a new one is slow to make. */
  readonly #spare: Entry[] = [];

  open(name: string, parameters: Int32Array): Kernel {
    const entry = this.#spare.pop() ?? (new WebAssembly.Instance(this.#module).exports as unknown as Entry);
    const nameBytes = new Uint8Array(entry.memory.buffer, entry.nameAt(), NAME_BYTES).fill(0);
    new TextEncoder().encodeInto(name, nameBytes.subarray(0, NAME_BYTES - 1));
    new Int32Array(entry.memory.buffer, entry.wordsAt(), MAX_WORDS).set(parameters);
    if (entry.open(parameters.length)) return new WasmKernel(entry, name === "synth", this.#spare);
    this.#spare.push(entry);
    throw new RangeError(`kernel ${name} is unknown, or refused its parameters`);
  }
}

let shared: WasmDsp | undefined;

/** One compiled module serves every box of a process. */
export function hostDsp(): Dsp {
  shared ??= new WasmDsp();
  return shared;
}
