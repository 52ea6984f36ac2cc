/**
 * Keeps one entry for each call sent, up to its outcome. The box tells of each step of an HF call. Other modes, and
 * older firmware, have only the console's notices, which name no call: those come in the order that the calls were given.
 */
import { splitWords } from "../../firmware/console/words.js";
import type { BoxEvent } from "../../firmware/events.js";
import type { CallLog } from "./call-log.js";
import type { Entry } from "./entry.js";
import { isOpen } from "./summary.js";

/** The HF commands of older firmware: the call that each sends, and the call that answers it. */
const HF_CALLS: Readonly<Record<string, readonly [call: string, answer?: string] | undefined>> = {
  selcall: ["selcall"],
  call: ["selcall"],
  selbeacon: ["beacon"],
  telcall: ["telcall"],
  pagecall: ["page", "page-ack"],
  gpsposition: ["gps"],
  gpsbeacon: ["gps-request", "gps"],
  statuscall: ["status-request", "status"],
  statusack: ["status"],
  emergency: ["emergency"],
  hangup: ["hangup"],
  stun: ["stun"],
};

interface Asked {
  readonly mode: string;
  readonly call: string;
  readonly to?: string;
  readonly text?: string;
  readonly answer?: string;
}

interface Followed {
  readonly entry: Entry;
  readonly answer?: string;
}

function wordsIn(line: string): string[] {
  try {
    return splitWords(line, () => undefined);
  } catch {
    return [];
  }
}

/** The call that a console line asks for, if the box will not tell of it itself. */
function callIn(line: string, old: boolean): Asked | undefined {
  const [typed = "", first, ...rest] = wordsIn(line);
  const command = typed.toLowerCase();
  if (first === undefined) return undefined;
  if (command === "tone") return { mode: command, call: "call", to: first, text: rest.join(" ") };
  if (command === "dtmf") return { mode: command, call: "keys", text: first };
  if (command === "sitor" && /^call$/i.test(first)) return { mode: command, call: "call", to: rest[0] };
  if (command === "sitor" && /^send$/i.test(first))
    return { mode: command, call: "text", to: rest.at(-2), text: rest.at(-1) };
  const [call, answer] = (old && Object.hasOwn(HF_CALLS, command) && HF_CALLS[command]) || [];
  // Nobody answers a group.
  return call
    ? {
        mode: "hf",
        call,
        to: first,
        text: /^(page|telcall|status)/.test(call) ? rest[0] : undefined,
        answer: first.endsWith("00") ? undefined : answer,
      }
    : undefined;
}

export class SentCalls {
  readonly #log: CallLog;
  readonly #add: (event: BoxEvent) => Entry | undefined;
  /** By the box's own ids. */
  readonly #told = new Map<unknown, Entry>();
  #followed: Followed[] = [];
  /** Given to the box, which has yet to take or refuse it. */
  #offered: Entry | undefined;

  constructor(log: CallLog, add: (event: BoxEvent) => Entry | undefined) {
    this.#log = log;
    this.#add = add;
  }

  takeProgress(event: BoxEvent): void {
    const known = this.#told.get(event.id);
    if (known) this.#log.amend(known, { reason: undefined, ...event });
    const entry = known ?? this.#add(event);
    if (entry && isOpen(event)) this.#told.set(event.id, entry);
    else this.#told.delete(event.id);
  }

  /** `line` has no PIN in it. */
  takeCommand(line: string, old: boolean): void {
    const asked = callIn(line, old);
    this.#offered = undefined;
    if (!asked) return;
    const { answer, ...call } = asked;
    this.#offered = this.#add({ t: 0, kind: "outgoing", state: "waiting", ...call });
    if (this.#offered) this.#followed.push({ entry: this.#offered, answer });
  }

  takeNotice(line: string): void {
    const offered = this.#offered;
    if (line === "OK" || line.startsWith("ERROR: ")) this.#offered = undefined;
    if (offered && line.startsWith("ERROR: ")) this.#move(offered, "failed", line.slice("ERROR: ".length));
    // The notices are then about a call that the box tells of itself.
    if (this.#told.size > 0 && !this.#first("sending")) return;
    const onAir = this.#first("sending") ?? this.#first("waiting");
    if (line === "CALL STARTED") this.#move(onAir?.entry, "sending");
    else if (line === "CALL SENT") this.#move(onAir?.entry, onAir?.answer ? "listening" : "sent");
    else if (line === "CALL FAILED") this.#move(onAir?.entry, "failed");
    else if (line === "NO RESPONSE") this.#move(this.#first("listening")?.entry, "no-response");
    else if (line === "LINK: CLOSED") {
      for (const { entry } of this.#followed) if (entry.event.state === "listening") this.#move(entry, "sent");
    }
  }

  takeHeard({ from, kind }: BoxEvent): void {
    const answered = this.#followed.find(
      ({ entry: { event }, answer }) => event.state === "listening" && event.to === from && answer === kind,
    );
    this.#move(answered?.entry, "acknowledged");
  }

  /** The box has gone or restarted, and the outcomes with it. */
  abandon(): void {
    for (const entry of [...this.#told.values(), ...this.#followed.map(({ entry }) => entry)])
      this.#move(entry, "unknown");
    this.#told.clear();
  }

  #first(state: string): Followed | undefined {
    return this.#followed.find(({ entry }) => entry.event.state === state);
  }

  #move(entry: Entry | undefined, state: string, reason?: string): void {
    if (!entry) return;
    this.#log.amend(entry, { state, reason });
    this.#followed = this.#followed.filter((followed) => isOpen(followed.entry.event));
  }
}
