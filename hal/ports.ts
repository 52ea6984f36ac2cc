/**
 * What the firmware needs of a platform. The platform calls `Box.tick` about every 20 ms, and the firmware polls the
 * ports from there; no port calls back.
 *
 * Every time is in milliseconds since power-up on one timeline, shared by the clock, the audio input and the audio
 * output. Times are doubles and never wrap: a platform with 32-bit counters extends them.
 */
import type { Dsp } from "../lib/dsp/dsp.js";

export interface Hal {
  readonly clock: ClockPort;
  readonly audio: AudioPort;
  readonly ptt: PttPort;
  readonly console: SerialPort;
  readonly gps: SerialPort;
  /** These three are left out by a platform that has no place for them. */
  readonly radio?: RadioPort;
  readonly display?: DisplayPort;
  readonly keypad?: KeypadPort;
  readonly panel: PanelPort;
  readonly store: StorePort;
  readonly system: SystemPort;
  readonly dsp: Dsp;
}

export interface ClockPort {
  nowMs(): number;
}

/** Full-duplex mono audio. Both directions run all the time; the output plays silence when nothing is queued. */
export interface AudioPort {
  /** True rates, not the ones asked for. The input's lies between 7,000 and 10,000 Hz, and is near 8,000. */
  readonly inputRateHz: number;
  readonly outputRateHz: number;
  /** Moves the oldest unread samples into `block`, at most its length, and returns how many. */
  read(block: Int16Array): number;
  /** When the samples that `read` last gave ended. */
  readEndMs(): number;
  /** How many times input was lost because it was not read in time. */
  overruns(): number;
  /** How many times a stream stopped and had to be started again. A platform whose streams cannot stop leaves it out. */
  restarts?(stream: "input" | "output"): number;
  /** Queues samples. There is room for at least 200 ms. */
  write(samples: Int16Array, count: number): void;
  /** When the next sample written will start to play. */
  writeStartMs(): number;
  /** How far ahead of the clock the output should be kept written, where the usual 120 ms is too little. */
  readonly writeAheadMs?: number;
}

export interface PttPort {
  /** Keys the radio, or renews the lease. The platform drops PTT when a lease runs out, even if the firmware hangs. */
  key(leaseMs: number): void;
  /** Drops PTT just after the last queued sample has played. */
  releaseAfterAudio(): void;
  /** Drops PTT now, and throws the queued audio away. */
  release(): void;
  isKeyed(): boolean;
}

/** Stands in received text where a port lost bytes. No byte reads as this character. */
export const LOST_BYTES = "\uFFFD";

/** Bytes as the characters 0 to 255. The firmware writes only ASCII. */
export interface SerialPort {
  /** Takes at most `limit` received bytes; "" if there are none. */
  read(limit: number): string;
  /** Takes as much of `text` as fits now, and returns how much that was. */
  write(text: string): number;
  setBaud(baud: number): void;
}

export interface SerialFormat {
  readonly baud: number;
  readonly stopBits: 1 | 2;
}

/** The radio's control socket. It carries any byte, as the character of that number, and nothing until it is opened. */
export interface RadioPort extends Omit<SerialPort, "setBaud"> {
  /** Whether it takes over the GPS's UART while it is open. */
  readonly displacesGps: boolean;
  /** May be called again, to change the format. */
  open(format: SerialFormat): void;
  close(): void;
}

export type Button = "call" | "emergency";
export type OutputLine = "led" | "alarm" | "mute";

export interface PanelPort {
  isPressed(button: Button): boolean;
  /** An active `mute` silences the radio's speaker. */
  set(line: OutputLine, active: boolean): void;
}

/** 128 × 64 dots, in 8 pages of 128 bytes. A byte is a column of 8 dots, lowest bit on top. No call blocks or throws. */
export interface DisplayPort {
  /** 0 while there is no display. It takes a new value each time that one is found, whose picture is then unknown. */
  connection(): number;
  /** Starts to send some columns of one page, and returns whether it could take them now. */
  write(page: number, column: number, bytes: Uint8Array): boolean;
  setDimmed(dimmed: boolean): void;
}

export interface KeypadPort {
  /** A bit for each key that is down, row by row from the lowest bit, not debounced. Undefined while there is no keypad. */
  keysDown(): number | undefined;
}

/**
 * Flash, as ASCII text of at most 3,900 characters under keys of at most 15. Power lost during a write may leave that
 * one key missing or damaged. `write` and `remove` throw when they fail; `read` throws for a key that is there but
 * cannot be read.
 */
export interface StorePort {
  read(key: string): string | undefined;
  write(key: string, text: string): void;
  remove(key: string): void;
}

export interface SystemPort {
  /** Eight decimal digits. */
  readonly serialNumber: string;
  /** Why the box last started, in a word or two, such as `power-on` or `watchdog`. */
  readonly resetReason: string;
  /** Milliseconds since 1970, on a platform that keeps the time of day. */
  utcMs?(): number;
  /** Volts at the supply input, or undefined if the board has none. */
  supplyVolts(): number | undefined;
  /** Volts from an SWR bridge's two detectors, or undefined if the board has no inputs for them. */
  bridgeVolts(): { readonly forward: number; readonly reflected: number } | undefined;
}
