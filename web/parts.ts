/** The page's state and workings, which the views show and drive. */
import { type Signal, signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { Bench } from "./box/bench.js";
import { followBoxNews } from "./box/news.js";
import { NO_WEB_SERIAL } from "./box/serial-link.js";
import { Transcript } from "./box/transcript.js";
import { UsualPort } from "./box/usual-port.js";
import { Desk } from "./desk/desk.js";
import { kept } from "./kept.js";
import { CallLog } from "./log/call-log.js";
import { BrowserLogStore } from "./log/log-store.js";
import { Recorder } from "./log/recorder.js";
import { RadioTest } from "./mpt/radio-test.js";
import { Survey } from "./mpt/survey.js";
import { Notices } from "./notices.js";
import { Recordings } from "./recordings.js";
import { Scope } from "./scope/scope.js";

function stringsIn(found: unknown): readonly string[] {
  return Array.isArray(found) ? found.map(String) : [];
}

export class Parts {
  readonly notices = new Notices();
  readonly bench = new Bench(this.notices);
  readonly log = new CallLog(new BrowserLogStore(), (text) => this.notices.stand("log", text));
  readonly scope = new Scope(this.bench, this.log);
  readonly #recorder = new Recorder(
    this.bench,
    this.log,
    this.scope.live,
    kept("selbox.marks", stringsIn, this.notices),
  );
  readonly desk = new Desk(this.bench, this.log, this.#recorder, this.notices);
  readonly recordings: Recordings = new Recordings(this);
  readonly port = new UsualPort(this.bench, this.notices);
  readonly transcript = new Transcript(this.bench);
  readonly survey = new Survey(this.bench, this.log);
  readonly radioTest = new RadioTest(this.bench, this.notices);
  /** The tabs that are open. */
  readonly stage: Signal<string> = kept(
    "selbox.stage",
    (found) => (found === "Fleet" ? found : "Signal"),
    this.notices,
  );
  readonly tool = signal("Send");

  constructor() {
    followBoxNews(this.bench, this.notices);
    this.notices.news(`The firmware is running in this page.${navigator.serial ? "" : ` ${NO_WEB_SERIAL}`}`);
  }

  /** Runs a command, and tells the user if the box refuses it. */
  readonly order = (...words: string[]): void => this.notices.attempt(this.bench.run(words));

  /** Opens the conversation with an address or a name. */
  readonly writeTo = (station: string): void => {
    this.desk.correspondent.value = station;
    this.tool.value = "Pages";
    requestAnimationFrame(() => document.getElementById("page-text")?.focus());
  };

  showOnMap(address: string): void {
    this.stage.value = "Fleet";
    this.desk.chosen.value = { address };
    requestAnimationFrame(() => document.getElementById("scope")?.scrollIntoView({ block: "end" }));
  }
}

export const PartsContext = createContext<Parts | undefined>(undefined);

export function useParts(): Parts {
  const parts = useContext(PartsContext);
  if (!parts) throw new Error("a view was drawn outside the page");
  return parts;
}
