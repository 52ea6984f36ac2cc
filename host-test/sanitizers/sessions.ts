/** The life of one kernel as a list of calls: recorded from the firmware, run on any `Dsp`, or written for replay.c. */
import type { Dsp, Kernel } from "../../lib/dsp/dsp.js";

export type Call =
  | { readonly kind: "process"; readonly samples: Int16Array; readonly capacity: number }
  | { readonly kind: "control"; readonly operation: number; readonly words: Int32Array };

export interface Session {
  readonly kernel: string;
  readonly parameters: Int32Array;
  readonly calls: readonly Call[];
}

/** Passes every call on, and keeps it. */
export class RecordingDsp implements Dsp {
  readonly sessions: Session[] = [];
  readonly #dsp: Dsp;

  constructor(dsp: Dsp) {
    this.#dsp = dsp;
  }

  open(name: string, parameters: Int32Array): Kernel {
    const kernel = this.#dsp.open(name, parameters);
    const calls: Call[] = [];
    this.sessions.push({ kernel: name, parameters: parameters.slice(), calls });
    return {
      process(samples, count, words) {
        calls.push({ kind: "process", samples: samples.slice(0, count), capacity: words.length });
        return kernel.process(samples, count, words);
      },
      control(operation, words) {
        calls.push({ kind: "control", operation, words: words.slice() });
        return kernel.control(operation, words);
      },
      close: () => kernel.close(),
    };
  }
}

const FNV_PRIME = 16777619;

/** What replay.c prints for the session: 0 if the kernel refuses its parameters. */
export function digestOf(session: Session, dsp: Dsp): number {
  let kernel: Kernel;
  try {
    kernel = dsp.open(session.kernel, session.parameters);
  } catch (error) {
    if (error instanceof RangeError) return 0;
    throw error;
  }
  let digest = 1;
  const add = (result: number, values: ArrayLike<number>): void => {
    digest = Math.imul(digest ^ result, FNV_PRIME);
    for (let i = 0; i < values.length; i++) digest = Math.imul(digest ^ values[i], FNV_PRIME);
  };
  for (const call of session.calls) {
    if (call.kind === "control") {
      const words = call.words.slice();
      add(kernel.control(call.operation, words), words);
    } else {
      const samples = call.samples.slice();
      const words = new Int32Array(call.capacity);
      const written = kernel.process(samples, samples.length, words);
      add(written, (session.kernel === "synth" ? samples : words).subarray(0, written));
    }
  }
  kernel.close();
  return digest >>> 0;
}

const OPEN = 0;
const PROCESS = 1;
const CONTROL = 2;
const CLOSE = 3;

/** `kernels` is the list that replay.c prints. */
export function encodeSessions(sessions: readonly Session[], kernels: readonly string[]): Buffer {
  const arrays = sessions.flatMap(({ kernel, parameters, calls }) => [
    Int32Array.of(OPEN, kernels.indexOf(kernel), parameters.length, ...parameters),
    ...calls.flatMap((call): ArrayBufferView[] =>
      call.kind === "process"
        ? [Int32Array.of(PROCESS, call.capacity, call.samples.length), call.samples]
        : [Int32Array.of(CONTROL, call.operation, call.words.length), call.words],
    ),
    Int32Array.of(CLOSE),
  ]);
  return Buffer.concat(arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)));
}
