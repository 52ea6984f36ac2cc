/** The data words that follow an address word: how many, and what they and a SAMIS say. */
import { digits as decimal } from "../format.js";
import type { RadioAddress } from "../identity/dialled-number.js";
import type { Codeword } from "./check-bits.js";
import { type DataForm, decodeData, encodeAddress, encodeData, type Message, type MessageOf } from "./codec.js";
import { checkDigits, packDigits, unpackDigits } from "./digits.js";
import { IPFIXI, PABXI, PSTNGI, TSCI } from "./idents.js";
import type { Direction } from "./layouts.js";
import { readShortData, type ShortData } from "./short-data.js";

/** MPT 1343's electronic serial number. The rule for `check` is not known here, so it is shown and never judged. */
export interface SerialNumber {
  readonly maker: number;
  readonly model: number;
  readonly check: number;
  readonly serial: number;
}

/** A party that does not fit in one ident. */
export type Destination =
  | ({ readonly kind: "address"; readonly group?: boolean } & RadioAddress)
  | { readonly kind: "telephone" | "exchange"; readonly digits: string }
  | { readonly kind: "extension"; readonly exchange: number; readonly number: number };

export type Content =
  Destination | ({ readonly kind: "serial" } & SerialNumber) | ({ readonly kind: "short-data" } & ShortData);

/** DESC in an AHYC and in the SAMIS that answers it. */
export const DESC_ADDRESS = 0;
export const DESC_TELEPHONE = 1;
export const DESC_EXCHANGE = 2;

const SAMIS_DIGITS = 9;
const WORD_DIGITS = 11;
const MOST_DIGITS = 31;

/** The layout of the data words that follow the message, or undefined if none do. */
export function dataFormAfter(message: Message, direction: Direction): DataForm | undefined {
  switch (message.name) {
    case "HEAD":
      return "raw";
    case "AHY":
    case "AHYD":
      return message.fields.AD ? "caller" : undefined;
    case "AHYQ":
      return message.fields.IDENT2 === IPFIXI ? "status-sender" : undefined;
    case "SAMIS":
      return message.fields.DESC === DESC_TELEPHONE && message.fields.PARAMETERS2 >> 16 ? "dialled" : undefined;
    case "SACK":
      return message.fields.AD ? "error-flags" : undefined;
    case "ACKT": {
      const { QUAL, IDENT1 } = message.fields;
      if (QUAL !== 0 || direction !== "forward") return undefined;
      if (IDENT1 === IPFIXI) return "diverted-address";
      return IDENT1 === PSTNGI ? "diverted-telephone" : IDENT1 === PABXI ? "diverted-exchange" : undefined;
    }
    default:
      return undefined;
  }
}

/**
 * How many data words follow the message, not counting a filler. After an ACKT to a telephone number only the first
 * data word says how many more there are, so ask again with it.
 */
export function dataWordsAfter(message: Message, direction: Direction, firstData?: Codeword): number {
  const form = dataFormAfter(message, direction);
  if (form === undefined) return 0;
  if (message.name === "HEAD") return message.fields.LEN + 1;
  if (message.name === "SAMIS") return message.fields.PARAMETERS2 >> 16;
  return form === "diverted-telephone" && firstData ? 1 + decodeData(form, firstData).FCW : 1;
}

/**
 * What a message and all its data words say beyond the message's own fields. A SAMIS with DESC 0 holds an address or a
 * serial number, and only `demand`, the AHYC that drew it, says which; without it, a serial part of 0 means an address.
 */
export function readContent(
  message: Message,
  direction: Direction,
  data: readonly Codeword[],
  demand?: MessageOf<"AHYC">,
): Content | undefined {
  if (message.name === "SAMIS") return readSamis(message, data, demand);
  const form = dataFormAfter(message, direction);
  if (data.length === 0) return undefined;
  switch (form) {
    case "raw":
      return { kind: "short-data", ...readShortData(data) };
    case "caller":
    case "status-sender": {
      const { PFIX2, IDENT2 } = decodeData(form, data[0]);
      return { kind: "address", prefix: PFIX2, ident: IDENT2 };
    }
    case "diverted-address": {
      const { GF, PFIXT, IDENTT } = decodeData(form, data[0]);
      return { kind: "address", prefix: PFIXT, ident: IDENTT, group: GF === 1 };
    }
    case "diverted-telephone":
      return { kind: "telephone", digits: digitsIn(form, data) };
    case "diverted-exchange": {
      const fields = decodeData(form, data[0]);
      if ("DIGITS" in fields) return { kind: "exchange", digits: unpackDigits(fields.DIGITS, SAMIS_DIGITS) };
      return { kind: "extension", exchange: fields.EXCHANGE, number: fields.NUMBER };
    }
    default:
      return undefined;
  }
}

