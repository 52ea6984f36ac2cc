/** The other stations: their names, what has been heard of them, and the automatic calls to them. */
import { InputError } from "../../lib/input-error.js";
import type { Position } from "../../lib/position.js";
import { isAddress } from "../../lib/selcall/address.js";
import { HF_MODE } from "../hf/mode.js";
import { ID } from "../hf/settings.js";
import type { Radio } from "../radio/radio.js";
import { isExchanging, isListeningForHf, type RadioHost } from "../radio/radio-of.js";
import type { Services } from "../services.js";
import type { Setting } from "../settings/setting.js";
import type { Calls } from "./calls.js";
import { ChannelTest } from "./channel-test.js";
import { Contacts } from "./contacts.js";
import type { Directory, Traffic } from "./directory.js";
import { Fleet, type Member } from "./fleet.js";
import { overdueEvent, overdueLine, waypointSentence } from "./report.js";
import { Round } from "./round.js";
import {
  ALL_CONTACTS,
  OVERDUE_MINUTES,
  POLL_LIST,
  POLL_MINUTES,
  TRACK_MINUTES,
  TRACK_TO,
  WAYPOINTS,
} from "./settings.js";

/** One station is checked for silence at a time. */
const WATCH_EVERY_MS = 500;

export interface NetworkHost extends RadioHost, Pick<Services, "timers" | "lock" | "surveying" | "nowMs"> {
  readonly radio: Radio;
  readonly transmitter: RadioHost["transmitter"] & { cancelBackground(): void };
}

function callsOf(box: NetworkHost): Calls {
  return {
    settings: box.settings,
    timers: box.timers,
    nowMs: () => box.nowMs(),
    place: (to, content, options) => box.mode(HF_MODE).place(to, content, options),
    isFree: () =>
      isListeningForHf(box) &&
      !(box.surveying || box.lock.locked || box.radio.taken || box.panel.linked || isExchanging(box)),
    notice: (text) => box.reporter.notice(text),
  };
}

export class Network implements Directory {
  readonly contacts: Contacts;
  /** Made when the first station is heard, since a bench in another mode has no use for its memory. */
  fleet: Fleet | undefined;
  /** Who rang last. */
  lastCaller: string | undefined;
  readonly #box: NetworkHost;
  readonly #calls: Calls;
  #lastCallersChannel: string | undefined;
  #tracking: Round | undefined;
  #polling: Round | undefined;
  /** The station whose answer to a poll is awaited. */
  #asked: string | undefined;
  #test: ChannelTest | undefined;

  constructor(box: NetworkHost) {
    this.#box = box;
    this.#calls = callsOf(box);
    this.contacts = new Contacts(box.hal.store);
    if (box.settings.get(TRACK_TO) !== "") this.onSetting(TRACK_TO);
    if (box.settings.get(POLL_LIST) !== "") this.onSetting(POLL_LIST);
  }

  get warnings(): readonly string[] {
    return this.contacts.warnings;
  }

  /** Whether a channel test is under way. */
  get working(): boolean {
    return this.#test?.running === true;
  }

  addressOf(word: string): string | undefined {
    return isAddress(word) ? word : this.contacts.addressOf(word);
  }

  demandAddress(word: string): string {
    const address = this.addressOf(word);
    if (address === undefined) throw new InputError("Invalid address", "give 4 or 6 digits, or a contact's name");
    return address;
  }

  nameOf(address: string): string | undefined {
    return this.contacts.nameOf(address);
  }

  channelFor(address: string): string | undefined {
    const { radio } = this.#box;
    return radio.callChannel(radio.scanState === "scanning" ? this.#member(address)?.channel : undefined);
  }

  heard({ call, endMs, snrDb, channel, relation, rang }: Traffic): boolean {
    const { from } = call;
    const fleet = this.#openFleet();
    const report = "report" in call ? call.report : undefined;
    fleet.heard(from, endMs, snrDb, channel, report);
    if (rang) {
      this.lastCaller = from;
      this.#lastCallersChannel = channel;
      // These would key over the talk, or take the radio away from it.
      this.#test?.stop();
      this.#box.transmitter.cancelBackground();
    }
    if (report?.position) this.#plot(from, report.position);
    if (call.kind !== "gps" || relation === "others") return false;
    const asked = from === this.#asked;
    return fleet.reported(from, endMs, asked) || asked;
  }

  callBack(): void {
    if (this.lastCaller === undefined) throw new InputError("No call to return");
    this.#calls.place(this.lastCaller, { kind: "selcall" }, { channel: this.#lastCallersChannel });
  }

  testChannels(address: string): void {
    const { radio } = this.#box;
    radio.demandControl();
    if (this.working) throw new InputError("System is busy", "a channel test is under way");
    const channels: string[] = [];
    for (let name = radio.channelAfter(undefined); name && name !== channels[0]; name = radio.channelAfter(name)) {
      channels.push(name);
    }
    if (channels.length === 0) throw new InputError("Channel not found", "add channels to test");
    this.#test = new ChannelTest(this.#calls, address, channels, (channel, snrDb) =>
      this.#openFleet().heard(address, this.#box.nowMs(), snrDb, channel),
    );
  }

