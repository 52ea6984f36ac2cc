/** What the MPT events have told of the site and of its radios, live or in recordings. */
import { signal } from "@preact/signals";
import { partiesOf } from "../../firmware/mpt/events.js";
import { describeSystem } from "../../firmware/mpt/monitor/describe-site.js";
import { isUserIdent } from "../../lib/mpt/idents.js";
import { showRadio } from "../../lib/mpt/site/parties.js";
import type { Bench } from "../box/bench.js";
import type { CallLog } from "../log/call-log.js";
import type { Heard } from "../log/entry.js";
import { isWord } from "../log/mpt-words.js";
import { shown } from "../log/summary.js";
import { whenText } from "../log/time.js";
import { paced } from "../paced.js";

const MOST_RADIOS = 200;
const REDRAW_MS = 400;

interface Radio {
  words: number;
  lastKind: string;
  when: string;
  notes: string;
}

export class Survey {
  readonly site = signal<readonly [name: string, value: string][]>([]);
  /** In the order of their addresses. */
  readonly radios = signal<readonly [address: string, radio: Radio][]>([]);
  readonly #site = new Map<string, string>();
  /** The least recently heard first. */
  readonly #radios = new Map<string, Radio>();

  constructor(bench: Bench, log: CallLog) {
    const redraw = paced(REDRAW_MS, () => this.#publish());
    log.heard.listen((heard) => {
      if (heard.event.mode !== "mpt") return;
      this.#take(heard);
      redraw();
    });
    log.cleared.listen(() => {
      this.#site.clear();
      this.#radios.clear();
      redraw();
    });
    bench.changed.listen(() => {
      this.#site.delete("Test site");
      redraw();
    });
  }

  #take(heard: Heard): void {
    const { event, place } = heard;
    const site = this.#site;
    if (isWord(event)) {
      if (event.kind === "CCSC" && "SYS" in event.fields) {
        site.set("System heard", describeSystem(event.fields.SYS & 0x7fff));
        site.set("Last heard", `${place?.trace.fileName ?? "live"}, ${whenText(heard)}, ${shown(event.sync)} sync`);
      }
      const users = partiesOf(event).filter(({ ident }) => isUserIdent(ident));
      for (const address of new Set(users.map(showRadio))) {
        const radio = this.#radio(address, heard);
        radio.words++;
        radio.lastKind = event.kind;
      }
    } else if (event.kind === "site") {
      const on = `system ${shown(event.sys)}, ${shown(event.state)} channel ${shown(event.channel)}`;
      site.set("Test site", event.state === "off" ? `off${event.reason ? `, ${shown(event.reason)}` : ""}` : on);
    } else if (event.kind === "quality") {
      site.set("Good words", `${shown(event.percent)} %: ${shown(event.good)} good, ${shown(event.lost)} lost`);
    } else if (event.kind === "radio") {
      const serial = event.serial ? `, serial ${shown(event.serial)}` : "";
      this.#radio(shown(event.radio), heard).notes = `${event.registered ? "" : "not "}registered${serial}`;
    }
  }

  #radio(address: string, heard: Heard): Radio {
    const radios = this.#radios;
    const radio = { words: 0, lastKind: "", notes: "", ...radios.get(address), when: whenText(heard) };
    radios.delete(address);
    if (radios.size >= MOST_RADIOS) radios.delete([...radios.keys()][0]);
    radios.set(address, radio);
    return radio;
  }

  #publish(): void {
    this.site.value = [...this.#site];
    this.radios.value = [...this.#radios].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
  }
}
