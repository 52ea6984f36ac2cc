/** The screen that follows one of this box's own calls. */
import type { Key } from "../../lib/display/keys.js";
import { framed, heading, large, type Row, spread, wrapped } from "../../lib/display/rows.js";
import { frozen } from "../../lib/frozen.js";
import type { CallProgress } from "../hf/events.js";
import { HF_MODE } from "../hf/mode.js";
import { whoIs } from "./card.js";
import { LONG_HOLD_MS, type Screen, type Ui } from "./screen.js";

type State = CallProgress["state"];

const STATES: Readonly<Record<State, readonly [headline: string, detail: string]>> = frozen({
  waiting: ["WAITING", "for a clear channel"],
  sending: ["SENDING", ""],
  listening: ["SENT", "Listening for answer"],
  pausing: ["NO ANSWER", "Will try again"],
  sent: ["SENT", ""],
  acknowledged: ["ANSWERED", ""],
  "no-response": ["NO ANSWER", ""],
  failed: ["NOT SENT", ""],
});
const UNDER_WAY: readonly State[] = frozen(["waiting", "sending", "listening", "pausing"]);

const REASONS: Readonly<Record<string, string>> = frozen({
  "channel-busy": "The channel stayed busy",
  "time-limit": "It would hold PTT for too long",
  "receive-only": "This channel is for receiving only",
  "radio-fault": "The radio does not answer: check it",
  "ptt-dropped": "PTT dropped",
});

const NAMES: Readonly<Record<string, string>> = frozen({
  gps: "MY POSITION",
  "gps-request": "ASK POSITION",
  "status-request": "ASK STATUS",
});

const REFRESH_MS = 250;

/** A call in a mode that tells only whether it went out. */
export interface PlainCall {
  readonly title: string;
  readonly to: string;
}

export class ProgressScreen implements Screen {
  readonly passive = true;
  readonly holdMs = LONG_HOLD_MS;
  readonly #ui: Ui;
  readonly #words: readonly string[] | undefined;
  readonly #plain: PlainCall | undefined;
  readonly #id: number | undefined;

  /** `words` would send it again. Without `plain` it follows the HF station's latest call. */
  constructor(ui: Ui, words?: readonly string[], plain?: PlainCall) {
    this.#ui = ui;
    this.#words = words;
    this.#plain = plain;
    this.#id = this.#call?.id;
  }

  follows(call: CallProgress | undefined): boolean {
    return call?.id === this.#id;
  }

  /** The HF station's changes are seen as they come. */
  get refreshMs(): number | undefined {
    return this.#plain && this.#underWay ? REFRESH_MS : undefined;
  }

  get #call(): CallProgress | undefined {
    return this.#plain ? undefined : this.#ui.box.mode(HF_MODE).caller.latest;
  }

  get #state(): State {
    return this.#call?.state ?? this.#ui.box.transmitter.lastCall ?? "sending";
  }

  get #underWay(): boolean {
    return UNDER_WAY.includes(this.#state);
  }

  /** Once it has gone out there is nothing to take back. */
  get #cancels(): boolean {
    return this.#underWay && this.#state !== "listening";
  }

  rows(): Row[] {
    const { box, hasKeypad } = this.#ui;
    const call = this.#call;
    const [headline, usual] = call?.reason === "cancelled" ? ["CANCELLED", ""] : STATES[this.#state];
    const title = call ? (NAMES[call.call] ?? call.call.toUpperCase()) : (this.#plain?.title ?? "CALL");
    const signal = call?.snr === undefined ? usual : `Signal ${Math.round(call.snr)} dB`;
    const detail = (call?.reason && REASONS[call.reason]) ?? signal;
    const right = call && call.tries > 1 ? `try ${call.attempt}/${call.tries}` : (call?.channel ?? "");
    const to = call ? whoIs(box, call.to) : (this.#plain?.to ?? "");
    const again = this.#words && !this.#underWay ? "#:Again" : "";
    const hint = this.#cancels ? spread("D:Home", "*:Cancel") : spread(again, "*:OK");
    const top = [heading(title, right.slice(0, 8)), large(to), large(headline), ...wrapped(detail)];
    return framed(top, hasKeypad ? hint : "");
  }

  press(key: Key): boolean {
    if (key === "*" && this.#cancels) this.#ui.run(["hangup"]);
    else if (key === "#" && this.#words && !this.#underWay) send(this.#ui, this.#words, this.#plain);
    else return false;
    return true;
  }
}

/** Runs a command that makes a call, and follows that. */
export function send(ui: Ui, words: readonly string[], plain?: PlainCall, onSent?: () => void): void {
  ui.run(words, () => {
    onSent?.();
    ui.home(new ProgressScreen(ui, words, plain));
  });
}
