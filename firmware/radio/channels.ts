/** The stored channels. */
import type { StorePort } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import type { Dial } from "../../lib/radio/protocol.js";
import { isName, NAME_FORM } from "../network/names.js";
import { StoredList } from "../network/stored-list.js";

const LOWEST_HZ = 100_000;
const HIGHEST_HZ = 470_000_000;

/** A channel is stored as one number: its frequency in Hz, and then two decimal digits that add up these. */
const LSB = 1;
const DATA = 2;
const RECEIVE_ONLY = 4;
const NOT_SCANNED = 8;
const FLAG_ROOM = 100;

export interface Channel extends Dial {
  /** Undefined for a frequency that was tuned freely. */
  readonly name: string | undefined;
  readonly receiveOnly: boolean;
  readonly scanned: boolean;
}

export interface StoredChannel extends Channel {
  readonly name: string;
}

/** What a channel must be good for. */
export type Use = "any" | "scan" | "transmit";

export function isTunable(hz: number): boolean {
  return hz >= LOWEST_HZ && hz <= HIGHEST_HZ;
}

export function parseKhz(word: string): number {
  const hz = /^\d{1,6}(\.\d{0,3})?$/.test(word) ? Math.round(Number(word) * 1000) : 0;
  if (isTunable(hz)) return hz;
  throw new InputError(`The frequency must be from ${LOWEST_HZ / 1000} to ${HIGHEST_HZ / 1000} kHz`);
}

/** With at least one decimal, as CICS writes it. */
export function showKhz(hz: number): string {
  return hz % 1000 === 0 ? `${hz / 1000}.0` : String(hz / 1000);
}

export class Channels {
  /** How many of them are scanned. */
  scanCount = 0;
  readonly #list: StoredList;

  constructor(store: StorePort) {
    this.#list = new StoredList(store, "channels", (number) => isTunable(Math.floor(number / FLAG_ROOM)));
    this.#recount();
  }

  get count(): number {
    return this.#list.count;
  }

  get warnings(): readonly string[] {
    return this.#list.warnings;
  }

  readIfUnread(): boolean {
    if (!this.#list.readIfUnread()) return false;
    this.#recount();
    return true;
  }

  at(index: number): StoredChannel | undefined {
    return this.#read(this.#list.placeAt(index));
  }

  find(name: string | undefined): StoredChannel | undefined {
    return this.#read(this.#placeOf(name));
  }

  /** The next one that is fit for that use, in a ring. With no such name, the first. */
  after(name: string | undefined, use: Use): StoredChannel | undefined {
    const { names, numbers } = this.#list;
    const unfit = use === "scan" ? NOT_SCANNED : use === "transmit" ? RECEIVE_ONLY : 0;
    const from = this.#placeOf(name);
    for (let step = 1; step <= names.length; step++) {
      const place = (from + step) % names.length;
      if (names[place] !== "" && ((numbers[place] % FLAG_ROOM) & unfit) === 0) return this.#read(place);
    }
    return undefined;
  }

  /** The one on that frequency, or else the next above it. */
  atOrAbove(hz: number): StoredChannel | undefined {
    const { numbers } = this.#list;
    const least = hz * FLAG_ROOM;
    let best = -1;
    for (let place = 0; place < numbers.length; place++) {
      if (numbers[place] >= least && (best < 0 || numbers[place] < numbers[best])) best = place;
    }
    return this.#read(best);
  }

  /** Adds a channel, or replaces the one of that name. */
  put({ name, hz, sideband, data, receiveOnly, scanned }: StoredChannel): void {
    if (!isName(name)) throw new InputError(`A channel's name has ${NAME_FORM}`);
    const mode = (sideband === "lsb" ? LSB : 0) + (data ? DATA : 0);
    const use = (receiveOnly ? RECEIVE_ONLY : 0) + (scanned ? 0 : NOT_SCANNED);
    this.#list.put(this.#placeOf(name), name, hz * FLAG_ROOM + mode + use);
    this.#recount();
  }

  remove(name: string): void {
    const place = this.#placeOf(name);
    if (place < 0) throw new InputError("Channel not found");
    this.#list.remove(place);
    this.#recount();
  }

  #placeOf(name: string | undefined): number {
    return name ? this.#list.names.indexOf(name) : -1;
  }

  #read(place: number): StoredChannel | undefined {
    if (place < 0) return undefined;
    const number = this.#list.numbers[place];
    const flags = number % FLAG_ROOM;
    return {
      name: this.#list.names[place],
      hz: (number - flags) / FLAG_ROOM,
      sideband: flags & LSB ? "lsb" : "usb",
      data: (flags & DATA) !== 0,
      receiveOnly: (flags & RECEIVE_ONLY) !== 0,
      scanned: (flags & NOT_SCANNED) === 0,
    };
  }

  #recount(): void {
    this.scanCount = 0;
    for (const number of this.#list.numbers) if (number > 0 && !((number % FLAG_ROOM) & NOT_SCANNED)) this.scanCount++;
  }
}
