/** Brings to the screen what happens with no key pressed: calls, the steps of our own, the lock, and warnings. */
import { frozen } from "../../lib/frozen.js";
import type { BoxEvent } from "../events.js";
import type { CallProgress, RepeatProgress } from "../hf/events.js";
import { HF_MODE } from "../hf/mode.js";
import type { HfStation } from "../hf/station.js";
import type { MptEvent } from "../mpt/events.js";
import type { Watcher } from "../reporter.js";
import type { Alert } from "../services.js";
import { CardScreen } from "./called.js";
import { TestScreen } from "./mpt-test.js";
import type { Navigator } from "./navigator.js";
import { ProgressScreen } from "./progress.js";
import { Message } from "./reader.js";

/** Someone who pressed a key this lately is not interrupted by a call: the next key would act on the wrong screen. */
export const BUSY_MS = 3000;

const RANKING = "BEST CHANNEL";

/** The notices that the operator must see: how each starts, and its title. */
const NOTICES: readonly (readonly [start: string, title: string])[] = frozen([
  ["ERROR: ", "ERROR"],
  ["WARNING: ", "WARNING"],
  ["EMERGENCY CALL: DONE, ", "EMERGENCY: NO ANSWER"],
  ["CHANTEST: ", RANKING],
]);
const MOST_PARAGRAPHS = 16;

export class News implements Watcher {
  readonly #ui: Navigator;
  readonly #station: HfStation;
  /** Whether anything has happened that should light the display. */
  #stirred = false;
  #notice: { readonly title: string; readonly paragraphs: string[] } | undefined;
  #locked = false;
  #pending = false;
  #call: CallProgress | undefined;
  #repeats: RepeatProgress | undefined;
  #testHasNews = false;

  constructor(ui: Navigator) {
    this.#ui = ui;
    this.#station = ui.box.mode(HF_MODE);
    this.#call = this.#station.caller.latest;
    for (const warning of ui.box.warnings) this.onNotice(`WARNING: ${warning}`);
  }

  onCall(event: BoxEvent, _text: string, alert: Alert, logged: boolean): void {
    this.#ui.inbox.takeCall(event, alert, logged);
  }

  onReport(event: BoxEvent | undefined, text: string | undefined): void {
    if (event === undefined || event.mode === "mpt") {
      if (this.#ui.bench.take(event as MptEvent | undefined, text)) this.#testHasNews = true;
    } else if (event.kind === "overdue" || event.kind === "answer" || event.kind === "no-answer") {
      this.#ui.inbox.takeNews(event);
    }
  }

  onNotice(text: string): void {
    const [start, title] = NOTICES.find(([start]) => text.startsWith(start)) ?? [];
    if (start === undefined || title === undefined) return;
    if (this.#notice?.title !== title) this.#notice = { title, paragraphs: [] };
    if (this.#notice.paragraphs.length < MOST_PARAGRAPHS) this.#notice.paragraphs.push(text.slice(start.length));
  }

  /** Looks at the box, and returns whether there was news. `busy` is whether a key was pressed lately. */
  look(busy: boolean): boolean {
    const ui = this.#ui;
    const { lock, panel } = ui.box;
    this.#stirred = false;
    if (lock.locked !== this.#locked) this.#followLock();
    if (this.#locked) ui.inbox.clear();
    if (panel.emergencyPending !== this.#pending) this.#followAlarm();
    if (this.#station.repeater.progress !== this.#repeats) this.#followRepeats();
    if (this.#station.caller.latest !== this.#call) this.#followCall();
    if (this.#testHasNews) this.#followTest();
    if (ui.inbox.arrival || this.#notice) this.#bringIn(busy);
    // With no keypad, the call button is how a call is seen.
    if (!ui.hasKeypad && !panel.called) ui.inbox.missed = 0;
    return this.#stirred;
  }

  /** Whether there is an emergency, ours or another's, through which the display stays bright. */
  get urgent(): boolean {
    return this.#pending || this.#repeats !== undefined;
  }

  #followLock(): void {
    this.#locked = !this.#locked;
    this.#ui.home();
    this.#ui.draft.clear();
    this.#stirred = true;
  }

  /** However an emergency is acknowledged, its position stays in view. */
  #followAlarm(): void {
    const ui = this.#ui;
    this.#pending = !this.#pending;
    const card = this.#pending ? undefined : ui.inbox.emergencies.splice(0)[0];
    if (card) ui.home(new CardScreen(ui, card));
    this.#stirred = true;
  }

  #followRepeats(): void {
    if (!this.#repeats) this.#ui.home();
    this.#repeats = this.#station.repeater.progress;
    this.#stirred = true;
  }

  /** A call from the button or the console is followed too. */
  #followCall(): void {
    const ui = this.#ui;
    const before = this.#call;
    const call = this.#station.caller.latest;
    this.#call = call;
    this.#stirred = true;
    if (call?.id === before?.id || this.#repeats) return;
    const { top } = ui;
    if (top instanceof ProgressScreen ? !top.follows(call) : ui.atHome) ui.interrupt(new ProgressScreen(ui));
  }

  #followTest(): void {
    const ui = this.#ui;
    this.#testHasNews = false;
    this.#stirred = true;
    if (ui.bench.test && (ui.top.passive || ui.top instanceof TestScreen)) ui.home(ui.bench.test);
  }

  #bringIn(busy: boolean): void {
    const ui = this.#ui;
    const { top, inbox } = ui;
    const { arrival } = inbox;
    if (this.#locked || this.#pending) return;
    // Only a ring interrupts work in hand, hides a call that nobody has seen, or covers our own emergency.
    const free = top.passive && !(top instanceof CardScreen && top.unseen) && !this.#repeats;
    if (arrival?.rang ? busy && !top.passive : !free) return;
    if (arrival) ui.interrupt(new CardScreen(ui, arrival.card, arrival.rang));
    else this.#showNotice();
    inbox.arrival = undefined;
    this.#stirred = true;
  }

  /** The lines of one answer may come over several ticks. */
  #showNotice(): void {
    const ui = this.#ui;
    const notice = this.#notice;
    this.#notice = undefined;
    if (!notice) return;
    const { top } = ui;
    if (top instanceof Message && top.title === notice.title && notice.title === RANKING) {
      for (const paragraph of notice.paragraphs) top.add(paragraph);
    } else ui.interrupt(new Message(ui, notice.title, notice.paragraphs, true));
  }
}
