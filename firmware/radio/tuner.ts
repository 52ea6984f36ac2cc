/**
 * Keeps the radio on the wanted frequency, and keyed for exactly as long as the PTT line is. It trusts no order: each is
 * followed by a question, and only the answer counts.
 */
import { type Dial, modeCode, type Sideband, sidebandOf } from "../../lib/radio/protocol.js";
import type { Health } from "./health.js";
import type { Link, Request, Result } from "./link.js";

/** How often a radio that is left alone is asked where it is. */
const CHECK_EVERY_MS = 2000;
/** Some radios tune in steps of 10 Hz. */
const TOLERANCE_HZ = 9;
const TUNE_TRIES = 3;
/** An order is on its way for about this long, and so is its acknowledgement. */
const TRANSIT_MS = 20;
/** Two, since a radio that does not acknowledge may miss one in its own RF and still answer the question after it. */
const UNKEYS = 2;
const UNKEYS_BEFORE_FAULT = 3;
/** A radio that fails to name its mode this often, though it names its frequency, is asked only now and then. */
const MODE_MISSES = 3;
const CHECKS_BETWEEN_MODE_TRIES = 100;

/** A run of requests. It is given each one's result. */
type Job<Outcome = void> = Generator<Request, Outcome, Result>;

type Finding = "right" | "wrong" | "silent";

export interface TunerParts {
  readonly link: Link;
  readonly health: Health;
  readonly keysByCommand: boolean;
  settleMs(): number;
  /** The audio now comes from a new frequency. */
  onTuned(nowMs: number): void;
}

function order(text: string, once?: boolean): Request {
  return { text, expected: "ack", once };
}

export class Tuner {
  /** What the radio last said. */
  hz: number | undefined;
  sideband: Sideband | undefined;
  tunedAtMs = 0;
  /** Checks are numbered from 1, so that one can tell an answer to a new question from one that was on its way. */
  checks = 0;
  /** The last check that found the radio where it should be; 0 while that is in doubt. */
  confirmedCheck = 0;
  confirmedAtMs = 0;
  /** The last that did not. */
  failedCheck = 0;
  keyingFailed = false;
  /** From the wish for a new frequency until its audio has begun, or the radio has failed to go there. */
  moving = false;
  readonly #parts: TunerParts;
  /** With none, the radio stays where its owner put it. */
  #target: Dial | undefined;
  /** `hop`: the mode is sent only if it changes. */
  #due: "tune" | "hop" | undefined;
  #job: Job | undefined;
  #nowMs = 0;
  #checkAtMs = 0;
  #settling = false;
  #prompt = true;
  #keyed = false;
  #unkeysOwed: number;
  #modeSent: Dial | undefined;
  #dataUsed = false;
  #modeMisses = 0;

  constructor(parts: TunerParts) {
    this.#parts = parts;
    // The box may have died with the radio keyed.
    this.#unkeysOwed = parts.keysByCommand ? UNKEYS : 0;
  }

  /** Whether it is talking to the radio, or has yet to. */
  get busy(): boolean {
    return this.#job !== undefined || this.moving;
  }

