/** The box on the bench: the firmware in the page, or a real one. The views see no difference between them. */

import type { BoxEvent } from "../../firmware/events.js";
import type { InputLevel } from "../../firmware/input-meter.js";
import { CONSOLE_BAUD, EVENTS } from "../../firmware/settings/box-settings.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { SoundCard } from "../audio/sound-card.js";
import type { Notices } from "../notices.js";
import { Signal, Value } from "../signal.js";
import type { SettingTexts } from "../worker/messages.js";
import { levelIn, METER_LINE, pairsIn, SETTING_LINE, STATUS_LINE, type Status, throwAnyError } from "./answers.js";
import { lineOf, masked } from "./console-line.js";
import { PageBox } from "./page-box.js";
import { RealBox } from "./real-box.js";
import { NoAnswer, Session, type SessionListener } from "./session.js";

const POLL_MS = 500;
/** At 9600 Bd, `status` takes the line for a third of a second. */
const POLLS_A_STATUS = 6;
const PATIENCE_MS = 4000;

export type Connection =
  { readonly kind: "page" } | { readonly kind: "searching" } | { readonly kind: "serial"; readonly baud: number };

export class Bench {
  readonly page = new PageBox();
  readonly card = new SoundCard((port, rateHz) => this.page.useCard(port, rateHz));
  readonly connection = new Value<Connection>({ kind: "page" });
  readonly settings = new Value<SettingTexts>({});
  readonly status = new Value<Status>({});
  readonly events = new Signal<BoxEvent>();
  /** The console's traffic, less the page's own polling. No PIN is in it. */
  readonly lines = new Signal<{ readonly text: string; readonly sent: boolean }>();
  /** A real box's input level. */
  readonly level = new Signal<InputLevel>();
  readonly siteOn = new Value(false);
  /** Whether a call or the test site is on the air, as far as the console tells. */
  readonly sending = new Value(false);
  /** Settles once the settings of the firmware in the page are known. */
  readonly firstGreeting: Promise<void>;
  readonly #notices: Notices;
  readonly #pageSession: Session;
  #real: RealBox | undefined;

