/**
 * Ways to spoil a session that the firmware really ran. Starting from real calls and real signals takes a kernel into
 * its deep paths, which random input alone would never reach, and needs no knowledge of any one kernel.
 */
import { MAX_BLOCK_SAMPLES, MAX_WORDS } from "../../lib/dsp/dsp.js";
import type { Random } from "../../sim/channel/random.js";
import { joinBlocks } from "../../sim/encoder.js";
import type { Call, Session } from "./sessions.js";

type Mutation = (session: Session, random: Random) => Session;

const TOP = 32767;
const BOTTOM = -32768;
const RATE_MILLIHZ = 8_000_000;
const EDGE_WORDS = [0, 1, -1, 2, 255, 256, TOP, BOTTOM, 65535, 65536, 2 ** 30, 2 ** 31 - 1, -(2 ** 31)];

function clipped(value: number): number {
  return Math.max(BOTTOM, Math.min(TOP, value));
}

function badWord(word: number, random: Random): number {
  return random.pick([
    random.pick(EDGE_WORDS),
    random.integer(-(2 ** 31), 2 ** 31 - 1) >> random.integer(0, 31),
    word + random.integer(-2, 2),
    word * random.between(0, 2),
    word * 2 ** random.integer(-12, 12),
    -word,
  ]);
}

/** Spoils a word or two, and now and then the count. */
function badWords(words: Int32Array, random: Random): Int32Array {
  const length = random.next() < 0.2 ? random.integer(0, Math.min(2 * words.length + 2, MAX_WORDS)) : words.length;
  const spoilt = Int32Array.from({ length }, (_, i) => words[i] ?? badWord(words[i % words.length], random));
  for (let left = random.integer(1, 2); left > 0; left--) {
    // Long arrays start with what matters, and the rest is room for results.
    const place = random.integer(0, Math.min(length, random.pick([4, 16, length])) - 1);
    spoilt[place] = badWord(spoilt[place], random);
  }
  return spoilt;
}

function eachCall(session: Session, change: (call: Call) => Call | Call[]): Session {
  return { ...session, calls: session.calls.flatMap(change) };
}

/** Changes the samples from a random call on, so that the change may hit a kernel that is locked to a signal. */
function eachSample(session: Session, random: Random, change: (sample: number, n: number) => number): Session {
  let untouched = random.pick([0, random.integer(0, session.calls.length)]);
  let n = 0;
  return eachCall(session, (call) =>
    untouched-- > 0 || call.kind === "control"
      ? call
      : { ...call, samples: call.samples.map((sample) => clipped(change(sample, n++))) },
  );
}

export const MUTATIONS: Readonly<Record<string, Mutation>> = {
  "any block size"(session, random) {
    const stream = joinBlocks(session.calls.flatMap((call) => (call.kind === "process" ? [call.samples] : [])));
    const largest = random.pick([3, 40, MAX_BLOCK_SAMPLES]);
    let due = 0;
    let given = 0;
    return eachCall(session, (call) => {
      if (call.kind === "control") return call;
      const calls: Call[] = [];
      for (due += call.samples.length; given < due; ) {
        const count = random.next() < 0.02 ? MAX_BLOCK_SAMPLES : random.integer(0, largest);
        calls.push({ ...call, samples: stream.subarray(given, given + count) });
        given += count;
      }
      return calls;
    });
  },

  "little room for words"(session, random) {
    const most = random.pick([0, 1, 3, 8, 32]);
    return eachCall(session, (call) =>
      call.kind === "process" ? { ...call, capacity: random.integer(0, most) } : call,
    );
  },

  "overdriven or faint, on a bias"(session, random) {
    const gain = 2 ** random.pick([-12, -8, 2, 4, 15]);
    const bias = random.pick([0, 0, 20000, TOP, BOTTOM]);
    return eachSample(session, random, (sample) => sample * gain + bias);
  },

  "extreme samples"(session, random) {
    const turns = random.between(0, 0.5);
    const period = 2 ** random.integer(0, 13);
    const level = random.pick([0, TOP, BOTTOM]);
    const waves: ((sample: number, n: number) => number)[] = [
      () => level,
      () => random.pick([TOP, BOTTOM]),
      (_, n) => (n & period ? TOP : BOTTOM),
      (_, n) => ((n * turns) % 1 < 0.5 ? TOP : BOTTOM),
      (_, n) => ((n * n * 4e-6) % 1 < 0.5 ? TOP : BOTTOM),
      (sample) => (random.next() < 0.01 ? random.pick([TOP, BOTTOM]) : sample >> 6),
      // The signal itself at full scale, in bursts, so that any gain control is caught out.
      (sample, n) => (n & period ? sample * TOP : level),
    ];
    return eachSample(session, random, random.pick(waves));
  },

  "another input rate"(session, random) {
    const rate = random.pick([7e6, 1e7, random.integer(7e6, 1e7)]);
    const isRate = (word: number): boolean => Math.abs(word / RATE_MILLIHZ - 1) < 0.01;
    return { ...session, parameters: session.parameters.map((word) => (isRate(word) ? rate : word)) };
  },

  "bad parameters": (session, random) => ({ ...session, parameters: badWords(session.parameters, random) }),

  "bad control words"(session, random) {
    const controls = session.calls.filter((call) => call.kind === "control");
    const share = random.pick([0.01, 0.1, 0.5]);
    return eachCall(session, (call) => {
      if (random.next() >= share) return call;
      if (call.kind === "control") return { ...call, words: badWords(call.words, random) };
      const model = controls.length > 0 ? random.pick(controls) : { operation: 0, words: new Int32Array(8) };
      const operation = random.pick([model.operation, random.integer(-1, 8), random.pick(EDGE_WORDS)]);
      return [call, { kind: "control", operation, words: badWords(model.words, random) }];
    });
  },

  "calls lost and repeated"(session, random) {
    const share = random.pick([0.02, 0.3]);
    return eachCall(session, (call) => (random.next() < share ? new Array(random.integer(0, 3)).fill(call) : call));
  },
};