  /** Gives up a channel test. Tracking and polling go on, and a poll that is cut short is not held against its station. */
  stop(): void {
    this.#asked = undefined;
    this.#test?.stop();
    this.#test = undefined;
  }

  readIfUnread(): void {
    this.contacts.readIfUnread();
  }

  onSetting(setting: Setting): void {
    if (setting === TRACK_TO || setting === TRACK_MINUTES) {
      this.#tracking?.restart();
      this.#tracking ??= this.#trackingRound();
    } else if (setting === POLL_LIST || setting === POLL_MINUTES) {
      this.#polling?.restart();
      this.#polling ??= this.#pollingRound();
    }
  }

  #seed(): number {
    const { settings, hal } = this.#box;
    return ((Number(settings.get(ID)) + Number(hal.system.serialNumber)) * Math.SQRT2) % 1;
  }

  #trackingRound(): Round {
    const stationAt = (index: number): string | undefined => (index > 0 ? undefined : this.#box.settings.get(TRACK_TO));
    const call = (station: string, done: (sent: boolean) => void): void => {
      this.#calls.place(station, "position", {
        background: true,
        onDone: ({ sent }) => done(sent),
      });
    };
    return new Round(
      this.#calls,
      { who: TRACK_TO, minutes: TRACK_MINUTES, stationAt, call, insists: true },
      this.#seed(),
    );
  }

  #pollingRound(): Round {
    const stationAt = (index: number): string | undefined => {
      const list = this.#box.settings.get(POLL_LIST);
      return list === ALL_CONTACTS ? this.contacts.at(index)?.name : list.split(",")[index];
    };
    const call = (station: string, done: (sent: boolean) => void): void => {
      const to = this.demandAddress(station);
      if (this.#isWorthPolling(station, to)) this.#poll(to, done);
      else done(false);
    };
    return new Round(
      this.#calls,
      { who: POLL_LIST, minutes: POLL_MINUTES, stationAt, call, insists: false },
      this.#seed(),
    );
  }

  /** A fleet's boxes share one list, which names each of them. Among all the contacts are groups, and second names. */
  #isWorthPolling(station: string, to: string): boolean {
    if (this.#box.mode(HF_MODE).addresses.all.includes(to)) return false;
    return this.#box.settings.get(POLL_LIST) !== ALL_CONTACTS || (!to.endsWith("00") && this.nameOf(to) === station);
  }

  /** A scanning box tries another channel after each poll that went unanswered. */
  #poll(to: string, done: (sent: boolean) => void): void {
    const { radio } = this.#box;
    let channel = this.channelFor(to);
    const moves = radio.scanState === "scanning" ? (this.#member(to)?.missedPolls ?? 0) % radio.channels.count : 0;
    for (let move = 0; move < moves; move++) channel = radio.channelAfter(channel);
    this.#calls.place(
      to,
      { kind: "gps-request" },
      {
        channel,
        background: true,
        onDone: ({ sent, answered }) => {
          const missed = sent && !answered && this.#asked === to;
          this.#asked = undefined;
          if (missed && this.#openFleet().missedPoll(to)) this.#tellOverdue(this.#member(to));
          done(sent);
        },
      },
    );
    this.#asked = to;
  }

  #member(address: string): Member | undefined {
    return this.fleet?.find(address, this.#box.nowMs());
  }

  #openFleet(): Fleet {
    if (this.fleet) return this.fleet;
    this.fleet = new Fleet();
    if (!this.#box.surveying) this.#watch(this.fleet, 0);
    return this.fleet;
  }

  #watch(fleet: Fleet, row: number): void {
    const box = this.#box;
    box.timers.after(WATCH_EVERY_MS, () => {
      this.#watch(fleet, row + 1 < fleet.count ? row + 1 : 0);
      const limitSeconds = box.settings.get(OVERDUE_MINUTES) * 60;
      if (fleet.checkSilence(row, box.nowMs(), limitSeconds)) this.#tellOverdue(fleet.at(row, box.nowMs()));
    });
  }

  /** It is logged, so that the last position outlives a power cut. */
  #tellOverdue(member: Member | undefined): void {
    if (!member) return;
    const event = overdueEvent(member, this.nameOf(member.address), this.#box.nowMs());
    this.#box.reporter.call(event, overdueLine(event, member.position), "quiet");
  }

  /** Reporting the call is work enough for this tick. */
  #plot(address: string, position: Position): void {
    const { settings, timers, hal, reporter } = this.#box;
    const port = settings.get(WAYPOINTS);
    if (port === "off") return;
    timers.after(1, () => {
      const sentence = waypointSentence(position, this.nameOf(address) ?? address);
      if (port === "gps") hal.gps.write(`${sentence}\r\n`);
      else reporter.notice(sentence);
    });
  }
}
