/**
 * The repeating emergency. It calls, listens and calls again, until it has made its tries or somebody ends it. Nothing
 * that merely goes wrong ends it: not a restart, a full queue, a failing store, a dead radio or a fault in the firmware.
 */
import { InputError, messageOf } from "../../lib/input-error.js";
import type { Addresses } from "../../lib/selcall/call.js";
import type { Services, Timer } from "../services.js";
import type { Caller } from "./caller.js";
import type { RepeatProgress } from "./events.js";
import { type OutgoingCall, randomPauseMs } from "./outgoing-call.js";
import { emergencyReport } from "./own-position.js";
import { type Progress, repeatLine } from "./progress.js";
import { EMERGENCY_PAUSE, EMERGENCY_TRIES } from "./settings.js";
import { type Run, StoredRun } from "./stored-run.js";

/** A try that fails does not count. But a box that resets each time it keys must give up in the end. */
const STARTS_A_TRY = 3;
/** A repeat waits this long for speech or any other signal, since someone may be answering. */
const YIELD_MS = 20_000;
/** After a restart, for the GPS to give a fix and the radio to come up; and between looks at a store that failed. */
const RECOVERY_MS = 5000;

export type RepeatsEnd = "DONE" | "ANSWERED" | "STOPPED";

export interface RepeaterParts {
  readonly caller: Caller;
  readonly progress: Progress;
  /** Makes the box hear calls to that address, whatever its `mode`. Returns what undoes that, if anything need. */
  listenAs(address: string): (() => void) | undefined;
}

export class Repeater {
  /** Undefined unless the emergency is repeating. */
  progress: RepeatProgress | undefined;
  readonly #box: Services;
  readonly #parts: RepeaterParts;
  readonly #stored: StoredRun;
  #run: Run | undefined;
  #call: OutgoingCall | undefined;
  #timer: Timer | undefined;
  #lastChannel: string | undefined;
  #stopListening: (() => void) | undefined;

  constructor(box: Services, parts: RepeaterParts) {
    this.#box = box;
    this.#parts = parts;
    this.#stored = new StoredRun(box);
  }

  get active(): boolean {
    return this.#run !== undefined;
  }

  /** Takes up a run that a restart broke into. */
  resume(): void {
    this.#stored.read((run) => {
      this.#run = run;
      this.#stopListening = this.#parts.listenAs(run.from);
      this.#pause(RECOVERY_MS);
    });
  }

  /** Starts the count afresh. A call that is on its way to the same station counts as the first. */
  start({ to, from }: Addresses, withoutGps: boolean): void {
    this.#box.lock.demandUnlocked();
    const call = this.#call?.progress;
    const goesOn = call?.state === "sending" && call.to === to;
    if (!goesOn) this.#dropCall();
    this.#timer?.cancel();
    this.#run = { to, from, withoutGps, sent: 0, started: goesOn ? 1 : 0, position: this.#run?.position };
    this.#lastChannel = undefined;
    if (goesOn) {
      this.#stored.write(this.#run);
      this.#tell(this.#run);
    } else this.#try(this.#run);
  }

  /** A ringing call has come. One that came before any emergency went out is no answer to it. */
  onCalled(): void {
    if (this.#run && this.#run.sent > 0) this.end("ANSWERED");
  }

  /** A call that is on the air is left to finish. */
  end(why: RepeatsEnd): void {
    const run = this.#run;
    // A run may lie unread in a failing store.
    if (run || why === "STOPPED") this.#stored.write(undefined);
    if (!run) return;
    const progress = this.#progressOf(run);
    this.#run = this.progress = undefined;
    this.#timer?.cancel();
    this.#dropCall();
    this.#stopListening?.();
    this.#stopListening = undefined;
    this.#box.reporter.notice(`EMERGENCY CALL: ${why}, ${run.sent} SENT`);
    this.#parts.progress.ofRepeats(progress, false);
  }

  /** A stun ends the run. A lock that stands only for a store that cannot be read does not. */
  endIfStunned(): void {
    const { lock } = this.#box;
    if (this.#run && lock.locked && !lock.unread) this.end("STOPPED");
  }

  #dropCall(): void {
    const call = this.#call;
    this.#call = undefined;
    if (call?.progress.state === "waiting") call.cancel();
  }

  #try(run: Run): void {
    const box = this.#box;
    // Set first, so that the run outlives any fault in what follows.
    this.#timer = box.timers.after(RECOVERY_MS, () => this.#next());
    if (box.lock.locked) return;
    const { to, from } = run;
    const first = run.started++ === 0;
    const report = run.withoutGps ? undefined : emergencyReport(box, run.position);
    run.position = report?.position;
    this.#stopListening = this.#parts.listenAs(from) ?? this.#stopListening;
    this.#stored.write(run, first);
    if (first) this.#tell(run);
    try {
      const call = this.#parts.caller.send(
        { to, from, kind: "emergency", report },
        {
          channel: first ? undefined : box.radio.channelAfter(this.#lastChannel),
          yieldsUntilMs: first ? undefined : box.nowMs() + YIELD_MS,
          onSent: (sent) => this.#call === call && this.#tried(call, sent),
        },
      );
      this.#call = call;
      this.#timer.cancel();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      box.reporter.notice(`ERROR: ${messageOf(error)}`);
    }
  }

  #tried(call: OutgoingCall, sent: boolean): void {
    const box = this.#box;
    const run = this.#run;
    this.#call = undefined;
    if (!run) return;
    this.#lastChannel = call.progress.channel ?? this.#lastChannel;
    if (sent) run.sent++;
    if (this.#isSpent(run)) this.end("DONE");
    else {
      this.#pause(randomPauseMs(box, box.settings.get(EMERGENCY_PAUSE), run.from));
      if (sent) this.#stored.write(run);
    }
  }

  #pause(ms: number): void {
    this.#timer = this.#box.timers.after(ms, () => this.#next());
    if (this.#run) this.#tell(this.#run);
    this.#box.reporter.notice(repeatLine(this.progress));
  }

  #next(): void {
    this.endIfStunned();
    const run = this.#run;
    if (!run) return;
    if (this.#isSpent(run)) this.end("DONE");
    else this.#try(run);
  }

  #isSpent({ sent, started }: Run): boolean {
    const tries = this.#box.settings.get(EMERGENCY_TRIES);
    return sent >= tries || started >= tries * STARTS_A_TRY;
  }

  #progressOf({ to, sent }: Run): RepeatProgress {
    return { to, sent, tries: this.#box.settings.get(EMERGENCY_TRIES) };
  }

  #tell(run: Run): void {
    this.progress = this.#progressOf(run);
    this.#parts.progress.ofRepeats(this.progress, true);
  }
}
