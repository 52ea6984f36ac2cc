/** What the air does not say, and the user may: the frequencies of the channels, and the numbers that fleets dial. */
import { type ChannelPlan, channelFrequencies, megahertz, planHasChannel } from "../../../lib/identity/channel-plan.js";
import { parseRanges } from "../../../lib/identity/channel-ranges.js";
import {
  addressOfDialledNumber,
  baseIdent,
  type DialledNumber,
  formatDialledNumber,
  parseDialledNumber,
} from "../../../lib/identity/dialled-number.js";
import { InputError } from "../../../lib/input-error.js";
import { showAddress } from "../../../lib/mpt/idents.js";

interface Fleet {
  readonly highest: DialledNumber;
  readonly prefix: number;
  readonly firstIdent: number;
  readonly lastIdent: number;
}

const MOST_FLEETS = 8;

/** A fleet's highest number gives its prefix, its base, its size and how many digits it dials. */
export function parseFleets(text: string): Fleet[] {
  const numbers = text.split(",");
  if (numbers.length > MOST_FLEETS) throw new InputError(`Give at most ${MOST_FLEETS} fleets, not ${numbers.length}`);
  const fleets: Fleet[] = [];
  for (const number of numbers) {
    const highest = parseDialledNumber(number);
    const { prefix, ident: lastIdent } = addressOfDialledNumber(highest);
    const firstIdent = baseIdent(highest.fleet);
    const other = fleets.find(
      (each) => each.prefix === prefix && each.firstIdent <= lastIdent && firstIdent <= each.lastIdent,
    );
    const fleet = { highest, prefix, firstIdent, lastIdent };
    if (other) throw new InputError(`The fleets ${showFleets([other])} and ${showFleets([fleet])} share addresses`);
    fleets.push(fleet);
  }
  return fleets;
}

export function showFleets(fleets: readonly Fleet[]): string {
  return fleets.map(({ highest }) => formatDialledNumber(highest)).join(",");
}

export class Directory {
  readonly #ranges: readonly ChannelPlan[];
  readonly #fleets: readonly Fleet[];

  /** From the settings' values, which may be empty. */
  constructor(plan: string, fleets: string) {
    this.#ranges = plan === "" ? [] : parseRanges(plan);
    this.#fleets = fleets === "" ? [] : parseFleets(fleets);
  }

  /** `43/124`, `43/124 (243-2001-322)` or `TSCI`. */
  party(prefix: number, ident: number): string {
    const address = showAddress(prefix, ident);
    for (let i = 0; i < this.#fleets.length; i++) {
      const fleet = this.#fleets[i];
      if (fleet.prefix !== prefix || ident < fleet.firstIdent || ident > fleet.lastIdent) continue;
      const member = fleet.highest.member - (fleet.lastIdent - ident);
      return `${address} (${formatDialledNumber({ ...fleet.highest, member })})`;
    }
    return address;
  }

  /** `channel 288`, or with its forward frequency, `channel 288 (423.6000 MHz)`. */
  channel(channel: number): string {
    const plan = this.#ranges.find((range) => planHasChannel(range, channel));
    if (!plan) return `channel ${channel}`;
    return `channel ${channel} (${megahertz(channelFrequencies(plan, channel).forwardHz)} MHz)`;
  }
}
