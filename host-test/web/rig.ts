/** The page's workings with no browser and no views, on the test runner's clock. */
import { signal } from "@preact/signals";
import { afterEach, beforeEach, vi } from "vitest";
import { Bench } from "../../web/box/bench.js";
import { Emergencies } from "../../web/desk/emergencies.js";
import { type Station, stationsOf } from "../../web/desk/fleet.js";
import { CallLog } from "../../web/log/call-log.js";
import { type Entry, isOutgoing, kindOf } from "../../web/log/entry.js";
import type { LogStore } from "../../web/log/log-store.js";
import { Recorder } from "../../web/log/recorder.js";
import { outcomeOf } from "../../web/log/summary.js";
import { Notices } from "../../web/notices.js";
import { Trace } from "../../web/scope/trace.js";
import { LiveBox } from "../../web/worker/live-box.js";
import type { LiveOrder, LiveReport } from "../../web/worker/messages.js";
import type { Convoy } from "./convoy.js";
import { FakePort } from "./fake-port.js";

/** Longer than any of the page's own pauses before it shows a change. */
const SETTLE_MS = 200;

export class MemoryLogStore implements LogStore {
  readonly records = new Map<string, Entry>();
  /** What a write is refused with. */
  refusal: Error | undefined;

  async load(): Promise<Entry[]> {
    return [...this.records.keys()].sort().map((id) => ({ ...this.records.get(id) }) as Entry);
  }

  async save(changed: readonly Entry[], removed: readonly string[]): Promise<void> {
    if (this.refusal && changed.length > 0) throw this.refusal;
    for (const entry of changed) this.records.set(entry.id, { ...entry, place: undefined });
    for (const id of removed) this.records.delete(id);
  }
}

class FakeWorker {
  onmessage: ((message: { data: LiveReport }) => void) | undefined;
  #box: LiveBox | undefined;

  postMessage(order: LiveOrder): void {
    if (order.kind === "boot")
      this.#box = new LiveBox(order.store, (data) => queueMicrotask(() => this.onmessage?.({ data })));
    else if (order.kind === "type") this.#box?.type(order.text);
  }
}

/** Gives the browser's localStorage, which is emptied for each test. */
export function withoutBrowser(): Map<string, string> {
  const local = new Map<string, string>();
  beforeEach(() => {
    local.clear();
    vi.useFakeTimers();
    vi.stubGlobal("Worker", FakeWorker);
    vi.stubGlobal("WORKER_SOURCE", "");
    vi.stubGlobal("localStorage", { getItem: local.get.bind(local), setItem: local.set.bind(local) });
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllGlobals();
  });
  return local;
}

export async function pass(ms = SETTLE_MS): Promise<void> {
  await vi.advanceTimersByTimeAsync(ms);
}

/** Lets time pass until the work is done, and shown. */
export async function done<Result>(work: Promise<Result>): Promise<Result> {
  let over = false;
  const watched = work.finally(() => {
    over = true;
  });
  watched.catch(() => {});
  while (!over) await pass(10);
  await pass();
  return watched;
}

export class Rig {
  readonly notices = new Notices();
  readonly bench = new Bench(this.notices);
  readonly log: CallLog;
  readonly emergencies: Emergencies;
  port: FakePort | undefined;

  constructor(
    readonly store = new MemoryLogStore(),
    readonly marks = signal<readonly string[]>([]),
  ) {
    this.log = new CallLog(store, (text) => this.notices.stand("log", text));
    this.emergencies = new Emergencies(this.bench, this.log, new Recorder(this.bench, this.log, new Trace(), marks));
  }

  /** Each entry of the log in a few words. */
  get rows(): string[] {
    return this.log.entries.map((entry) => {
      const { from, to, content } = entry.summary;
      const way = isOutgoing(entry) ? `to ${to}` : from && `from ${from}`;
      return [kindOf(entry), way, entry.event.lat === undefined && content, outcomeOf(entry)].filter(Boolean).join(" ");
    });
  }

  stations(forgotten = {}): Station[] {
    const { contacts, fleet } = this.bench.box;
    const { entries } = this.log;
    return stationsOf({
      entries,
      contacts: contacts.value,
      rows: fleet.value,
      forgotten,
      overdueMinutes: 0,
      nowMs: Date.now(),
    });
  }

  async connect(convoy: Convoy): Promise<this> {
    const port = new FakePort(convoy);
    this.port = port;
    convoy.onText = (text) => {
      port.say(text);
      return pass();
    };
    await done(this.bench.firstGreeting);
    await done(this.bench.connect(port as unknown as SerialPort));
    return this;
  }

  async unplug(): Promise<void> {
    this.port?.unplug();
    await pass();
  }

  /** The cable is pulled, and the page is opened afresh. */
  async reloaded(): Promise<Rig> {
    await this.unplug();
    const rig = new Rig(this.store, this.marks);
    await done(rig.log.loaded);
    return rig;
  }
}