function digitsIn(form: "dialled" | "diverted-telephone", data: readonly Codeword[]): string {
  return data.map((word) => unpackDigits(decodeData(form, word).DIGITS, WORD_DIGITS)).join("");
}

function readSamis(
  samis: MessageOf<"SAMIS">,
  data: readonly Codeword[],
  demand?: MessageOf<"AHYC">,
): Content | undefined {
  const { DESC, PARAMETERS1: first, PARAMETERS2: second } = samis.fields;
  if (DESC === DESC_ADDRESS) {
    if (demand ? demand.fields.IDENT2 === TSCI : second !== 0) {
      return { kind: "serial", maker: first >> 12, model: (first >> 8) & 15, check: first & 255, serial: second };
    }
    return { kind: "address", prefix: first >> 13, ident: first & 8191 };
  }
  const digits = unpackDigits(first, 5) + unpackDigits(second & 0xffff, 4);
  if (DESC === DESC_TELEPHONE) return { kind: "telephone", digits: digits + digitsIn("dialled", data) };
  if (DESC !== DESC_EXCHANGE) return undefined;
  if (second >> 17 === 0) return { kind: "exchange", digits };
  return { kind: "extension", exchange: (first >> 13) & 3, number: first & 8191 };
}

/** A radio's answer to an AHYC: the SAMIS, and any data words. */
export function writeSamis(content: Exclude<Content, { kind: "short-data" }>): Codeword[] {
  const samis = (DESC: number, PARAMETERS1: number, PARAMETERS2: number): Codeword =>
    encodeAddress("SAMIS", { DESC, PARAMETERS1, PARAMETERS2 });
  switch (content.kind) {
    case "address":
      return [samis(DESC_ADDRESS, (content.prefix << 13) | content.ident, 0)];
    case "serial":
      return [samis(DESC_ADDRESS, (content.maker << 12) | (content.model << 8) | content.check, content.serial)];
    case "extension":
      return [samis(DESC_EXCHANGE, (content.exchange << 13) | content.number, 1 << 17)];
    default: {
      const { kind, digits } = content;
      checkDigits(digits, kind === "telephone" ? MOST_DIGITS : SAMIS_DIGITS);
      const data = wordsOfDigits(digits.slice(SAMIS_DIGITS)).map((DIGITS) => encodeData("dialled", { DIGITS }));
      const rest = (data.length << 16) | packDigits(digits.slice(5), 4);
      return [samis(kind === "telephone" ? DESC_TELEPHONE : DESC_EXCHANGE, packDigits(digits, 5), rest), ...data];
    }
  }
}

function wordsOfDigits(digits: string): number[] {
  const fields: number[] = [];
  for (let at = 0; at < digits.length; at += WORD_DIGITS) fields.push(packDigits(digits.slice(at), WORD_DIGITS));
  return fields;
}

/** The ACKT that tells a caller where its call has been diverted to, and any data words. */
export function writeDiversion(caller: RadioAddress, to: Destination): Codeword[] {
  const ackt = (IDENT1: number): Codeword =>
    encodeAddress("ACKT", { PFIX: caller.prefix, IDENT1, IDENT2: caller.ident });
  switch (to.kind) {
    case "address":
      if (to.prefix === caller.prefix) return [ackt(to.ident)];
      return [
        ackt(IPFIXI),
        encodeData("diverted-address", { GF: to.group ? 1 : 0, PFIXT: to.prefix, IDENTT: to.ident }),
      ];
    case "extension":
      return [ackt(PABXI), encodeData("diverted-exchange", { SP: 1, EXCHANGE: to.exchange, NUMBER: to.number })];
    case "exchange":
      return [ackt(PABXI), encodeData("diverted-exchange", { SP: 0, DIGITS: packDigits(to.digits, SAMIS_DIGITS) })];
    case "telephone": {
      const fields = wordsOfDigits(to.digits);
      const data = fields.map((DIGITS, at) =>
        encodeData("diverted-telephone", { FCW: fields.length - 1 - at, DIGITS }),
      );
      return [ackt(PSTNGI), ...data];
    }
  }
}

/** As radios show it: `002/05/032746`. */
export function showSerial({ maker, model, serial }: SerialNumber): string {
  return `${decimal(maker, 3)}/${decimal(model, 2)}/${decimal(serial, 6)}`;
}
