/** One request to the radio at a time, and the wait for its answer. Nothing else that the radio says is kept. */
import type { RadioPort } from "../../hal/ports.js";
import type { Answer, Expected, Protocol } from "../../lib/radio/protocol.js";

/** A request is sent again after this, and then given twice as long. */
const PATIENCE_MS = 1000;
/** For an acknowledgement that some models never send. */
const OPTIONAL_ACK_MS = 60;
/** A radio that says it is busy is asked again after this. */
const BUSY_MS = 150;
const READ_LIMIT = 256;
/** Longer than any answer, so that one cut in two by a read is still found. */
const KEPT_BYTES = 32;
/** Empties a backlog of chatter, but not for ever. */
const MOST_FLUSH_READS = 32;

export interface Request {
  readonly text: string;
  readonly expected: Expected;
  /** It is not sent a second time. */
  readonly once?: boolean;
}

/** `unchecked`: an order to a radio that does not acknowledge. */
export type Result = Answer | { readonly kind: "silent" | "unchecked" };

export class Link {
  /** Whether the request in hand has had to be sent again. */
  repeated = false;
  readonly #port: RadioPort;
  readonly #address: number;
  #unsent = "";
  #heard = "";
  #request: Request = { text: "", expected: "ack" };
  #giveUpAtMs = 0;
  /** Whether the line has been giving the box's own questions back. */
  #echoes = false;

  constructor(
    port: RadioPort,
    readonly protocol: Protocol,
    address: number,
  ) {
    this.#port = port;
    this.#address = address;
  }

  /** Sends a request in place of any that is in hand. Gives its result if there is nothing to wait for. */
  begin(request: Request, nowMs: number): Result | undefined {
    const { acks } = this.protocol;
    const order = request.expected === "ack";
    this.#request = request;
    this.repeated = false;
    for (let reads = 0; reads < MOST_FLUSH_READS && this.#port.read(READ_LIMIT) !== ""; reads++);
    this.#heard = "";
    this.send(request.text);
    this.#giveUpAtMs = nowMs + (order && acks === "sometimes" ? OPTIONAL_ACK_MS : PATIENCE_MS);
    return order && acks === "never" ? { kind: "unchecked" } : undefined;
  }

  /** The result of the request in hand, once there is one. */
  poll(nowMs: number): Result | undefined {
    const { protocol } = this;
    if (this.#unsent !== "") this.#write("");
    const bytes = this.#port.read(READ_LIMIT);
    if (bytes !== "") this.#heard = this.#heard.slice(-KEPT_BYTES) + bytes;
    if (this.#heard !== "" && (bytes === "") === protocol.endsInSilence) {
      const answer = protocol.find(this.#afterEcho(), this.#request.expected, this.#address);
      if (answer && answer.kind !== "busy") return answer;
      if (answer) this.#giveUpAtMs = Math.min(this.#giveUpAtMs, nowMs + BUSY_MS);
    }
    return nowMs < this.#giveUpAtMs ? undefined : this.#timeOut(nowMs);
  }

  /** Sends a request and forgets it. */
  send(text: string): void {
    this.#write(this.protocol.frame(text, this.#address));
  }

  /** Where orders get no answer, the echo of one has the very form of the answer to the question that follows it. */
  #afterEcho(): string {
    const { protocol } = this;
    if (protocol.acks !== "never") return this.#heard;
    const at = this.#heard.lastIndexOf(protocol.frame(this.#request.text, this.#address));
    if (at < 0) return this.#echoes ? "" : this.#heard;
    this.#echoes = true;
    return this.#heard.slice(at);
  }

  #timeOut(nowMs: number): Result | undefined {
    const { text, expected, once } = this.#request;
    if (expected === "ack" && this.protocol.acks === "sometimes") return { kind: "unchecked" };
    // A port that takes nothing must not pile up orders, to be obeyed when they are long out of date.
    this.#unsent = "";
    if (this.#heard !== "" && this.#afterEcho() === "") this.#echoes = false;
    if (this.repeated || once) return { kind: "silent" };
    this.repeated = true;
    this.#heard = "";
    this.#giveUpAtMs = nowMs + 2 * PATIENCE_MS;
    this.send(text);
    return undefined;
  }

  #write(bytes: string): void {
    const all = this.#unsent + bytes;
    this.#unsent = all.slice(this.#port.write(all));
  }
}
