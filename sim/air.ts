/** The air between simulated stations. It is half duplex, as radios are: a keyed station hears nothing. */
import { BLOCK_MS, BLOCK_SAMPLES } from "../hal/host/virtual-audio.js";
import { addNoise, toPcm } from "./channel/audio.js";
import { Path, type PathOptions, RECEIVER_NOISE_RMS } from "./channel/path.js";
import { Random } from "./channel/random.js";

/** Any name or number. Stations that were never tuned share the channel `undefined`. */
export type Channel = string | number | undefined;

/** Anything that takes part in the air: 20 ms of output, then the same 20 ms of input. */
export interface Transceiver {
  play(): Int16Array;
  hear(input: Int16Array): void;
  readonly idle: boolean;
  /** Whether PTT is up as the block starts. One that leaves this out, such as a recording, always sends and always hears. */
  readonly keyed?: boolean;
  /** Where it has tuned itself, unless `Air.tune` says otherwise. NaN is no channel: a radio that is off, or changing. */
  readonly channel?: Channel;
  /** The peak of its tones, as a share of full scale, by which a path's SNR is reckoned. It is 0.5 unless given. */
  readonly peak?: number;
}

/** A path, or `none` between stations that are hidden from each other. */
export type PathChoice = PathOptions | "none";

/** The path options are those of every path that `setPath` has not changed. */
export interface AirOptions extends PathOptions {
  readonly seed?: number;
  /** Changes in place what a member is about to hear: interference, or a gap. */
  readonly disturb?: (block: Float32Array, to: Transceiver) => void;
}

interface Rule {
  readonly from: Transceiver;
  readonly to: Transceiver;
  readonly channel: Channel;
  readonly choice: PathChoice;
}

/** A member, with the paths that have led to it so far, by sender and channel. */
interface Place {
  readonly member: Transceiver;
  readonly paths: Map<Transceiver, Map<Channel, Path | undefined>>;
  noisy: boolean;
  /** When its PTT was last up. */
  keyedAtMs: number;
}

const SILENCE = new Int16Array(BLOCK_SAMPLES);
const SETTLED_MS = 2000;

export class Air {
  readonly #options: AirOptions;
  readonly #places: Place[] = [];
  readonly #rules: Rule[] = [];
  readonly #tuned = new Map<Transceiver, Channel>();
  readonly #noise: Random;
  readonly #fades: Random;
  #nowMs = 0;

  constructor(members: readonly Transceiver[], options: AirOptions = {}) {
    this.#options = options;
    this.#noise = new Random(options.seed ?? 1);
    this.#fades = new Random(~(options.seed ?? 1));
    for (const member of members) this.add(member);
  }

  get members(): readonly Transceiver[] {
    return this.#places.map(({ member }) => member);
  }

  add(member: Transceiver): void {
    this.#places.push({ member, paths: new Map(), noisy: this.#options.snrDb !== undefined, keyedAtMs: -Infinity });
  }

  remove(member: Transceiver): void {
    const at = this.members.indexOf(member);
    if (at >= 0) this.#places.splice(at, 1);
  }

  tune(member: Transceiver, channel: Channel): void {
    this.#tuned.set(member, channel);
  }

  /** Sets the path one way, on one channel or on all. A receiver hisses once any path to it has an SNR. */
  setPath(from: Transceiver, to: Transceiver, choice: PathChoice, channel?: Channel): void {
    this.#rules.unshift({ from, to, channel, choice });
    for (const place of this.#places) {
      if (place.member !== to) continue;
      place.paths.delete(from);
      place.noisy ||= choice !== "none" && choice.snrDb !== undefined;
    }
  }

  step(): void {
    const nowMs = this.#nowMs;
    const states = this.#places.map((place) => {
      const { member } = place;
      const { keyed } = member;
      const output = member.play();
      if (keyed !== false) place.keyedAtMs = nowMs;
      // One block more lets out what a path has delayed.
      const sent = keyed !== false ? output : nowMs - place.keyedAtMs <= BLOCK_MS ? SILENCE : undefined;
      return { place, keyed, sent, channel: this.#tuned.get(member) ?? member.channel };
    });
    for (const { place, keyed, channel } of states) {
      const heard = new Float32Array(BLOCK_SAMPLES);
      if (!keyed) {
        for (const { place: from, sent, channel: sentOn } of states) {
          if (!sent || from === place || sentOn !== channel) continue;
          this.#path(from.member, place, channel)?.carry(sent, from.member.peak ?? 0.5, nowMs / 1000, heard);
        }
        if (place.noisy) addNoise(heard, RECEIVER_NOISE_RMS, this.#noise);
        this.#options.disturb?.(heard, place.member);
      }
      place.member.hear(toPcm(heard));
    }
    this.#nowMs += BLOCK_MS;
  }

  run(seconds: number): void {
    for (let ms = 0; ms < seconds * 1000; ms += BLOCK_MS) this.step();
  }

  /** Runs until the condition holds, and throws if it does not in time. */
  runUntil(condition: () => boolean, limitSeconds = 600): void {
    for (let ms = 0; !condition(); ms += BLOCK_MS) {
      if (ms > limitSeconds * 1000) throw new Error(`still waiting after ${limitSeconds} s on the air`);
      this.step();
    }
  }

  /** Runs until every member has been idle for two seconds. */
  settle(limitSeconds?: number): void {
    let idleMs = 0;
    this.runUntil(() => {
      idleMs = this.#places.every(({ member }) => member.idle) ? idleMs + BLOCK_MS : 0;
      return idleMs > SETTLED_MS;
    }, limitSeconds);
  }

  #path(from: Transceiver, place: Place, channel: Channel): Path | undefined {
    const paths = place.paths.get(from) ?? new Map<Channel, Path | undefined>();
    if (!paths.has(channel)) {
      const fits = (rule: Rule): boolean =>
        rule.from === from && rule.to === place.member && (rule.channel ?? channel) === channel;
      const choice = this.#rules.find(fits)?.choice ?? this.#options;
      paths.set(channel, choice === "none" ? undefined : new Path(choice, this.#fades));
      place.paths.set(from, paths);
    }
    return paths.get(channel);
  }
}
