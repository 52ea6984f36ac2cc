/** The page's end of the firmware that runs in a worker. */
import { type Signal, signal } from "@preact/signals";
import type { InputLevel } from "../../firmware/input-meter.js";
import type { Loss } from "../audio/loss.js";
import { Feed } from "../feed.js";
import { kept, membersOf } from "../kept.js";
import type { Notices } from "../notices.js";
import type { LiveOrder, LiveReport, Screen, Wiring } from "../worker/messages.js";
import { startWorker } from "../worker/start.js";

export class PageBox {
  readonly text = new Feed<string>();
  readonly spectra = new Feed<{ readonly rows: Uint8Array[]; readonly level: InputLevel }>();
  /** The box has written to its store. */
  readonly stored = new Feed();
  readonly screen = signal<Screen | undefined>(undefined);
  readonly wiring = signal<Wiring>({ kind: "sound-card" });
  /** Since the page was opened. */
  readonly lost = signal({ inputGaps: 0, inputMs: 0, outputGaps: 0 });
  readonly #worker = startWorker();
  readonly #store: Signal<Record<string, string>>;
  readonly #notices: Notices;

  constructor(notices: Notices) {
    this.#notices = notices;
    this.#store = kept("selbox.store", (found) => membersOf<string>(found, "string"), notices);
    this.#worker.onerror = ({ message }): void => notices.problem(`The firmware in the page has failed: ${message}`);
    this.#worker.onmessage = ({ data }: MessageEvent<LiveReport>): void => this.#take(data);
    this.#order({ kind: "boot", store: Object.entries(this.#store.peek()) });
  }

  write(text: string): void {
    this.#order({ kind: "type", text });
  }

  pressKey(key: string): void {
    this.#order({ kind: "key", key });
  }

  useCard(port: MessagePort, rateHz: number): void {
    this.#order({ kind: "card", port, rateHz }, [port]);
  }

  /** This hangs the box up. A simulated radio starts afresh, programmed for the site's present settings. */
  wire(wiring: Wiring): void {
    this.#order({ kind: "wire", wiring });
    this.wiring.value = wiring;
  }

  #take(report: LiveReport): void {
    if (report.kind === "text") this.text.emit(report.text);
    else if (report.kind === "spectra") this.spectra.emit(report);
    else if (report.kind === "lost") this.#count(report.loss);
    else if (report.kind === "screen") this.screen.value = report.screen;
    else {
      this.#store.value = Object.fromEntries(report.store);
      this.stored.emit();
    }
  }

  /** The box itself warns of lost input. */
  #count(loss: Loss): void {
    const lost = this.lost.peek();
    if (loss.way === "input")
      this.lost.value = { ...lost, inputGaps: lost.inputGaps + 1, inputMs: lost.inputMs + loss.ms };
    else {
      this.lost.value = { ...lost, outputGaps: lost.outputGaps + 1 };
      this.#notices.problem(
        "The computer was too busy to send that without a gap, so it may not have been understood.",
      );
    }
  }

  #order(order: LiveOrder, transfer: Transferable[] = []): void {
    this.#worker.postMessage(order, transfer);
  }
}
