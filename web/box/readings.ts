/** What the page knows of the box on the bench, and the questions that keep it fresh. */
import { computed, type Signal, signal } from "@preact/signals";
import type { InputLevel } from "../../firmware/input-meter.js";
import type { Contact } from "../../firmware/network/contacts.js";
import { RADIO_TYPE } from "../../firmware/radio/settings.js";
import { EVENTS } from "../../firmware/settings/box-settings.js";
import type { SettingTexts } from "../worker/messages.js";
import { levelIn, METER_LINE, pairsIn, positionIn, SETTING_LINE, STATUS_LINE, type Status } from "./answers.js";
import {
  type ChannelRow,
  channelsIn,
  contactsIn,
  type FleetRow,
  fleetIn,
  RADIO_LINE,
  type RadioState,
  radioIn,
} from "./network-answers.js";

/** Gives the answer. The lines that `claims` matches are kept off the console. */
export type Ask = (line: string, claims: RegExp) => Promise<string[]>;

/** A signal tells of every new object, and most answers are the same as the last. */
function update<Held>(held: Signal<Held>, value: Held): void {
  if (JSON.stringify(held.peek()) !== JSON.stringify(value)) held.value = value;
}

export class Readings {
  /** As they are stored: the page's own asking for JSON does not show here. */
  readonly settings = signal<SettingTexts>({});
  readonly status = signal<Status>({});
  readonly level = signal<InputLevel | undefined>(undefined);
  readonly channels = signal<readonly ChannelRow[]>([]);
  readonly contacts = signal<readonly Contact[]>([]);
  readonly fleet = signal<readonly FleetRow[]>([]);
  /** Undefined for a box that controls no radio. */
  readonly radio = signal<RadioState | undefined>(undefined);
  /** Whether the box is on the first release, which reports in text unless a stored setting says otherwise. */
  readonly old = signal(false);
  /** These change far less often than the status as a whole. */
  readonly address = computed(() => this.status.value.ADDRESS);
  readonly #fix = computed(() => this.status.value.FIX);
  readonly position = computed(() => positionIn({ FIX: this.#fix.value }));
  readonly #ask: Ask;
  #storedEvents: string | undefined;

  constructor(ask: Ask) {
    this.#ask = ask;
  }

  nameOf(address: string): string | undefined {
    return this.contacts.value.find((contact) => contact.address === address)?.name;
  }

  addressOf(name: string): string | undefined {
    return this.contacts.value.find((contact) => contact.name.toLowerCase() === name.toLowerCase())?.address;
  }

  /**
   * Asks for JSON until power-off. That hides the stored `events` setting, which is therefore read first.
   * The first release stored `json` in the box in the page, and that must not reach a real box through a file.
   */
  async askForJson(real: boolean): Promise<void> {
    const claims = /^(EVENTS|ERROR): /;
    const answer = await this.#ask("events default", claims);
    this.#storedEvents = EVENTS.choices.find((choice) => answer.includes(`EVENTS: ${choice.toUpperCase()}`));
    this.old.value = this.#storedEvents === undefined;
    if (!real) this.#storedEvents = EVENTS.choices[0];
    if (this.#storedEvents) await this.#ask("events json", claims);
  }

  /** With a name, that one alone. */
  async readSettings(name?: string): Promise<void> {
    const read = pairsIn(await this.#ask(name ? `set ${name}` : "set", SETTING_LINE), SETTING_LINE);
    const events = this.#storedEvents && { [EVENTS.name]: this.#storedEvents };
    update(this.settings, { ...(name && this.settings.peek()), ...read, ...events });
  }

  async readStatus(): Promise<void> {
    update(this.status, pairsIn(await this.#ask("status", STATUS_LINE), STATUS_LINE));
  }

  async readLevel(): Promise<void> {
    update(this.level, levelIn(await this.#ask("meter", METER_LINE)));
  }

  async readLists(): Promise<void> {
    update(this.channels, channelsIn(await this.#askIfNew("channel list", /^CHANNEL: /)));
    update(this.contacts, contactsIn(await this.#askIfNew("contact list", /^CONTACT: /)));
  }

  async readFleet(): Promise<void> {
    update(this.fleet, fleetIn(await this.#askIfNew("fleet", /^FLEET: /), Date.now()));
  }

  async readRadio(): Promise<void> {
    const controlled = this.settings.peek()[RADIO_TYPE.name] !== RADIO_TYPE.choices[0];
    update(this.radio, controlled ? radioIn(await this.#askIfNew("radio", RADIO_LINE)) : undefined);
  }

  /** The box's own log, oldest first: JSON objects, or report lines from older firmware. */
  async readLog(): Promise<string[]> {
    const lines = await this.#ask(this.old.peek() ? "log" : "log json", /^(LOG|ERROR): /);
    return lines.filter((line) => line.startsWith("LOG: ") && line !== "LOG: empty").map((line) => line.slice(5));
  }

  async #askIfNew(line: string, claims: RegExp): Promise<string[]> {
    return this.old.peek() ? [] : this.#ask(line, claims);
  }
}
