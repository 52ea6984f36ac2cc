/**
 * The display and the keypad. Each tick does one small thing: it acts on a key, looks for news, makes up the screen, or
 * sends the changes of one page.
 */
import type { DisplayPort } from "../../hal/ports.js";
import { Debouncer, type Key } from "../../lib/display/keys.js";
import { Painter } from "../../lib/display/painter.js";
import { textOfRow } from "../../lib/display/rows.js";
import { Navigator } from "./navigator.js";
import { BUSY_MS, News } from "./news.js";
import type { Host, Screen } from "./screen.js";
import { DISPLAY_DIM } from "./settings.js";

const LOOK_EVERY_MS = 200;
const USUAL_REFRESH_MS = 1000;
const DIMMED_REFRESH_MS = 4000;
/** When an emergency takes the screen from someone who is typing, their next key must not acknowledge it unseen. */
const STARTLED_MS = 1000;

/** Undefined while neither part is there, which spares such a box all the rest. */
export function findFrontPanel(box: Host): FrontPanel | undefined {
  const { display, keypad } = box.hal;
  const hasDisplay = (display?.connection() ?? 0) !== 0;
  return keypad?.keysDown() !== undefined || hasDisplay ? new FrontPanel(box) : undefined;
}

export class FrontPanel {
  readonly #box: Host;
  readonly #ui: Navigator;
  readonly #news: News;
  readonly #keys = new Debouncer();
  readonly #painter: Painter | undefined;
  #connection = 0;
  #dimmed = false;
  /** The screen that was last made up. */
  #shown: Screen | undefined;
  #pressedAtMs = Number.NEGATIVE_INFINITY;
  #stirredAtMs: number;
  #deafUntilMs = 0;
  #lookAtMs = 0;
  #refreshAtMs = 0;

  constructor(box: Host) {
    const { display, keypad } = box.hal;
    this.#box = box;
    this.#ui = new Navigator(box);
    this.#ui.hasKeypad = keypad?.keysDown() !== undefined;
    this.#news = new News(this.#ui);
    this.#painter = display && new Painter(display);
    this.#stirredAtMs = box.nowMs();
    box.reporter.watcher = this.#news;
  }

  /** The text of the screen, a row at a time. */
  lines(): string[] {
    this.#look(this.#box.nowMs());
    return this.#ui.top.rows().map(textOfRow);
  }

  /** A tick that is not `spare` has had other work, and only reads the keys. */
  tick(nowMs: number, spare: boolean): void {
    const reading = this.#box.hal.keypad?.keysDown();
    const key = reading === 0 && this.#keys.allUp ? undefined : this.#keys.take(reading, nowMs);
    try {
      if (key) this.#press(key, nowMs);
      else if (!spare) return;
      else if (nowMs >= this.#lookAtMs) {
        this.#ui.hasKeypad = reading !== undefined;
        this.#look(nowMs);
      } else if (this.#connection === 0) return;
      else if (nowMs >= this.#refreshAtMs) this.#refresh(nowMs);
      else if (this.#painter?.done === false) this.#painter.step();
    } catch (error) {
      // A screen that fails would fail again.
      this.#ui.home();
      throw error;
    }
  }

  #press(key: Key, nowMs: number): void {
    this.#look(nowMs);
    this.#pressedAtMs = this.#stirredAtMs = nowMs;
    this.#lookAtMs = this.#refreshAtMs = 0;
    if (nowMs >= this.#deafUntilMs) this.#ui.press(key);
  }

  #look(nowMs: number): void {
    const ui = this.#ui;
    const { display } = this.#box.hal;
    const busy = nowMs - this.#pressedAtMs < BUSY_MS;
    this.#lookAtMs = nowMs + LOOK_EVERY_MS;
    ui.tend(nowMs);
    if (this.#news.look(busy)) {
      this.#stirredAtMs = nowMs;
      this.#refreshAtMs = 0;
    }
    const { top } = ui;
    if (top !== this.#shown) {
      if (busy && this.#box.panel.emergencyPending) this.#deafUntilMs = nowMs + STARTLED_MS;
      this.#shown = top;
      this.#refreshAtMs = 0;
    }
    if (display) this.#tendDisplay(display, nowMs);
  }

  #tendDisplay(display: DisplayPort, nowMs: number): void {
    const connection = display.connection();
    const found = connection !== this.#connection;
    if (found) {
      this.#connection = connection;
      this.#painter?.forget();
      this.#refreshAtMs = 0;
    }
    const dimmed = !this.#news.urgent && nowMs - this.#stirredAtMs >= this.#box.settings.get(DISPLAY_DIM) * 1000;
    if (found || dimmed !== this.#dimmed) display.setDimmed(dimmed);
    this.#dimmed = dimmed;
  }

  #refresh(nowMs: number): void {
    const { top } = this.#ui;
    // Set first, so that a screen which fails is not tried on every tick.
    this.#refreshAtMs = nowMs + USUAL_REFRESH_MS;
    this.#painter?.show(top.rows());
    this.#refreshAtMs = nowMs + (top.refreshMs ?? (this.#dimmed ? DIMMED_REFRESH_MS : USUAL_REFRESH_MS));
  }
}
