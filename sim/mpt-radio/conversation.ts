/** The simulated radio on a traffic channel (MPT 1327 section 9.2.3). */
import type { RadioAddress } from "../../lib/identity/dialled-number.js";
import { encodeAddress, type Message } from "../../lib/mpt/codec.js";
import { ALLI } from "../../lib/mpt/idents.js";
import type { Link } from "./link.js";
import { ND1, ND2, NPOFF, NPON } from "./parameters.js";

/** From the site's broadcast. */
export interface Maintenance {
  readonly presselOn: boolean;
  readonly periodMs: number | undefined;
}

export type Role = "caller" | "called" | "member";

export class Conversation {
  readonly #link: Link;
  readonly #address: RadioAddress;
  readonly #role: Role;
  /** IDENT1 of the GTC. */
  readonly #called: number;
  readonly #maintenance: Maintenance;
  #mayTalk: boolean;
  #periodicMs = 0;

  constructor(link: Link, address: RadioAddress, role: Role, called: number, maintenance: Maintenance) {
    this.#link = link;
    this.#address = address;
    this.#role = role;
    this.#called = called;
    this.#maintenance = maintenance;
    this.#mayTalk = role === "caller" || called !== ALLI;
  }

  hear(message: Message): void {
    if (message.name !== "MAINT" || message.fields.CHAN !== this.#link.channel || message.fields.OPER !== 7) return;
    const { IDENT1 } = message.fields;
    if (IDENT1 === this.#address.ident || (this.#role === "member" && [this.#called, ALLI].includes(IDENT1)))
      this.#mayTalk = false;
  }

  tick(): void {
    const { periodMs } = this.#maintenance;
    if (!this.#link.talking || periodMs === undefined || this.#link.nowMs < this.#periodicMs + periodMs) return;
    this.#periodicMs = this.#link.nowMs;
    this.#maintain(2, 1);
  }

  /** Returns whether the radio transmits. */
  press(): boolean {
    if (!this.#mayTalk) return false;
    this.#link.talking = true;
    this.#periodicMs = this.#link.nowMs;
    if (this.#maintenance.presselOn) this.#maintain(0, NPON);
    return true;
  }

  release(): void {
    if (this.#link.talking) this.#maintain(1, NPOFF);
    this.#link.talking = false;
  }

  /** A member of a called group just leaves. */
  disconnect(): void {
    if (this.#role !== "member") this.#maintain(3, this.#role === "caller" ? ND2 : ND1);
  }

  #maintain(OPER: number, times: number): void {
    const { prefix: PFIX, ident: IDENT1 } = this.#address;
    this.#link.announce(encodeAddress("MAINT", { PFIX, IDENT1, CHAN: this.#link.channel, OPER }), times);
  }
}
