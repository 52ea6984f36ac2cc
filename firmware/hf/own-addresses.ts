import { InputError } from "../../lib/input-error.js";
import { isAddress, reaches, reachOf } from "../../lib/selcall/address.js";
import type { SettingsReader } from "../settings/setting.js";
import { GROUPS, ID } from "./settings.js";

const MOST_ADDRESSES = 10;

export type Relation = "own" | "group" | "others";

/** The addresses that the box answers to: the `id` setting, or until power-off CICS's `selfid` list. */
export class OwnAddresses {
  readonly #settings: SettingsReader;
  #list: readonly string[] = [];

  constructor(settings: SettingsReader) {
    this.#settings = settings;
  }

  get all(): readonly string[] {
    if (this.#list.length > 0) return this.#list;
    const id = this.#settings.get(ID);
    return id === "" ? [] : [id];
  }

  /** An empty list goes back to the `id` setting. */
  replace(list: readonly string[]): void {
    for (const address of list) {
      if (/\D/.test(address)) throw new InputError("Invalid characters in selfid");
      if (address.length > 6) throw new InputError("Selfid too long");
      if (!isAddress(address)) throw new InputError("Invalid source address", "it has 4 or 6 digits");
    }
    if (list.length > MOST_ADDRESSES) throw new InputError(`Too many addresses: selfid takes ${MOST_ADDRESSES}`);
    this.#list = [...new Set(list)];
  }

  /** Answers to this one as well, if there is room. */
  add(address: string): void {
    const all = this.all;
    if (!all.includes(address) && all.length < MOST_ADDRESSES) this.#list = [...all, address];
  }

  /** How a call to that address concerns this box. Neither `hf.groups` nor the lack of an `id` shuts an emergency out. */
  relationTo(called: string, emergency: boolean): Relation {
    const all = this.all;
    if (all.includes(called)) return "own";
    if (emergency && reachOf(called) === "everyone") return "group";
    const groups = this.#settings.get(GROUPS);
    if ((groups === "all" || emergency) && all.some((own) => reaches(called, own))) return "group";
    return groups.split(",").includes(called) ? "group" : "others";
  }

  /** The address to call from: the one asked for, or the first as long as the destination. */
  sourceFor(to: string, asked: string | undefined): string {
    const all = this.all;
    if (all.length === 0) throw new InputError("No selfid", "give the box an address with the id setting");
    if (asked !== undefined && !all.includes(asked)) {
      throw new InputError(`FROM selfid ${isAddress(asked) ? asked : "ADDR"} not valid`);
    }
    const source = asked ?? all.find((own) => own.length === to.length);
    if (source?.length === to.length) return source;
    throw new InputError("Invalid destination address", "both addresses of a call have the same number of digits");
  }
}
