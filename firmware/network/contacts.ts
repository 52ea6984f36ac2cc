/** The stored contacts: names for addresses. A name is found in either case. */
import type { StorePort } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import { isAddress } from "../../lib/selcall/address.js";
import { isContactName, NAME_FORM } from "./names.js";
import { StoredList } from "./stored-list.js";

export interface Contact {
  readonly name: string;
  readonly address: string;
}

/** An address as a number, with a 1 in front to keep its leading zeros. */
export function codeOfAddress(address: string): number {
  return Number(`1${address}`);
}

export function addressOfCode(code: number): string {
  return String(code).slice(1);
}

export class Contacts {
  readonly #list: StoredList;

  constructor(store: StorePort) {
    this.#list = new StoredList(store, "contacts", (code) => isAddress(addressOfCode(code)));
  }

  get count(): number {
    return this.#list.count;
  }

  get warnings(): readonly string[] {
    return this.#list.warnings;
  }

  readIfUnread(): void {
    this.#list.readIfUnread();
  }

  at(index: number): Contact | undefined {
    const place = this.#list.placeAt(index);
    return place < 0 ? undefined : { name: this.#list.names[place], address: addressOfCode(this.#list.numbers[place]) };
  }

  addressOf(name: string): string | undefined {
    const place = this.#placeOf(name);
    return place < 0 ? undefined : addressOfCode(this.#list.numbers[place]);
  }

  /** The first, if the address has several. */
  nameOf(address: string): string | undefined {
    const { count, names, numbers } = this.#list;
    return count === 0 ? undefined : names[numbers.indexOf(codeOfAddress(address))];
  }

  /** Adds a contact, or replaces the one of that name. */
  put(name: string, address: string): void {
    if (!isContactName(name))
      throw new InputError(`A contact's name has ${NAME_FORM}, with a letter among them, and is not all, none or off`);
    if (!isAddress(address)) throw new InputError("Invalid address", "it has 4 or 6 digits");
    this.#list.put(this.#placeOf(name), name, codeOfAddress(address));
  }

  remove(name: string): void {
    const place = this.#placeOf(name);
    if (place < 0) throw new InputError("Contact not found");
    this.#list.remove(place);
  }

  #placeOf(name: string): number {
    const { names } = this.#list;
    const lower = name.toLowerCase();
    for (let place = 0; name !== "" && place < names.length; place++) {
      if (names[place].length === lower.length && names[place].toLowerCase() === lower) return place;
    }
    return -1;
  }
}
