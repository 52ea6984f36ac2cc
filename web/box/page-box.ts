/** The page's end of the firmware that runs in a worker. */
import type { InputLevel } from "../../firmware/input-meter.js";
import { Signal, Value } from "../signal.js";
import type { LiveOrder, LiveReport, StoreEntries, Wiring } from "../worker/messages.js";
import { startWorker } from "../worker/start.js";

const STORAGE_KEY = "selbox.store";

/** Storage may be switched off, full or damaged. The box then keeps its settings for this visit only. */
function loadStore(): StoreEntries {
  try {
    const stored: object = JSON.parse(localStorage.getItem(STORAGE_KEY) ?? "{}");
    return Object.entries(stored).filter(([, text]) => typeof text === "string");
  } catch {
    return [];
  }
}

function saveStore(store: StoreEntries): void {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(Object.fromEntries(store)));
  } catch {
    // See loadStore.
  }
}

export class PageBox {
  readonly text = new Signal<string>();
  readonly spectra = new Signal<{ readonly rows: Uint8Array[]; readonly level: InputLevel }>();
  readonly failed = new Signal<string>();
  readonly wiring = new Value<Wiring>({ kind: "sound-card" });
  readonly #worker = startWorker();

  constructor() {
    this.#worker.onerror = ({ message }): void => this.failed.emit(message);
    this.#worker.onmessage = ({ data: report }: MessageEvent<LiveReport>): void => {
      if (report.kind === "text") this.text.emit(report.text);
      else if (report.kind === "spectra") this.spectra.emit(report);
      else saveStore(report.store);
    };
    this.#order({ kind: "boot", store: loadStore() });
  }

  write(text: string): void {
    this.#order({ kind: "type", text });
  }

  useCard(port: MessagePort, rateHz: number): void {
    this.#order({ kind: "card", port, rateHz }, [port]);
  }

  /** This hangs the box up. A simulated radio starts afresh, programmed for the site's present settings. */
  wire(wiring: Wiring): void {
    this.#order({ kind: "wire", wiring });
    this.wiring.set(wiring);
  }

  #order(order: LiveOrder, transfer: Transferable[] = []): void {
    this.#worker.postMessage(order, transfer);
  }
}
