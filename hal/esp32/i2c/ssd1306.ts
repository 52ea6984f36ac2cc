/** A 128 × 64 display with Solomon Systech's SSD1306, in its page addressing mode. */
import { PAGES, WIDTH_DOTS } from "../../../lib/display/rows.js";
import { frozen } from "../../../lib/frozen.js";
import type { ClockPort, DisplayPort } from "../../ports.js";
import { type Bus, Link } from "./bus.js";

const ADDRESSES: readonly number[] = frozen([0x3c, 0x3d]);

/** Control bytes: the rest is commands; one command, and then another control byte; the rest is dots. */
const COMMANDS = 0x00;
const ONE_COMMAND = 0x80;
const DOTS = 0x40;

const COLUMN_LOW = 0x00;
const COLUMN_HIGH = 0x10;
const CONTRAST = 0x81;
const SWITCH_ON = 0xaf;
const PAGE = 0xb0;
const BRIGHT = 0xcf;
const DIM = 0x01;
/** The status bit that is set while the display is off, as it is after losing power. */
const IS_OFF = 0x40;

const SET_UP: readonly number[] = frozen<number[]>([
  COMMANDS,
  ...[0xd5, 0x80], // the usual clock
  ...[0xa8, 0x3f], // 64 rows
  ...[0xd3, 0x00, 0x40], // from the first
  ...[0x8d, 0x14], // charge pump on
  ...[0x20, 0x02], // page addressing
  ...[0xa1, 0xc8, 0xda, 0x12], // upright, as the common modules are wired
  ...[0xd9, 0xf1, 0xdb, 0x20], // pre-charge and deselect level for the charge pump
  ...[0x2e, 0xa4, 0xa6], // no scrolling, dots from memory, light on dark
]);

const HEADER_BYTES = 7;
const ALL_PAGES = (1 << PAGES) - 1;
const CHECK_EVERY_MS = 1000;

/** What the transfer under way is for. */
type Errand = "set-up" | "switch-on" | "first-check" | "check" | "dots";

export class Ssd1306 implements DisplayPort {
  readonly #link: Link;
  readonly #clock: ClockPort;
  readonly #status = new Uint8Array(1);
  /** Made when a display is first found. */
  #packet: Uint8Array | undefined;
  #errand: Errand = "set-up";
  #found = 0;
  #connected = false;
  /** It stays dark until these have been written, since its memory starts as noise. */
  #pagesUnwritten = 0;
  #contrast = BRIGHT;
  #contrastSent: number | undefined;
  /** Undefined until it has been tried. Not every module can be read. */
  #givesStatus: boolean | undefined;
  #checkAtMs = 0;

  constructor(bus: Bus) {
    this.#clock = bus.clock;
    this.#link = new Link(bus, ADDRESSES, (answered) => this.#onDone(answered));
    this.connection();
  }

  /** Being asked is also what keeps the driver going. */
  connection(): number {
    if (this.#link.ready) this.#tend();
    return this.#connected ? this.#found : 0;
  }

  write(page: number, column: number, bytes: Uint8Array): boolean {
    if (!this.#connected || !this.#link.ready) return false;
    this.#packet ??= new Uint8Array(HEADER_BYTES + WIDTH_DOTS);
    const packet = this.#packet;
    packet[0] = packet[2] = packet[4] = ONE_COMMAND;
    packet[1] = PAGE | page;
    packet[3] = COLUMN_LOW | (column & 15);
    packet[5] = COLUMN_HIGH | (column >> 4);
    packet[6] = DOTS;
    packet.set(bytes, HEADER_BYTES);
    this.#pagesUnwritten &= ~(1 << page);
    this.#send("dots", packet.subarray(0, HEADER_BYTES + bytes.length));
    return true;
  }

  setDimmed(dimmed: boolean): void {
    this.#contrast = dimmed ? DIM : BRIGHT;
  }

  #tend(): void {
    if (!this.#connected) this.#send("set-up", new Uint8Array(SET_UP));
    else if (this.#pagesUnwritten !== 0) return;
    else if (this.#contrast !== this.#contrastSent) this.#switchOn();
    else if (this.#clock.nowMs() >= this.#checkAtMs) this.#check();
  }

  #switchOn(): void {
    this.#contrastSent = this.#contrast;
    this.#send("switch-on", Uint8Array.of(COMMANDS, CONTRAST, this.#contrast, SWITCH_ON));
  }

  /** A still picture needs no writes, so nothing else would show that the display had gone, or lost power and come back. */
  #check(): void {
    this.#checkAtMs = this.#clock.nowMs() + CHECK_EVERY_MS;
    if (this.#givesStatus === false) {
      this.#switchOn();
      return;
    }
    this.#errand = this.#givesStatus ? "check" : "first-check";
    this.#link.start("read", this.#status);
  }

  #send(errand: Errand, bytes: Uint8Array): void {
    this.#errand = errand;
    this.#link.start("write", bytes);
  }

  #onDone(answered: boolean): void {
    const lit = answered && (this.#status[0] & IS_OFF) === 0;
    if (this.#errand === "first-check") this.#givesStatus = lit;
    else this.#connected = this.#errand === "check" ? lit : answered;
    if (this.#errand !== "set-up" || !answered) return;
    this.#found++;
    this.#pagesUnwritten = ALL_PAGES;
    this.#contrastSent = this.#givesStatus = undefined;
    this.#checkAtMs = 0;
  }
}
