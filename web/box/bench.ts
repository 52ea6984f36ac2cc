/** The box on the bench: the firmware in the page, or a real one. The views see no difference between them. */
import { signal } from "@preact/signals";
import type { BoxEvent } from "../../firmware/events.js";
import { MODE } from "../../firmware/modes.js";
import { CONSOLE_BAUD, EVENTS } from "../../firmware/settings/box-settings.js";
import { foldText } from "../../lib/fold-text.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { SoundCard } from "../audio/sound-card.js";
import { Feed } from "../feed.js";
import type { Notices } from "../notices.js";
import { paced } from "../paced.js";
import { throwAnyError } from "./answers.js";
import { lineOf, masked } from "./console-line.js";
import { PageBox } from "./page-box.js";
import { Readings } from "./readings.js";
import { RealBox } from "./real-box.js";
import { NoAnswer, Session, type SessionListener } from "./session.js";

const POLL_MS = 500;
/** At 9600 Bd, `status` takes the line for a third of a second. */
const POLLS_A_STATUS = 6;
const PATIENCE_MS = 4000;

export type Connection =
  { readonly kind: "page" } | { readonly kind: "searching" } | { readonly kind: "serial"; readonly baud: number };

export class Bench {
  readonly page: PageBox;
  readonly card = new SoundCard((port, rateHz) => this.page.useCard(port, rateHz));
  readonly connection = signal<Connection>({ kind: "page" });
  readonly box = new Readings((line, claims) => this.#ask(line, claims));
  readonly events = new Feed<BoxEvent>();
  /** The console's traffic, less the page's own polling. No PIN is in it. */
  readonly lines = new Feed<{ readonly text: string; readonly sent: boolean }>();
  /** Another box has the bench, or the same one has restarted. */
  readonly changed = new Feed();
  /** A real box's own log, read when it is connected or has restarted. */
  readonly logRead = new Feed<readonly string[]>();
  readonly siteOn = signal(false);
  /** Whether a call or the test site is on the air, as far as the console tells. */
  readonly sending = signal(false);
  /** Settles once the settings of the firmware in the page are known. */
  readonly firstGreeting: Promise<void>;
  readonly #notices: Notices;
  readonly #pageSession: Session;
  #real: RealBox | undefined;

  constructor(notices: Notices) {
    this.#notices = notices;
    this.page = new PageBox(notices);
    const listener = this.#listenerWhile(() => this.#real === undefined);
    this.#pageSession = new Session((text) => this.page.write(text), listener);
    this.page.text.listen((text) => this.#pageSession.receive(text));
    this.lines.listen(({ text, sent }) => !sent && this.#followTransmitter(text));
    this.events.listen(({ mode, kind, state }) => mode === "mpt" && kind === "site" && this.#setSite(state !== "off"));
    this.changed.listen(() => this.#setSite(false));
    // A repeating emergency goes on after a reload.
    this.events.listen(({ kind, active }) => kind === "repeating" && active && this.wakeSpeaker());
    // The keypad changes settings without a word on the console.
    this.page.stored.listen(paced(POLL_MS, () => this.#real || this.#inBackground(this.refresh())));
    this.firstGreeting = this.#greet();
    notices.attempt(this.firstGreeting);
    void this.#pollForEver();
  }

  /** Runs a command, and throws the box's error if it gives one. */
  async run(words: readonly string[]): Promise<void> {
    throwAnyError(await this.type(lineOf(words)));
  }

  /** Sends a line, and gives the answer. */
  async type(line: string): Promise<string[]> {
    await this.wakeSpeaker();
    const answer = await this.#say(foldText(line));
    this.#inBackground(this.#readAfter(line));
    return answer;
  }

  /** Runs one of many commands that store something. `refresh` must follow the last. */
  async store(words: readonly string[]): Promise<void> {
    const real = this.#real;
    const [command, name, value] = words;
    throwAnyError(await this.#say(lineOf(words)));
    if (command === "set" && name === EVENTS.name) await this.box.askForJson(this.#real !== undefined);
    if (command === "set" && name === CONSOLE_BAUD.name && real) await this.#find(real, Number(value));
  }

  async set(name: string, value: string): Promise<void> {
    await this.store(["set", name, value]);
    await this.box.readSettings(name);
    await this.box.readStatus();
  }

  async refresh(): Promise<void> {
    await this.box.readSettings();
    await this.box.readLists();
    await this.box.readStatus();
  }

  /** Presses a key of the box in the page. */
  async pressKey(key: string): Promise<void> {
    this.page.pressKey(key);
    await this.wakeSpeaker();
  }

  /** The box in the page is heard only once a click or a key has let its audio start. */
  async wakeSpeaker(): Promise<void> {
    const audible = !this.#real && this.page.wiring.peek().kind === "sound-card";
    if (audible) await this.card.start().catch((error: unknown) => this.#notices.problem(messageOf(error)));
  }

  /** Hands the page to the box on this port. If none answers, the firmware in the page carries on. */
  async connect(port: SerialPort): Promise<void> {
    const real: RealBox = new RealBox(
      port,
      this.#listenerWhile(() => this.#real === real),
      () => this.#lose(real, "The box was unplugged"),
    );
    this.#real = real;
    this.#notices.stand("box", undefined);
    this.page.wire({ kind: "idle" });
    await this.#find(real);
  }

  uses(port: SerialPort): boolean {
    return this.#real?.port === port;
  }

  async disconnect(): Promise<void> {
    const real = this.#real;
    if (!real) return;
    const farewell = this.box.old.peek() ? [] : ["progress off", "events default"];
    this.#real = undefined;
    this.page.wire({ kind: "sound-card" });
    this.connection.value = { kind: "page" };
    await Promise.all([real.close([...farewell, "echo on"]), this.#greet()]);
  }

  async #find(real: RealBox, likeliestBaud?: number): Promise<void> {
    this.connection.value = { kind: "searching" };
    try {
      await real.find(likeliestBaud);
      if (this.#real !== real) return;
      this.connection.value = { kind: "serial", baud: real.baud };
      await this.#greet();
      this.#notices.news(`Connected to ${this.box.status.peek().FIRMWARE}, at ${real.baud} Bd.`);
    } catch (error) {
      this.#lose(real, messageOf(error));
    }
  }

  /** A desk that has lost its box hears nothing, so that must not pass unseen. */
  #lose(real: RealBox, why: string): void {
    if (this.#real !== real) return;
    this.#notices.problem(`${why}. The firmware in the page has taken over.`);
    this.#notices.stand("box", `${why}, so its calls do not reach this page.`);
    this.#notices.attempt(this.disconnect());
  }

  /** The serial number comes first, since the calls that follow are known by it. */
  async #greet(): Promise<void> {
    const { box } = this;
    this.changed.emit();
    await box.readStatus();
    if (!box.status.peek().FIRMWARE) throw new InputError("What answers on that port is not a selbox");
    await box.askForJson(this.#real !== undefined);
    await box.readSettings();
    await box.readLists();
    if (this.#real) this.logRead.emit(await box.readLog());
    if (!box.old.peek()) await this.#ask("progress on", /^PROGRESS: ON$/);
    await box.readFleet();
    await this.#say("mpt site");
  }

  async #readAfter(line: string): Promise<void> {
    if (/^\W*(events|(un)?set\W+events)\b/i.test(line)) await this.box.askForJson(this.#real !== undefined);
    if (/^\W*(set|unset|lbt|unlock|events)\b/i.test(line)) await this.box.readSettings();
    if (/^\W*(channel|contact)\b/i.test(line)) await this.box.readLists();
    if (/^\W*fleet\b/i.test(line)) await this.box.readFleet();
    await this.#readStatus();
  }

  /** A box that has restarted is back on text, and one whose keypad has changed the mode may have changed more. */
  async #readStatus(): Promise<void> {
    const { status, settings } = this.box;
    const uptime = (): number => Number.parseInt(status.peek().UPTIME ?? "", 10);
    const before = { uptime: uptime(), firmware: status.peek().FIRMWARE, real: this.#real };
    await this.box.readStatus();
    const { FIRMWARE, MODE: mode } = status.peek();
    if (before.real && FIRMWARE === before.firmware && uptime() < before.uptime) await this.#greet();
    else if (mode !== settings.peek()[MODE.name]) await this.box.readSettings();
  }

  async #pollForEver(): Promise<never> {
    for (let count = 1; ; count++) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      const real = this.#real;
      if (this.connection.peek().kind === "searching") continue;
      try {
        if (real) await this.box.readLevel();
        await this.box.readRadio();
        if (count % POLLS_A_STATUS === 0) await this.#readStatus();
      } catch {
        // The box has restarted, or someone has changed its speed.
        if (real && real === this.#real && this.connection.peek().kind === "serial") await this.#find(real);
      }
    }
  }

  /** The polling will find out why a box does not answer. */
  #inBackground(reading: Promise<void>): void {
    reading.catch((error: unknown) => error instanceof NoAnswer || this.#notices.problem(messageOf(error)));
  }

  #say(line: string): Promise<string[]> {
    this.lines.emit({ text: masked(line), sent: true });
    return this.#ask(line);
  }

  /** An answer that comes after the bench has gone to another box is of no use. */
  async #ask(line: string, claims?: RegExp): Promise<string[]> {
    const real = this.#real;
    if (real && this.connection.peek().kind === "searching") throw new NoAnswer("The box has not answered yet");
    const answer = await (real?.session ?? this.#pageSession).ask(line, { claims, patienceMs: real && PATIENCE_MS });
    if (real !== this.#real) throw new NoAnswer("Another box has taken over");
    return answer;
  }

  #followTransmitter(line: string): void {
    if (line.startsWith("MPT SITE: o")) this.#setSite(line.startsWith("MPT SITE: on"));
    else if (/^(CALL STARTED|PTT: ON)/.test(line)) this.sending.value = true;
    else if (/^(CALL SENT|CALL FAILED|PTT: OFF)/.test(line)) this.sending.value = this.siteOn.peek();
  }

  #setSite(on: boolean): void {
    this.siteOn.value = this.sending.value = on;
  }

  #listenerWhile(isOnBench: () => boolean): SessionListener {
    return {
      onEvent: (event) => isOnBench() && this.events.emit(event),
      onLine: (text) => isOnBench() && this.lines.emit({ text, sent: false }),
    };
  }
}
