/**
 * Up to 50 names, each with a number, stored as safely as the settings. Ten places make one record, `KEY0` to `KEY4`, so
 * that a change reads and writes little. An entry of a record is `PLACE NUMBER NAME`, where PLACE is 0 to 9.
 */
import type { StorePort } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import { StoredRecord } from "../store/record.js";

export const PLACES = 50;
const PLACES_IN_RECORD = 10;

export class StoredList {
  /** By place; "" is a free one. Both lists end with the last place that was ever used. */
  readonly names: string[] = [];
  readonly numbers: number[] = [];
  count = 0;
  readonly #faults: string[] = [];
  /** The first places of the records that could not be read. */
  readonly #unread: number[] = [];
  readonly #store: StorePort;
  readonly #key: string;
  readonly #isValid: (number: number) => boolean;

  /** `key` is what the list holds, in the plural. */
  constructor(store: StorePort, key: string, isValid: (number: number) => boolean) {
    this.#store = store;
    this.#key = key;
    this.#isValid = isValid;
    for (let first = 0; first < PLACES; first += PLACES_IN_RECORD) this.#load(first);
  }

  get warnings(): readonly string[] {
    const faults = this.#unread.length > 0 ? [...this.#faults, "cannot be read"] : this.#faults;
    return faults.map((fault) => `Stored ${this.#key} ${fault}`);
  }

  /** Tries one record again after a failed read. Returns whether that has brought its entries in. */
  readIfUnread(): boolean {
    const first = this.#unread.shift();
    return first !== undefined && this.#load(first);
  }

  /** The place of the entry that stands at `index` in the list, or -1. */
  placeAt(index: number): number {
    for (let place = 0, left = index; place < this.names.length; place++) {
      if (this.names[place] !== "" && left-- === 0) return place;
    }
    return -1;
  }

  /** Replaces the entry at `place`, or with -1 adds one. If it cannot be stored, nothing changes. */
  put(place: number, name: string, number: number): void {
    const at = place < 0 ? this.#freePlace() : place;
    if (this.names[at] === name && this.numbers[at] === number) return;
    this.#write(at, `${number} ${name}`);
    this.#keep(at, name, number);
  }

  remove(place: number): void {
    this.#write(place, undefined);
    this.#keep(place, "", 0);
  }

  /** After the last entry where there is room, so that the list keeps the order in which it was made. */
  #freePlace(): number {
    let place = this.names.length;
    while (place > 0 && this.names[place - 1] === "") place--;
    if (place === PLACES) place = this.names.indexOf("");
    if (place < 0) throw new InputError(`Too many ${this.#key}: the box holds ${PLACES}`);
    return place;
  }

  #keep(place: number, name: string, number: number): void {
    const { names, numbers } = this;
    while (names.length <= place) {
      names.push("");
      numbers.push(0);
    }
    this.count += Number(name !== "") - Number(names[place] !== "");
    names[place] = name;
    numbers[place] = number;
  }

  #open(place: number, wasSound = false): StoredRecord {
    return new StoredRecord(this.#store, `${this.#key}${Math.floor(place / PLACES_IN_RECORD)}`, wasSound);
  }

  #write(place: number, text: string | undefined): void {
    // The name may stand in the part that was not read.
    if (this.#unread.length > 0) throw new InputError("Not stored: the store cannot be read");
    const record = this.#open(place, this.#faults.length === 0);
    const first = place - (place % PLACES_IN_RECORD);
    const changes: Record<string, string | undefined> = {};
    // What has rotted in the flash since power-up is still whole here.
    for (let i = 0; record.health === "damaged" && i < PLACES_IN_RECORD; i++) {
      if (this.names[first + i]) changes[i] = `${this.numbers[first + i]} ${this.names[first + i]}`;
    }
    changes[place - first] = text;
    record.update(changes);
  }

  #load(first: number): boolean {
    const record = this.#open(first);
    const { health } = record;
    if (health === "unread") this.#unread.push(first);
    let damaged = health === "damaged";
    for (let i = 0; i < PLACES_IN_RECORD; i++) {
      if (this.names[first + i]) this.#keep(first + i, "", 0);
      const text = record.get(String(i));
      if (text === undefined) continue;
      const space = text.indexOf(" ");
      const name = text.slice(space + 1);
      const number = Number(text.slice(0, space));
      if (name !== "" && this.#isValid(number) && !this.names.includes(name)) this.#keep(first + i, name, number);
      else damaged = true;
    }
    const fault = health === "newer" ? "are from newer firmware, and read-only" : "are damaged: check the list";
    if ((damaged || health === "newer") && !this.#faults.includes(fault)) this.#faults.push(fault);
    return health !== "unread";
  }
}
