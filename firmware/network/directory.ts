/** What the HF station needs of the contacts and the fleet. */
import type { Call } from "../../lib/selcall/call.js";

export interface Traffic {
  readonly call: Call;
  readonly endMs: number;
  readonly snrDb: number;
  readonly channel: string | undefined;
  readonly relation: "own" | "group" | "others";
  /** Whether it rang this box, which makes it the call that `callback` returns. */
  readonly rang: boolean;
}

export interface Directory {
  /** The address that a word stands for: itself, or a contact's. Undefined if it is neither. */
  addressOf(word: string): string | undefined;
  nameOf(address: string): string | undefined;
  /** Where a call to that station should go: while scanning, the channel that it was last heard on. */
  channelFor(address: string): string | undefined;
  /**
   * Takes note of every call but this box's own echo. Returns true for a routine position report, which `fleet` keeps:
   * it stays out of the log, where it would wear the flash and push people's calls out.
   */
  heard(traffic: Traffic): boolean;
}
