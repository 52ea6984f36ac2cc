/** The emergencies that nobody has acknowledged. The log holds them, so they outlive a reload. */
import { computed, signal } from "@preact/signals";
import type { BoxEvent } from "../../firmware/events.js";
import type { Bench } from "../box/bench.js";
import type { CallLog } from "../log/call-log.js";
import { awaitsAcknowledgement, type Entry, isEmergency } from "../log/entry.js";
import type { Recorder } from "../log/recorder.js";
import { positionOf } from "../log/summary.js";

/** One station's calls. */
export interface Emergency {
  readonly calls: readonly Entry[];
  readonly newest: Entry;
  /** The newest call that held a position. */
  readonly placed?: Entry;
  readonly recorded: boolean;
}

function group(entries: readonly Entry[]): Emergency[] {
  const byCaller = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = `${entry.source.kind === "recording"} ${entry.summary.from}`;
    byCaller.set(key, [entry, ...(byCaller.get(key) ?? [])]);
  }
  return [...byCaller.values()].map((calls) => ({
    calls,
    newest: calls[0],
    placed: calls.find(({ event }) => positionOf(event)),
    recorded: calls[0].source.kind === "recording",
  }));
}

export class Emergencies {
  readonly pending = computed(() => group(this.#log.entries.filter(awaitsAcknowledgement)));
  /** Whether the box's own alarm awaits an acknowledgement. */
  readonly boxAlarm = signal(false);
  /** One that was found in a recording is shown, but is no cause to wake anybody. */
  readonly ringing = computed(() => this.boxAlarm.value || this.pending.value.some(({ recorded }) => !recorded));
  /** The box's own repeating emergency. */
  readonly own = signal<BoxEvent | undefined>(undefined);
  readonly #bench: Pick<Bench, "box" | "events" | "changed" | "run">;
  readonly #log: CallLog;
  /** Those that the present box has reported. */
  #fromBox: Entry[] = [];

  constructor(bench: Pick<Bench, "box" | "events" | "changed" | "run">, log: CallLog, recorder: Recorder) {
    this.#bench = bench;
    this.#log = log;
    recorder.heard.listen((entry) => isEmergency(entry) && this.#take(entry));
    recorder.broughtIn.listen((entries) => this.#fromBox.push(...entries.filter(isEmergency)));
    bench.events.listen((event) => {
      if (event.kind === "repeating") this.own.value = event.active ? event : undefined;
      else if (event.kind === "alarm") this.#followAlarm(event.pending === true);
    });
    bench.changed.listen(() => {
      this.#fromBox = [];
      this.boxAlarm.value = false;
      this.own.value = undefined;
    });
  }

  /** The box's own alarm stops with the last of them. */
  async acknowledge(emergency?: Emergency): Promise<void> {
    const calls = emergency?.calls ?? [];
    this.#log.markSeen(calls);
    const others = this.#log.entries.some((entry) => awaitsAcknowledgement(entry) && entry.source.kind !== "recording");
    if (others || emergency?.recorded || !this.boxAlarm.peek()) return;
    this.boxAlarm.value = false;
    await this.#bench.run(["alarm", "off"]);
  }

  /** The box rings once for a run of repeats, and so does the page. */
  #take(entry: Entry): void {
    const earlier = this.#fromBox.filter(({ summary }) => summary.from === entry.summary.from).at(-1);
    this.#fromBox = [...this.#fromBox.filter((each) => each !== earlier || awaitsAcknowledgement(each)), entry];
    if (entry.event.repeat && earlier?.seenAtMs !== undefined) this.#log.markSeen([entry]);
  }

  /** Whoever silences the box has seen its display or its log, which is only sure to hold for one caller. */
  #followAlarm(pending: boolean): void {
    const waiting = this.#fromBox.filter(awaitsAcknowledgement);
    if (this.boxAlarm.peek() && !pending && group(waiting).length === 1) this.#log.markSeen(waiting);
    this.boxAlarm.value = pending;
  }
}
