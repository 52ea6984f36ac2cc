/**
 * Stands in for an ESP32's serial loader and its flash, after Espressif's "Serial Protocol" in the esptool manual. It
 * answers only once DTR and RTS have restarted it with the boot pin low, and erases whole sectors, as flash does.
 */
import { createHash } from "node:crypto";
import { constants, inflateSync } from "node:zlib";
import type { ImageManifest } from "../../web/install/image-manifest.js";
import type { Device } from "./fake-port.js";

const OP = {
  ...{ memBegin: 0x05, memEnd: 0x06, memData: 0x07, sync: 0x08, writeRegister: 0x09, readRegister: 0x0a, baud: 0x0f },
  ...{ deflateBegin: 0x10, deflateData: 0x11, deflateEnd: 0x12, md5: 0x13, security: 0x14, eraseAll: 0xd0 },
};
const INVALID_COMMAND = 0x05;
const BAD_CHECKSUM = 0x07;
const MAGIC_REGISTER = 0x4000_1000;
/** The classic chip has no id to give, and is known by the word in that register. */
const CHIPS: Readonly<Record<string, { readonly id?: number; readonly magic: number }>> = {
  ESP32: { magic: 0x00f0_1d83 },
  "ESP32-S3": { id: 9, magic: 9 },
  "ESP32-C3": { id: 5, magic: 0x1b31_506f },
};
const SECTOR_BYTES = 4096;
const ROM_BAUD = 115_200;

export const SETTINGS = { start: 0x9000, end: 0xf000 };

function framed(packet: Buffer): string {
  return `\xC0${packet.toString("latin1").replaceAll("\xDB", "\xDB\xDD").replaceAll("\xC0", "\xDB\xDC")}\xC0`;
}

/** An image of made-up bytes, among them those that the framing must escape. */
export function madeUpImage(chip = "ESP32-C3"): { manifest: ImageManifest; files: Map<string, Buffer> } {
  const places = [
    ["bootloader.bin", chip === "ESP32" ? 0x1000 : 0, 5000],
    ["partition-table.bin", 0x8000, 3072],
    ["xs_esp32.bin", 0x1_0000, 40_000],
  ] as const;
  const files = new Map(
    places.map(([file, , size]) => [file, createHash("shake256", { outputLength: size }).update(file).digest()]),
  );
  const digest = (kind: string, file: (typeof places)[number][0]): string =>
    createHash(kind)
      .update(files.get(file) ?? "")
      .digest("hex");
  const parts = places.map(([file, offset, size]) => ({
    file,
    offset,
    size,
    sha256: digest("sha256", file),
    md5: digest("md5", file),
  }));
  return {
    manifest: { format: 1, name: "selbox", version: "9.8.7", board: `${chip.toLowerCase()}-board`, chip, parts },
    files,
  };
}

export class ChipLoader implements Device {
  readonly flash = Buffer.alloc(0x20_0000, "what was there before ");
  state: "firmware" | "reset" | "rom" | "stub" = "firmware";
  /** The address of a byte that cannot be written. */
  wornAt: number | undefined;
  /** Told of each block written. */
  onBlock: () => void = () => {};
  readonly #chip: (typeof CHIPS)[string];
  readonly #lines = { dataTerminalReady: false, requestToSend: false };
  #baud = ROM_BAUD;
  #unframed = "";
  #writing = { offset: 0, blocks: [] as Buffer[] };

  constructor(chip = "ESP32-C3") {
    this.#chip = CHIPS[chip];
  }

  /** On the boards, RTS alone pulls EN low, and DTR alone the boot pin. */
  setSignals({ dataTerminalReady, requestToSend }: SerialOutputSignals): void {
    const lines = this.#lines;
    lines.dataTerminalReady = dataTerminalReady ?? lines.dataTerminalReady;
    lines.requestToSend = requestToSend ?? lines.requestToSend;
    if (lines.requestToSend && !lines.dataTerminalReady) {
      this.state = "reset";
      this.#baud = ROM_BAUD;
    } else if (this.state === "reset") this.state = lines.dataTerminalReady ? "rom" : "firmware";
  }

  take(bytes: string, baud: number): string {
    if (baud !== this.#baud || (this.state !== "rom" && this.state !== "stub")) return "";
    const frames = (this.#unframed + bytes).split("\xC0");
    this.#unframed = frames.pop() ?? "";
    return frames
      .filter((frame) => frame !== "")
      .map((frame) =>
        this.#answer(Buffer.from(frame.replaceAll("\xDB\xDC", "\xC0").replaceAll("\xDB\xDD", "\xDB"), "latin1")),
      )
      .join("");
  }

  #answer(packet: Buffer): string {
    const op = packet[1];
    const data = packet.subarray(8);
    const reply = (value = 0, body: Buffer = Buffer.alloc(0), error = 0): string => {
      const status = Buffer.from([error ? 1 : 0, error, ...(this.state === "rom" ? [0, 0] : [])]);
      const head = Buffer.from([1, op, body.length + status.length, 0, 0, 0, 0, 0]);
      head.writeUInt32LE(value, 4);
      return framed(Buffer.concat([head, body, status]));
    };
    const carriesData = op === OP.memData || op === OP.deflateData;
    if (carriesData && data.subarray(16).reduce((sum, byte) => sum ^ byte, 0xef) !== packet[4])
      return reply(0, undefined, BAD_CHECKSUM);
    switch (op) {
      case OP.sync:
        return reply(this.state === "rom" ? 0x2012_0707 : 0).repeat(8);
      case OP.readRegister:
        return reply(data.readUInt32LE() === MAGIC_REGISTER ? this.#chip.magic : 0);
      case OP.security: {
        const { id } = this.#chip;
        return id === undefined ? reply(0, undefined, INVALID_COMMAND) : reply(0, Buffer.alloc(20).fill(id, 12, 13));
      }
      case OP.memEnd: {
        const last = reply();
        this.state = "stub";
        return last + framed(Buffer.from("OHAI"));
      }
      case OP.baud:
        this.#baud = data.readUInt32LE();
        return reply();
      case OP.md5: {
        const from = data.readUInt32LE();
        return reply(
          0,
          createHash("md5")
            .update(this.flash.subarray(from, from + data.readUInt32LE(4)))
            .digest(),
        );
      }
      case OP.memBegin:
      case OP.memData:
      case OP.writeRegister:
      case OP.deflateEnd:
        return reply();
      default:
        return reply(0, undefined, this.#changeFlash(op, data) ? 0 : INVALID_COMMAND);
    }
  }

  #changeFlash(op: number, data: Buffer): boolean {
    if (op === OP.eraseAll) this.flash.fill(0xff);
    else if (op === OP.deflateBegin) {
      const offset = data.readUInt32LE(12);
      this.flash.fill(0xff, offset, offset + Math.ceil(data.readUInt32LE() / SECTOR_BYTES) * SECTOR_BYTES);
      this.#writing = { offset, blocks: [] };
    } else if (op === OP.deflateData) {
      const { offset, blocks } = this.#writing;
      blocks.push(data.subarray(16));
      inflateSync(Buffer.concat(blocks), { finishFlush: constants.Z_SYNC_FLUSH }).copy(this.flash, offset);
      if (this.wornAt !== undefined) this.flash[this.wornAt] = 0xff;
      this.onBlock();
    } else return false;
    return true;
  }
}