  /** Whether the radio has answered all that it was asked in good time. */
  get responsive(): boolean {
    return !(this.#job && this.#parts.link.repeated) && this.#unkeysOwed === 0;
  }

  tune(target: Dial | undefined, how: "tune" | "hop" = "tune"): void {
    this.#target = target;
    this.#due = target && how;
    this.moving = target !== undefined;
    this.#settling = false;
    this.#parts.health.retuning();
    this.confirmedCheck = 0;
    this.#checkAtMs = 0;
  }

  /** Asks the radio where it is as soon as it can. */
  check(): void {
    this.#checkAtMs = 0;
  }

  tick(nowMs: number, keyed: boolean): void {
    if (this.#job === undefined && nowMs < this.#checkAtMs && keyed === this.#keyed && !this.#settling) return;
    this.#nowMs = nowMs;
    if (keyed !== this.#keyed) this.#follow(keyed);
    else if (this.#job) {
      const { link } = this.#parts;
      const result = link.poll(nowMs);
      if (link.repeated) this.#prompt = false;
      if (result) this.#run(result);
    }
    if (!this.#job && !keyed && nowMs >= this.#checkAtMs) {
      this.#checkAtMs = nowMs + CHECK_EVERY_MS;
      this.#start(this.#attend());
    }
    if (this.#settling && nowMs >= this.tunedAtMs) {
      this.#settling = this.moving = false;
      this.#parts.onTuned(nowMs);
    }
  }

  /** Leaves the radio unkeyed. */
  close(): void {
    const { link, keysByCommand } = this.#parts;
    if (keysByCommand && (this.#keyed || this.#unkeysOwed > 0)) link.send(link.protocol.unkey);
  }

  /** PTT cannot wait for an answer, and a keyed radio must not be tuned, so the job in hand is dropped. */
  #follow(keyed: boolean): void {
    this.#keyed = keyed;
    this.keyingFailed = false;
    if (this.confirmedCheck === 0 && this.#target) this.#due = "tune";
    this.#job = undefined;
    this.#checkAtMs = 0;
    if (!this.#parts.keysByCommand) return;
    this.#unkeysOwed = keyed ? 0 : UNKEYS;
    if (keyed) this.#start(this.#key());
  }

  #start(job: Job): void {
    this.#job = job;
    this.#prompt = true;
    this.#run({ kind: "unchecked" });
  }

  #run(first: Result): void {
    for (let result: Result | undefined = first; result && this.#job; ) {
      const step = this.#job.next(result);
      if (step.done) this.#job = undefined;
      else result = this.#parts.link.begin(step.value, this.#nowMs);
    }
  }

  /** An order, with a question after it if that is the only way to learn that the radio is there. */
  *#insist(text: string): Job<Result["kind"]> {
    const result = yield order(text, true);
    if (result.kind !== "unchecked") return result.kind;
    return (yield { text: this.#parts.link.protocol.askFrequency, expected: "frequency", once: true }).kind;
  }

  *#key(): Job {
    const { link, health } = this.#parts;
    for (let misses = 1; ; misses++) {
      const kind = yield* this.#insist(this.#target?.data ? link.protocol.keyData : link.protocol.key);
      if (kind !== "silent") {
        this.keyingFailed = kind === "refused";
        health.keyed(!this.keyingFailed);
        return;
      }
      // An emergency stays on the air, so the radio is asked for as long as PTT is up.
      if (misses < 2) continue;
      this.keyingFailed = true;
      this.#fail("silent");
    }
  }

  *#attend(): Job {
    const { link, health } = this.#parts;
    for (let misses = 0; this.#unkeysOwed > 0; ) {
      this.checks++;
      if ((yield* this.#insist(link.protocol.unkey)) !== "silent") this.#unkeysOwed--;
      else if (++misses >= UNKEYS_BEFORE_FAULT) this.#fail("silent");
    }
    this.checks++;
    const target = this.#target;
    // A radio that was away or unwilling may be anywhere.
    const how = health.fault === "NO ANSWER" || health.fault === "REFUSED" ? "tune" : this.#due;
    this.#due = undefined;
    const sent = target !== undefined && how !== undefined;
    const finding = sent ? yield* this.#move(target, how === "hop") : yield* this.#read(target);
    // A new target has made the finding stale, unless it is that the radio does not answer.
    if (this.#due && finding !== "silent") return;
    if (finding === "right") {
      this.confirmedCheck = this.checks;
      this.confirmedAtMs = this.#nowMs;
      health.confirmed(target?.hz ?? 0, this.#prompt);
    } else if (finding === "silent") this.#fail("silent");
    else if (sent) this.#fail("refused", target.hz);
    else this.#fail("turned", this.hz);
  }

  #fail(fault: "silent" | "refused" | "turned", hz = 0): void {
    this.confirmedCheck = 0;
    this.failedCheck = this.checks;
    this.#modeSent = undefined;
    this.moving = this.#settling || this.#due !== undefined;
    this.#parts.health[fault](hz);
  }

  *#move(target: Dial, hop: boolean): Job<Finding> {
    const { protocol } = this.#parts.link;
    let finding: Finding = "wrong";
    for (let tries = 0; tries < TUNE_TRIES && finding === "wrong" && !this.#due; tries++) {
      const sent = this.#modeSent;
      const orders = [protocol.setFrequency(target.hz)];
      if (tries > 0 || !hop || sent?.sideband !== target.sideband || sent.data !== target.data) {
        orders.push(protocol.setMode(modeCode(protocol, target)));
        this.#dataUsed ||= target.data;
        if (this.#dataUsed && protocol.dataSwitch) orders.push(protocol.dataSwitch[target.data ? 1 : 0]);
        // A change of band may bring back that band's mode, and a change of mode may shift the frequency.
        if (tries > 0) orders.push(orders[0]);
        this.#modeSent = target;
      }
      let readyAtMs = 0;
      let acknowledged = false;
      for (const text of orders) {
        const sentAtMs = this.#nowMs;
        const { kind } = yield order(text);
        if (kind === "silent") return kind;
        acknowledged = kind !== "unchecked";
        readyAtMs = (acknowledged ? this.#nowMs - TRANSIT_MS : sentAtMs + TRANSIT_MS) + this.#parts.settleMs();
      }
      if (acknowledged) this.#settle(readyAtMs);
      finding = yield* this.#read(target, acknowledged ? undefined : readyAtMs);
    }
    return finding;
  }

  /** With `readyAtMs`, the answer is the first sign that the radio has moved. */
  *#read(target: Dial | undefined, readyAtMs?: number): Job<Finding> {
    const { protocol } = this.#parts.link;
    const frequency = yield { text: protocol.askFrequency, expected: "frequency" };
    if (frequency.kind !== "frequency") return "silent";
    this.hz = frequency.hz;
    if (readyAtMs !== undefined) this.#settle(readyAtMs);
    if (target && Math.abs(frequency.hz - target.hz) > TOLERANCE_HZ) return "wrong";
    if (this.#modeMisses >= MODE_MISSES && this.checks % CHECKS_BETWEEN_MODE_TRIES !== 0) return "right";
    const mode = yield { text: protocol.askMode, expected: "mode", once: true };
    this.#modeMisses = mode.kind === "mode" ? 0 : this.#modeMisses + 1;
    if (mode.kind !== "mode") return "right";
    this.sideband = sidebandOf(protocol, mode.code);
    return !target || mode.code === modeCode(protocol, target) ? "right" : "wrong";
  }

  #settle(readyAtMs: number): void {
    if (this.#due) return;
    this.tunedAtMs = Math.max(readyAtMs, this.#nowMs);
    this.#settling = true;
  }
}
