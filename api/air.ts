import { BLOCK_SAMPLES } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";
import { Air, type Transceiver } from "../sim/air.js";
import { numberOf, optionsOf, refuse } from "./arguments.js";
import { ProgramBox, type SimulatedBox } from "./box.js";

export interface PathOptions {
  /** The mean SNR in 3000 Hz, up to 30 dB. Without it the signal arrives as it was sent. */
  readonly snrDb?: number;
  /** How far the receiver is off tune. */
  readonly offsetHz?: number;
  /** Watterson's two rays. CCIR 520's good path is 0.5 ms and 0.1 Hz, and its poor path 2 ms and 1 Hz. */
  readonly fading?: { readonly delayMs: number; readonly spreadHz: number };
}

/** The path options hold between every two boxes, until `setPath` changes them. */
export interface AirOptions extends PathOptions {
  /** The same seed gives the same noise and fades. */
  readonly seed?: number;
}

/** Half-duplex radios on shared channels: a box hears the others on its channel, and nothing while its own PTT is up. */
export interface SimulatedAir {
  /** Moves every box's clock on. */
  run(seconds: number): void;
  /** Runs until the condition holds, asking every 20 ms. Throws if that takes over `limitSeconds`, 600 unless given. */
  runUntil(condition: () => boolean, limitSeconds?: number): void;
  /** Runs until no box has had anything to do for two seconds. */
  settle(limitSeconds?: number): void;
  /** Changes the path one way, on one channel or on all. `none` hides `from` from `to`. */
  setPath(from: SimulatedBox, to: SimulatedBox, path: PathOptions | "none", channel?: string | number): void;
  /** Puts a box on a channel, which is any name or number. Boxes that were never tuned share one. */
  tune(box: SimulatedBox, channel: string | number): void;
  /** Adds a receiver, which is given what it hears as blocks at 8000 Hz. */
  listen(onAudio: (samples: Int16Array) => void, channel?: string | number): void;
}

const SILENCE = new Int16Array(BLOCK_SAMPLES);

function pathOf(options: PathOptions): PathOptions {
  const { snrDb, offsetHz, fading } = optionsOf("The options", options);
  if (snrDb !== undefined) numberOf("snrDb", snrDb, -60, 30);
  if (offsetHz !== undefined) numberOf("offsetHz", offsetHz, -2000, 2000);
  if (fading !== undefined) {
    numberOf("fading.delayMs", optionsOf("fading", fading).delayMs, 0, 100);
    numberOf("fading.spreadHz", fading.spreadHz, 0, 100);
  }
  return { snrDb, offsetHz, fading };
}

/** A box that has been closed is a radio that has been switched off. */
function transceiverOf(box: ProgramBox): Transceiver {
  const { firmware } = box;
  return {
    play: () => (box.closed ? SILENCE : firmware.play()),
    hear: (input) => box.closed || firmware.hear(input),
    get idle() {
      return box.closed || firmware.idle;
    },
    get keyed() {
      return firmware.keyed;
    },
    get channel() {
      return firmware.channel;
    },
    get peak() {
      return firmware.peak;
    },
  };
}

export function createAir(boxes: readonly SimulatedBox[], options: AirOptions = {}): SimulatedAir {
  if (!Array.isArray(boxes)) refuse("The boxes", "an array", boxes);
  const air = new Air([], { ...pathOf(options), seed: numberOf("seed", options.seed ?? 1, -(2 ** 53), 2 ** 53) });
  const members = new Map<SimulatedBox, Transceiver>();
  for (const box of boxes) {
    if (!(box instanceof ProgramBox)) refuse("Each box", "made by createBox", box);
    box.joinAir();
    members.set(box, transceiverOf(box));
  }
  for (const member of members.values()) air.add(member);
  const memberOf = (box: SimulatedBox): Transceiver => {
    const member = members.get(box);
    if (!member) throw new InputError("That box has not joined this air");
    return member;
  };
  return {
    run: (seconds) => air.run(numberOf("seconds", seconds, 0, Number.MAX_SAFE_INTEGER)),
    runUntil: (condition, limitSeconds) => air.runUntil(condition, limitSeconds),
    settle: (limitSeconds) => air.settle(limitSeconds),
    setPath: (from, to, path, channel) =>
      air.setPath(memberOf(from), memberOf(to), path === "none" ? path : pathOf(path), channel),
    tune: (box, channel) => air.tune(memberOf(box), channel),
    listen(onAudio, channel) {
      if (typeof onAudio !== "function") refuse("onAudio", "a function", onAudio);
      air.add({ play: () => SILENCE, hear: onAudio, idle: true, keyed: false, channel });
    },
  };
}
