import { InputError } from "../../lib/input-error.js";
import type { Directory } from "../network/directory.js";
import type { CallOptions } from "./outgoing-call.js";

export interface CallWords extends CallOptions {
  readonly to: string;
  readonly from?: string;
  /** The word after the address, in a call that takes one. */
  readonly argument: string;
  readonly withoutGps: boolean;
}

export interface CallForm {
  /** What must follow the address, for the error when it does not. */
  readonly argument?: string;
  /** The argument to use when none is given. */
  readonly otherwise?: string;
  readonly flags?: readonly ("s" | "nogps" | "repeat")[];
}

/** The box has one network, so any `@network` is passed over. */
export function parseAddress(word: string, directory: Directory): string {
  const address = directory.addressOf(word.replace(/@.+$/, ""));
  if (address === undefined) throw new InputError("Invalid address", "it has 4 or 6 digits, or is a contact's name");
  return address;
}

function lbtOption(word: string | undefined): boolean | undefined {
  return /^[+-]lbt$/i.test(word ?? "") ? word?.[0] === "+" : undefined;
}

/** Reads `ADDR [+lbt|-lbt] [ARGUMENT] [FLAG]... [from ADDR]`. The options may come in any order. */
export function parseCallWords(words: readonly string[], form: CallForm, directory: Directory): CallWords {
  const to = parseAddress(words[0] ?? "", directory);
  const rest = words.slice(1);
  let listenFirst = rest.length > 1 || !form.argument || form.otherwise ? lbtOption(rest[0]) : undefined;
  if (listenFirst !== undefined) rest.shift();
  const omitted = form.otherwise !== undefined && rest.length === 2 && rest[0].toLowerCase() === "from";
  const argument = form.argument ? ((omitted ? undefined : rest.shift()) ?? form.otherwise) : "";
  if (argument === undefined)
    throw new InputError("Invalid call options", `give the ${form.argument} after the address`);
  let from: string | undefined;
  const flags: string[] = [];
  while (rest.length > 0) {
    const [word] = rest.splice(0, 1);
    if (word.toLowerCase() === "from" && rest.length > 0) from = rest.shift()?.replace(/@.+$/, "");
    else if (form.flags?.some((flag) => flag === word.toLowerCase())) flags.push(word.toLowerCase());
    else if (lbtOption(word) !== undefined) listenFirst = lbtOption(word);
    else throw new InputError("Invalid call options", "a text with spaces goes in quotes");
  }
  return {
    to,
    from,
    argument,
    listenFirst,
    silent: flags.includes("s"),
    withoutGps: flags.includes("nogps"),
    repeat: flags.includes("repeat"),
  };
}
