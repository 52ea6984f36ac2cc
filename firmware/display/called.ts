/** The screens of received calls: one that has just come, an emergency, and the log. */
import type { Key } from "../../lib/display/keys.js";
import { banner, framed, heading, large, type Row, spread } from "../../lib/display/rows.js";
import type { LogEntry } from "../call-log.js";
import { callMenu, ring } from "./calling.js";
import { type Card, cardOfEntry, linesOf, whoIs } from "./card.js";
import { Scroll } from "./reader.js";
import { LONG_HOLD_MS, type Screen, type Ui } from "./screen.js";

/** After this a call that rang is left to the home screen's count. */
const RINGING_HOLD_MS = 120_000;
const FLASH_MS = 500;
/** As many as the log holds. Some may have been lost to a power cut. */
const LOG_DEPTH = 20;

function whoRows({ box }: Ui, { from, mode }: Card): Row[] {
  return from === undefined ? [] : [large(mode === "hf" ? whoIs(box, from) : from)];
}

function cardRows(ui: Ui, card: Card, scroll: Scroll, hint: string): Row[] {
  return scroll.rows([heading(card.title, card.time), ...whoRows(ui, card)], linesOf(ui.box, card), hint);
}

/** `#` rings the card's station, and `C` offers the other calls. */
function answer(ui: Ui, { from, mode }: Card, key: Key): boolean {
  if (from === undefined) return false;
  if (key === "#") ring(ui, from, mode);
  else if (key === "C" && mode === "hf") ui.open(callMenu(ui, from));
  else return false;
  return true;
}

export class CardScreen implements Screen {
  readonly passive = true;
  /** Whether it rang, and no key has been pressed since. */
  unseen: boolean;
  readonly #ui: Ui;
  readonly #card: Card;
  readonly #scroll = new Scroll();

  constructor(ui: Ui, card: Card, rang = false) {
    this.#ui = ui;
    this.#card = card;
    this.unseen = rang;
  }

  get holdMs(): number {
    return this.unseen ? RINGING_HOLD_MS : LONG_HOLD_MS;
  }

  rows(): Row[] {
    const { from, mode } = this.#card;
    const hint = from === undefined ? "*:OK" : mode === "hf" ? "#:Call  C:More  *:OK" : spread("#:Call", "*:OK");
    return cardRows(this.#ui, this.#card, this.#scroll, this.#ui.hasKeypad ? hint : "");
  }

  press(key: Key): boolean {
    const { inbox } = this.#ui;
    if (this.unseen && inbox.missed > 0) inbox.missed--;
    this.unseen = false;
    return this.#scroll.press(key) || answer(this.#ui, this.#card, key);
  }
}

/** No key but `#` leaves it. Where there are several, each is shown before the alarm stops. */
export class EmergencyScreen implements Screen {
  readonly refreshMs = FLASH_MS;
  readonly #ui: Ui;
  #card: Card | undefined;
  #body: Row[] = [];

  constructor(ui: Ui) {
    this.#ui = ui;
  }

  rows(): Row[] {
    const ui = this.#ui;
    const { emergencies } = ui.inbox;
    const card = emergencies[0] ?? { title: "EMERGENCY", time: "", paragraphs: ["See the log for who", "called"] };
    const others = emergencies.length - 1;
    const lit = Math.floor(ui.box.nowMs() / FLASH_MS) % 2 === 0;
    // Range and bearing are worked out on every second flash only.
    if (lit || card !== this.#card) this.#body = [...whoRows(ui, card), ...linesOf(ui.box, card)];
    this.#card = card;
    const hint = ui.hasKeypad ? "#:Acknowledge" : "Call button: OK";
    return framed(
      [(lit ? banner : large)("EMERGENCY"), ...this.#body],
      spread(hint, others > 0 ? `+${others}` : card.time),
    );
  }

  press(key: Key): boolean {
    const { emergencies } = this.#ui.inbox;
    if (key !== "#") return true;
    if (emergencies.length > 1) emergencies.shift();
    else this.#ui.run(["alarm", "off"]);
    return true;
  }
}

/** One call at a time, newest first, so that each key costs one read of the flash. */
export class LogScreen implements Screen {
  readonly holdMs = LONG_HOLD_MS;
  readonly #ui: Ui;
  #number: number;
  #card: Card | undefined;
  #scroll = new Scroll();

  constructor(ui: Ui) {
    this.#ui = ui;
    this.#number = ui.box.log.newest + 1;
    this.#move(-1);
    ui.inbox.missed = 0;
  }

  rows(): Row[] {
    if (!this.#card) return framed([heading("LOG"), "", "No calls yet"], "*:Back");
    const { newest } = this.#ui.box.log;
    const place = `${newest - this.#number + 1}/${Math.min(LOG_DEPTH, newest + 1)}`;
    const hint = spread(this.#card.from === undefined ? "A↑ B↓ *:Back" : "A↑ B↓ #:Call", place);
    return cardRows(this.#ui, this.#card, this.#scroll, hint);
  }

  press(key: Key): boolean {
    if (!this.#card) return false;
    if (this.#scroll.press(key)) return true;
    if (key !== "A" && key !== "B") return answer(this.#ui, this.#card, key);
    this.#move(key === "A" ? 1 : -1);
    return true;
  }

  #move(step: number): void {
    const { log } = this.#ui.box;
    const oldest = Math.max(0, log.newest + 1 - LOG_DEPTH);
    let entry: LogEntry | undefined;
    for (let n = Math.max(oldest - 1, this.#number) + step; !entry && n >= oldest && n <= log.newest; n += step) {
      entry = log.at(n);
    }
    if (!entry) return;
    this.#number = entry.number;
    this.#card = cardOfEntry(entry);
    this.#scroll = new Scroll();
  }
}
