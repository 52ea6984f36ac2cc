/** The SDK's asynchronous I2C, with an SSD1306 and a keypad's PCF8574 on it, as their data sheets describe them. */
import type { AsyncI2c, AsyncI2cClass, Done } from "../../hal/esp32/i2c/bus.js";
import { KEYS } from "../../lib/display/keys.js";

interface Chip {
  address: number;
  plugged: boolean;
  write(bytes: Uint8Array): void;
  /** Undefined if it does not answer a read. */
  read(): number | undefined;
}

const WITH_AN_ARGUMENT = [0x20, 0x81, 0x8d, 0xa8, 0xd3, 0xd5, 0xd9, 0xda, 0xdb];

export class StandInSsd1306 implements Chip {
  address = 0x3c;
  plugged = true;
  readable = true;
  readonly dots = new Uint8Array(1024).fill(0xa5);
  on = false;
  /** The last argument of each command. */
  registers: Record<number, number> = {};
  #page = 0;
  #column = 0;

  losePower(): void {
    this.dots.fill(0xa5);
    this.on = false;
    this.registers = {};
  }

  write(bytes: Uint8Array): void {
    let at = 0;
    for (; bytes[at] === 0x80; at += 2) this.#obey(bytes[at + 1]);
    if (bytes[at++] === 0x40) this.dots.set(bytes.subarray(at), this.#page * 128 + this.#column);
    else {
      for (; at < bytes.length; at++) {
        if (WITH_AN_ARGUMENT.includes(bytes[at])) this.registers[bytes[at]] = bytes[++at];
        else this.#obey(bytes[at]);
      }
    }
  }

  read(): number | undefined {
    return this.readable ? (this.on ? 0x06 : 0x46) : undefined;
  }

  #obey(command: number): void {
    if (command < 0x10) this.#column = (this.#column & 0xf0) | command;
    else if (command < 0x20) this.#column = (this.#column & 0x0f) | ((command & 0x0f) << 4);
    else if ((command & 0xf8) === 0xb0) this.#page = command & 7;
    else if ((command & 0xfe) === 0xae) this.on = command === 0xaf;
  }
}

export class StandInPcf8574 implements Chip {
  address = 0x20;
  plugged = true;
  /** The keys that are down. */
  held = "";
  #latch = 0xff;

  losePower(): void {
    this.#latch = 0xff;
  }

  write(bytes: Uint8Array): void {
    this.#latch = bytes[0];
  }

  read(): number {
    let pins = this.#latch;
    for (const key of this.held.repeat(this.held.length)) {
      const place = KEYS.indexOf(key);
      const joined = (1 << (place >> 2)) | (16 << (place & 3));
      if ((pins & joined) !== joined) pins &= ~joined;
    }
    return pins;
  }
}

export class StandInBus {
  readonly display = new StandInSsd1306();
  readonly keypad = new StandInPcf8574();
  readonly I2C: AsyncI2cClass;
  /** Every transfer fails, and takes 60 ms to. */
  jammed = false;
  transfers = 0;
  mostWaiting = 0;
  #ticksWaited = 0;
  readonly #waiting: (() => void)[] = [];

  constructor() {
    const bus = this;
    this.I2C = class implements AsyncI2c {
      readonly #address: number;

      constructor({ address }: { address: number }) {
        this.#address = address;
      }

      write(bytes: Uint8Array, done: Done): void {
        const copy = bytes.slice();
        bus.#queue(this.#address, done, (chip) => {
          chip.write(copy);
          return true;
        });
      }

      read(bytes: Uint8Array, done: Done): void {
        bus.#queue(this.#address, done, (chip) => {
          const byte = chip.read();
          bytes[0] = byte ?? 0;
          return byte !== undefined;
        });
      }
    };
  }

  /** Ends the transfers, as happens between two ticks. */
  deliver(): void {
    this.#ticksWaited = this.jammed && this.#waiting.length > 0 ? (this.#ticksWaited + 1) % 4 : 0;
    if (this.#ticksWaited > 0) return;
    do this.#waiting.shift()?.();
    while (this.#waiting.length > 0 && !this.jammed);
  }

  #queue(address: number, done: Done, act: (chip: Chip) => boolean): void {
    this.transfers++;
    this.#waiting.push(() => {
      const chip = address === this.display.address ? this.display : this.keypad;
      done(!this.jammed && chip.plugged && chip.address === address && act(chip) ? null : new Error("no answer"));
    });
    this.mostWaiting = Math.max(this.mostWaiting, this.#waiting.length);
  }
}
