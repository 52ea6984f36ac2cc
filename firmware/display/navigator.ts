/** Which screen is showing, where a key goes, and how a screen's command is run. */
import { isDigit, type Key } from "../../lib/display/keys.js";
import { framed, heading } from "../../lib/display/rows.js";
import { Typing } from "../../lib/display/typing.js";
import { frozen } from "../../lib/frozen.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import type { Reply } from "../services.js";
import { Bench } from "./bench.js";
import { EmergencyScreen } from "./called.js";
import { dialScreen } from "./calling.js";
import { HomeScreen } from "./home.js";
import { Inbox } from "./inbox.js";
import { LockedScreen } from "./locked.js";
import { Message } from "./reader.js";
import type { Host, Screen, Ui } from "./screen.js";

const USUAL_HOLD_MS = 60_000;
const DEEPEST = 8;

/** What still works after the console's `lock on` has given it sole control. */
const ALWAYS_ALLOWED: readonly string[] = frozen(["emergency", "alarm", "status"]);

/** Stands over the screen whose command must wait until nothing is on the air. Leaving it drops the command. */
class Waiting implements Screen {
  readonly holdMs = Number.POSITIVE_INFINITY;

  constructor(readonly go: () => void) {}

  rows(): ReturnType<Screen["rows"]> {
    return framed(
      [heading("PLEASE WAIT"), "", "It will be stored", "when the call on the", "air has ended"],
      "*:Cancel",
    );
  }

  press(): boolean {
    return false;
  }
}

export class Navigator implements Ui {
  readonly inbox: Inbox;
  readonly bench: Bench = new Bench(this);
  readonly draft = new Typing("", 0);
  hasKeypad = false;
  readonly #home = new HomeScreen(this);
  readonly #stack: Screen[] = [];
  #locked: LockedScreen | undefined;
  #emergency: EmergencyScreen | undefined;
  #touchedAtMs = 0;

  constructor(readonly box: Host) {
    this.inbox = new Inbox(box);
  }

  /** The lock and an emergency stand over whatever is open. */
  get top(): Screen {
    const { box } = this;
    this.#locked = box.lock.locked ? (this.#locked ?? new LockedScreen(box)) : undefined;
    this.#emergency = box.panel.emergencyPending ? (this.#emergency ?? new EmergencyScreen(this)) : undefined;
    return this.#locked ?? this.#emergency ?? this.#stack.at(-1) ?? this.#home;
  }

  get atHome(): boolean {
    return this.#stack.length === 0;
  }

  open(screen: Screen): void {
    if (this.#stack.push(screen) > DEEPEST) this.#stack.shift();
    this.#touchedAtMs = this.box.nowMs();
  }

  /** Opens a screen that nobody asked for. It takes the place of older news, and leaves work in hand beneath it. */
  interrupt(screen: Screen): void {
    if (this.#stack.at(-1)?.passive) this.back();
    this.open(screen);
  }

  back(): void {
    this.#stack.pop();
  }

  home(screen?: Screen): void {
    this.#stack.length = 0;
    if (screen) this.open(screen);
  }

  run(words: readonly string[], done?: (reply: Reply) => void): void {
    const { box } = this;
    const [name] = words;
    if (!box.mayStore && box.commands.find((command) => command.name === name)?.stores?.(words.slice(1))) {
      this.open(new Waiting(() => this.run(words, done)));
      return;
    }
    let reply: Reply;
    try {
      if (box.radio.consoleLock && !ALWAYS_ALLOWED.includes(name)) throw new InputError("The console has sole control");
      reply = box.execute(words);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { dials, passive } = this.top;
      this.open(new Message(this, "NOT DONE", messageOf(error), dials || passive));
      return;
    }
    done?.(reply);
  }

  press(key: Key): void {
    const { box, top } = this;
    this.#touchedAtMs = box.nowMs();
    if (box.panel.alarming && !box.panel.emergencyPending) this.run(["alarm", "off"]);
    if (top.press(key)) return;
    if (key === "*") this.back();
    else if (key === "D") this.home();
    else if (isDigit(key) && top.passive) this.home(dialScreen(this, key));
  }

  /** Runs a command that has waited, and leaves a screen that nobody is using. */
  tend(nowMs: number): void {
    const screen = this.#stack.at(-1);
    if (screen instanceof Waiting && this.box.mayStore) {
      this.back();
      screen.go();
    } else if (screen && nowMs - this.#touchedAtMs >= (screen.holdMs ?? USUAL_HOLD_MS)) this.home();
  }
}