  constructor(notices: Notices) {
    this.#notices = notices;
    const listener = this.#listenerWhile(() => this.#real === undefined);
    this.#pageSession = new Session((text) => this.page.write(text), listener);
    this.page.text.listen((text) => this.#pageSession.receive(text));
    this.page.failed.listen((message) => notices.problem(`The firmware in the page has failed: ${message}`));
    this.lines.listen(({ text, sent }) => !sent && this.#followTransmitter(text));
    this.events.listen(({ mode, kind, state }) => mode === "mpt" && kind === "site" && this.#setSite(state !== "off"));
    this.connection.watch(() => this.#setSite(false));
    this.firstGreeting = this.#greet();
    notices.attempt(this.firstGreeting);
    void this.#pollForEver();
  }

  /** The settings as the box will have them once the page has let go of it. */
  get lastingSettings(): SettingTexts {
    return { ...this.settings.get(), [EVENTS.name]: this.#real?.eventsAfterwards ?? EVENTS.choices[0] };
  }

  /** Runs a command, and throws the box's error if it gives one. */
  async run(words: readonly string[]): Promise<void> {
    throwAnyError(await this.type(lineOf(words)));
  }

  /** Sends a line as it is, and gives the answer. */
  async type(line: string): Promise<string[]> {
    const audible = !this.#real && this.page.wiring.get().kind === "sound-card";
    if (audible) await this.card.start().catch((error: unknown) => this.#notices.problem(messageOf(error)));
    const answer = await this.#say(line);
    const changesSettings = /^ *(set|unset|lbt|unlock)\b/i.test(line);
    this.#inBackground(changesSettings ? this.#readAll() : this.#readStatus());
    return answer;
  }

  async set(name: string, value: string): Promise<void> {
    const real = this.#real;
    if (name === EVENTS.name) {
      if (real) real.eventsAfterwards = value;
      return;
    }
    throwAnyError(await this.#say(lineOf(["set", name, value])));
    if (real && name === CONSOLE_BAUD.name) return this.#find(real, Number(value));
    const stored = pairsIn(await this.#ask(`set ${name}`, SETTING_LINE), SETTING_LINE);
    this.settings.set({ ...this.settings.get(), ...stored });
    await this.#readStatus();
  }

  /** Hands the page to the box on this port. If none answers, the firmware in the page carries on. */
  async connect(port: SerialPort): Promise<void> {
    const real: RealBox = new RealBox(
      port,
      this.#listenerWhile(() => this.#real === real),
      () => this.#lose(real, "The box was unplugged"),
    );
    this.#real = real;
    this.page.wire({ kind: "idle" });
    await this.#find(real);
  }

  async disconnect(): Promise<void> {
    const real = this.#real;
    if (!real) return;
    this.#real = undefined;
    this.page.wire({ kind: "sound-card" });
    this.connection.set({ kind: "page" });
    await Promise.all([real.close(), this.#greet()]);
  }

  async #find(real: RealBox, likeliestBaud?: number): Promise<void> {
    this.connection.set({ kind: "searching" });
    try {
      await real.find(likeliestBaud);
      if (this.#real !== real) return;
      this.connection.set({ kind: "serial", baud: real.baud });
      await this.#greet();
      // A warning or a lock has been told already, and matters more.
      const { FIRMWARE, WARNING, LOCK } = this.status.get();
      const well = this.#real === real && !WARNING && LOCK !== "LOCKED";
      if (well) this.#notices.news(`Connected to ${FIRMWARE}, at ${real.baud} Bd.`);
    } catch (error) {
      this.#lose(real, messageOf(error));
    }
  }

  #lose(real: RealBox, why: string): void {
    if (this.#real !== real) return;
    this.#notices.problem(`${why}. The firmware in the page has taken over.`);
    this.#notices.attempt(this.disconnect());
  }

  async #greet(): Promise<void> {
    await this.#readAll();
    if (!this.status.get().FIRMWARE) throw new InputError("What answers on that port is not a selbox");
    await this.#say("mpt site");
  }

  async #readAll(): Promise<void> {
    const real = this.#real;
    const settings = pairsIn(await this.#ask("set", SETTING_LINE), SETTING_LINE);
    if (real !== this.#real) return;
    this.settings.set(settings);
    await this.#readStatus();
    const events = settings[EVENTS.name];
    if (real && (events === "text" || !real.eventsAfterwards)) real.eventsAfterwards = events;
    // A locked box refuses. Its calls then show in the console only, until it is unlocked.
    if (events === "text") await this.#ask(`set ${EVENTS.name} json`, /^(OK|ERROR: .*)$/);
  }

  async #readStatus(): Promise<void> {
    const real = this.#real;
    const status = pairsIn(await this.#ask("status", STATUS_LINE), STATUS_LINE);
    if (real !== this.#real) return;
    if (status.WARNING && status.WARNING !== this.status.get().WARNING) this.#notices.problem(status.WARNING);
    this.status.set(status);
  }

  async #pollForEver(): Promise<never> {
    for (let count = 1; ; count++) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      const real = this.#real;
      if (this.connection.get().kind === "searching") continue;
      try {
        const level = real && levelIn(await this.#ask("meter", METER_LINE));
        if (level) this.level.emit(level);
        if (count % POLLS_A_STATUS === 0) await this.#readStatus();
      } catch {
        // The box has restarted, or someone has changed its speed.
        if (real && real === this.#real && this.connection.get().kind === "serial") await this.#find(real);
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

  async #ask(line: string, claims?: RegExp): Promise<string[]> {
    if (!this.#real) return this.#pageSession.ask(line, { claims });
    if (this.connection.get().kind === "searching") throw new NoAnswer("The box has not answered yet");
    return this.#real.session.ask(line, { claims, patienceMs: PATIENCE_MS });
  }

  #followTransmitter(line: string): void {
    if (line.startsWith("MPT SITE: o")) this.#setSite(line.startsWith("MPT SITE: on"));
    else if (/^(CALL STARTED|PTT: ON)/.test(line)) this.sending.set(true);
    else if (/^(CALL SENT|CALL FAILED|PTT: OFF)/.test(line)) this.sending.set(this.siteOn.get());
  }

  #setSite(on: boolean): void {
    this.siteOn.set(on);
    this.sending.set(on);
  }

  #listenerWhile(isOnBench: () => boolean): SessionListener {
    return {
      onEvent: (event) => isOnBench() && this.events.emit(event),
      onLine: (text) => isOnBench() && this.lines.emit({ text, sent: false }),
    };
  }
}
