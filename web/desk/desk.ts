/** The operator's side of the page: emergencies, the fleet and pages, and what calls attention to them. */
import { computed, effect, type Signal, signal } from "@preact/signals";
import { OVERDUE_MINUTES } from "../../firmware/network/settings.js";
import { Speaker } from "../audio/alert.js";
import type { Bench } from "../box/bench.js";
import { kept, membersOf } from "../kept.js";
import type { CallLog } from "../log/call-log.js";
import { type Entry, isEmergency } from "../log/entry.js";
import { nameOf } from "../log/export.js";
import type { Recorder } from "../log/recorder.js";
import { tagOf } from "../log/summary.js";
import { counted, type Notices } from "../notices.js";
import { conversationsOf } from "./conversations.js";
import { Emergencies } from "./emergencies.js";
import { stationsOf } from "./fleet.js";

/** Ages are shown in minutes. */
const CLOCK_MS = 10_000;

function isCall({ event: { mode, kind } }: Entry): boolean {
  return mode === "sitor" ? kind === "call" : mode !== "mpt";
}

export class Desk {
  readonly nowMs = signal(Date.now());
  /** Whether the browser shows this tab. */
  readonly visible = signal(!document.hidden);
  readonly audible: Signal<boolean>;
  readonly speaker: Speaker;
  readonly emergencies: Emergencies;
  readonly stations = computed(() => {
    const { contacts, fleet, settings } = this.#bench.box;
    return stationsOf({
      entries: this.#log.entries,
      contacts: contacts.value,
      rows: fleet.value,
      forgotten: this.#forgotten.value,
      overdueMinutes: Number(settings.value[OVERDUE_MINUTES.name] ?? 0),
      nowMs: this.nowMs.value,
    });
  });
  readonly overdue = computed(() => this.stations.value.filter(({ state }) => state === "overdue").length);
  readonly conversations = computed(() => conversationsOf(this.#log.entries));
  readonly unread = computed(() => this.conversations.value.reduce((sum, { unread }) => sum + unread.length, 0));
  /** The station whose pages are shown, as its address or name was typed. */
  readonly correspondent = signal("");
  /** A new object each time, so that choosing a station again brings the map back to it. */
  readonly chosen = signal<{ readonly address: string } | undefined>(undefined);
  readonly #bench: Bench;
  readonly #log: CallLog;
  readonly #forgotten: Signal<Readonly<Record<string, number>>>;

  constructor(bench: Bench, log: CallLog, recorder: Recorder, notices: Notices) {
    this.#bench = bench;
    this.#log = log;
    this.audible = kept("selbox.alert", (found) => found !== false, notices);
    this.#forgotten = kept("selbox.forgotten", (found) => membersOf<number>(found, "number"), notices);
    this.speaker = new Speaker(this.audible);
    this.emergencies = new Emergencies(bench, log, recorder);
    setInterval(() => {
      this.nowMs.value = Date.now();
    }, CLOCK_MS);
    document.addEventListener("visibilitychange", () => {
      this.visible.value = !document.hidden;
    });
    effect(() => this.speaker.setSiren(this.emergencies.ringing.value && this.audible.value));
    const { title } = document;
    effect(() => {
      document.title = `${this.#titleNews()}${title}`;
    });
    recorder.heard.listen((entry) => isCall(entry) && this.#announce(entry, notices));
    recorder.broughtIn.listen(
      ({ length }) => length > 0 && notices.news(`Brought in ${counted(length, "call")} from the box's log.`),
    );
  }

  /** `TRUCK (5678)`, or the address alone. */
  callerOf(entry: Entry): string {
    const name = nameOf(entry, (address) => this.#bench.box.nameOf(address));
    return name ? `${name} (${entry.summary.from})` : entry.summary.from;
  }

  /** Takes a station off the map until it is heard again. The log keeps its calls. */
  async forget(address: string): Promise<void> {
    this.#forgotten.value = { ...this.#forgotten.peek(), [address]: Date.now() };
    if (!this.#bench.box.old.peek()) await this.#bench.type(`fleet delete ${address}`);
  }

  #titleNews(): string {
    const callers = this.emergencies.pending.value.map(({ newest }) => this.callerOf(newest));
    if (callers.length > 0 || this.emergencies.boxAlarm.value) return `${["EMERGENCY", ...callers].join(" ")} · `;
    return this.unread.value > 0 ? `(${this.unread.value}) ` : "";
  }

  #announce(entry: Entry, notices: Notices): void {
    if (entry.event.kind === "overdue")
      notices.problem(`${this.callerOf(entry)} is overdue: ${entry.summary.content}.`);
    else if (isEmergency(entry)) notices.problem(`Heard: ${tagOf(entry)}`);
    else notices.news(`Heard: ${tagOf(entry)}`);
    // Routine positions are not logged by the box either, and a fleet sends them all day.
    const routine = entry.event.kind === "gps" && entry.event.entry === undefined && !this.#bench.box.old.peek();
    if (!routine && !isEmergency(entry)) this.speaker.chime();
  }
}
