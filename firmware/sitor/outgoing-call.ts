/** The box as the calling station of mode A: it sets the cycle, sends a block in each, and hears the answers. */
import type { BurstSource } from "../../lib/dsp/sitor/sitor.js";
import type { FskModem } from "../../lib/dsp/sound.js";
import { AnswerFinder } from "../../lib/sitor/answer-finder.js";
import { ArqCaller, type CallerStep } from "../../lib/sitor/arq-caller.js";
import { BLOCK_MS, CYCLE_MS } from "../../lib/sitor/block-follower.js";
import { soundOf } from "../../lib/sitor/code.js";
import type { Services } from "../services.js";
import type { TransmitOutcome } from "../transmit/transmission.js";
import { Bursts, burstOf, earliestBurstMs, type Link, timedBurstOf } from "./link.js";
import { resultReport } from "./reports.js";
import { isLowerSideband, modemFor, ownSignals, SITOR_CENTRE, SITOR_CYCLES } from "./settings.js";

/** With less time than this in hand, the next tick might be too late to queue the block. */
const LAST_CHANCE_MS = 26;

type Stage =
  /** The first block waits its turn like any call. Its start then sets the cycle. */
  | { readonly kind: "waiting" }
  | { readonly kind: "cycling"; nextStartMs: number }
  | { readonly kind: "done" }
  | { readonly kind: "failed"; readonly outcome: TransmitOutcome };

export class OutgoingCall implements Link {
  readonly #box: Services;
  readonly #signals: string;
  readonly #inverted: boolean;
  readonly #modem: FskModem;
  readonly #caller: ArqCaller;
  readonly #finder: AnswerFinder;
  readonly #bursts: Bursts;
  /** The blocks whose answers have yet to be looked for. */
  readonly #unanswered: { readonly step: CallerStep; readonly endMs: number }[] = [];
  #stage: Stage = { kind: "waiting" };

  /** Throws an InputError if the box may not send. */
  constructor(box: Services, signals: string) {
    const { settings } = box;
    const own = ownSignals(settings).find((each) => each.length === 7);
    this.#box = box;
    this.#signals = signals;
    this.#inverted = isLowerSideband(settings);
    this.#modem = modemFor(settings, this.#inverted);
    this.#caller = new ArqCaller(signals, own, settings.get(SITOR_CYCLES));
    this.#finder = new AnswerFinder(this.#caller.answers, this.#inverted);
    this.#bursts = new Bursts(box);
    const first = burstOf(box, soundOf(this.#caller.nextBlock() ?? [], this.#modem), (startMs) => this.#start(startMs));
    this.#bursts.send({ ...first, priority: "call", onEnd: (outcome) => this.#ended(outcome) });
  }

  get engaged(): boolean {
    return this.#stage.kind !== "waiting";
  }

  get over(): boolean {
    return this.#stage.kind === "failed" || (this.#stage.kind === "done" && this.#bursts.idle);
  }

  poll(source: BurstSource, heardMs: number): void {
    const stage = this.#stage;
    if (stage.kind !== "cycling") return;
    const oldest = this.#unanswered[0];
    if (oldest && heardMs >= oldest.endMs + this.#finder.waitMs) {
      this.#unanswered.shift();
      const signal = this.#finder.hear(source, oldest.endMs);
      if (signal !== undefined) this.#caller.hear(oldest.step, signal);
    }
    if (this.#caller.result) this.#stage = { kind: "done" };
    else if (this.#unanswered.length === 0 || earliestBurstMs(this.#box) + LAST_CHANCE_MS >= stage.nextStartMs) {
      this.#sendBlock(stage.nextStartMs);
      stage.nextStartMs += CYCLE_MS;
    }
  }

  close(): void {
    const box = this.#box;
    const stage = this.#stage;
    this.#bursts.cancel();
    if (stage.kind !== "done") {
      box.reporter.notice(
        stage.kind === "failed" && stage.outcome === "channel-busy" ? "LBT: OCCUPIED" : "CALL CANCELLED",
      );
      box.reporter.notice("CALL FAILED");
      return;
    }
    const station = this.#finder.station;
    const centreHz = box.settings.get(SITOR_CENTRE);
    const heard = station && { ...station.quality, delayMs: station.delayMs, centreHz, inverted: this.#inverted };
    const { event, text } = resultReport(this.#signals, this.#caller.resultSoFar, box.nowMs(), heard);
    box.reporter.notice("CALL SENT");
    box.reporter.report(event, text);
  }

  #start(startMs: number): boolean {
    this.#stage = { kind: "cycling", nextStartMs: startMs + CYCLE_MS };
    this.#unanswered.push({ step: this.#caller.step, endMs: startMs + BLOCK_MS });
    this.#box.reporter.notice("CALL STARTED");
    return true;
  }

  #sendBlock(startMs: number): void {
    const block = this.#caller.nextBlock();
    if (!block) {
      if (this.#unanswered.length === 0) this.#stage = { kind: "done" };
      return;
    }
    this.#unanswered.push({ step: this.#caller.step, endMs: startMs + BLOCK_MS });
    if (startMs < earliestBurstMs(this.#box)) return;
    const burst = timedBurstOf(this.#box, soundOf(block, this.#modem), startMs);
    if (!this.#bursts.offer({ ...burst, onEnd: (outcome) => this.#ended(outcome) })) this.#ended("cancelled");
  }

  #ended(outcome: TransmitOutcome): void {
    if (outcome !== "sent" && this.#stage.kind !== "done") this.#stage = { kind: "failed", outcome };
  }
}
