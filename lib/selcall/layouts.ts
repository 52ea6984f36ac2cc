/**
 * Every call's layout, for the encoder and the decoder alike. A call is FORMAT, TO, CATEGORY, FROM, its layout's `lead`
 * symbols, the fields that `write` gives, and END.
 */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import type { Content } from "./call.js";
import { fromPairs, parityOf, toPairs, withParity } from "./digit-pairs.js";
import { pageCheck } from "./page-check.js";
import { readOpenPosition, readShortPosition, writeOpenPosition, writeShortPosition } from "./position-fields.js";
import { readDiagnostics, writeDiagnostics } from "./status-fields.js";
import { LOST_SYMBOL } from "./symbol.js";
import { CODAN_TEXT, OPEN_TEXT, readPage, readText, writeText } from "./text-fields.js";

export const FORMAT_CALL = 120;
export const END = 117;
export const END_ACKNOWLEDGEMENT = 122;
export const FORMAT_CODAN = 123;
const FORMAT_BEACON = 125;
export const LEAD_CODAN_PAGE = 102;
export const LEAD_OPEN_PAGE = 116;
export const LEAD_POSITION = 121;
export const LEAD_EMERGENCY = 122;
/** The emergency call without a position has this for its content, and for its END too. */
export const LEAD_BARE_EMERGENCY = 119;
const FOUR_DIGIT_HEADER = 6;
const TELEPHONE_DIGITS = 16;

export interface Layout {
  readonly format: number;
  readonly lead: readonly number[];
  /** In place of END. */
  readonly end?: number;
  /** The fields, or undefined if this layout is not for that content. `header` runs from FORMAT to FROM. */
  write(content: Content, header: readonly number[]): number[] | undefined;
  /** The content, or undefined if the fields do not fit. */
  read(fields: readonly number[], header: readonly number[]): Content | undefined;
}

/** The layout of a call that has no fields. */
class Bare implements Layout {
  constructor(
    readonly content: Content,
    readonly format: number,
    readonly lead: readonly number[],
    readonly end?: number,
  ) {}

  write(content: Content): number[] | undefined {
    const own = this.content;
    return content.kind === own.kind && (!("dialect" in own) || own.dialect === (content as typeof own).dialect)
      ? []
      : undefined;
  }

  read(fields: readonly number[]): Content | undefined {
    return fields.length === 0 ? this.content : undefined;
  }
}

/** The first layout that takes a call is used, so those with fields come before the bare ones of their kind. */
export const LAYOUTS: readonly Layout[] = frozen<Layout[]>([
  new Bare({ kind: "selcall" }, FORMAT_CALL, []),
  new Bare({ kind: "beacon", dialect: "open" }, FORMAT_BEACON, []),
  new Bare({ kind: "beacon", dialect: "codan" }, FORMAT_CODAN, []),
  new Bare({ kind: "hangup" }, FORMAT_CALL, [104, 105]),
  new Bare({ kind: "gps-request" }, FORMAT_CALL, [125, 125]),
  {
    format: FORMAT_CALL,
    lead: [102],
    write(content) {
      if (content.kind !== "telcall") return undefined;
      const { number } = content;
      if (!/^\d+$/.test(number)) throw new InputError("Invalid telephone number: it holds digits only");
      if (number.length > TELEPHONE_DIGITS)
        throw new InputError("Data too long", "a telephone number has 16 digits at most");
      return withParity([number.length, ...toPairs(number.padEnd(TELEPHONE_DIGITS, "0"))]);
    },
    read(fields) {
      const count = fields[0];
      if (fields.length !== 10 || count < 1 || count > TELEPHONE_DIGITS) return undefined;
      const number = fromPairs(fields.slice(1, 1 + Math.ceil(count / 2)))?.slice(0, count);
      return number === undefined ? undefined : { kind: "telcall", number, checkFailed: parityOf(fields) !== 0 };
    },
  },
  {
    format: FORMAT_CALL,
    lead: [LEAD_OPEN_PAGE],
    write: (content) =>
      content.kind === "page" && content.dialect === "open" ? writeText(OPEN_TEXT, content.text) : undefined,
    read: (fields) => (fields.length ? { kind: "page", dialect: "open", ...readPage(OPEN_TEXT, fields) } : undefined),
  },
  {
    format: FORMAT_CODAN,
    lead: [LEAD_CODAN_PAGE, 100],
    write(content, header) {
      if (content.kind !== "page") return undefined;
      if (header.length !== FOUR_DIGIT_HEADER) {
        throw new InputError("Invalid call type for network", "a Codan page is known only for 4-digit addresses");
      }
      return writeText(CODAN_TEXT, content.text).concat(END, pageCheck(header));
    },
    read(fields, header) {
      if (fields.at(-3) !== END) return undefined;
      const check = fields.slice(-2);
      const checkFailed =
        header.length === FOUR_DIGIT_HEADER &&
        pageCheck(header).some((pair, at) => check[at] !== pair && check[at] !== LOST_SYMBOL);
      return { kind: "page", dialect: "codan", ...readPage(CODAN_TEXT, fields, fields.length - 3), checkFailed };
    },
  },
  {
    format: FORMAT_CALL,
    lead: [LEAD_POSITION],
    write: (content) =>
      content.kind === "gps" && content.dialect === "open" ? writeOpenPosition(content.report) : undefined,
    read(fields) {
      const report = readOpenPosition(fields);
      return report && { kind: "gps", dialect: "open", report };
    },
  },
  {
    format: FORMAT_CODAN,
    lead: [LEAD_POSITION, 110],
    write: (content) =>
      content.kind === "gps" && content.dialect === "codan"
        ? writeShortPosition(content.report, content.time)
        : undefined,
    read(fields) {
      const short = readShortPosition(fields);
      return short && { kind: "gps", dialect: "codan", report: { position: short.position }, time: short.time };
    },
  },
  {
    format: FORMAT_CALL,
    lead: [LEAD_EMERGENCY],
    write: (content) =>
      content.kind === "emergency" && content.report ? writeOpenPosition(content.report) : undefined,
    read(fields) {
      const report = readOpenPosition(fields);
      return report && { kind: "emergency", report };
    },
  },
  new Bare({ kind: "emergency" }, FORMAT_CALL, [LEAD_BARE_EMERGENCY], LEAD_BARE_EMERGENCY),

  // No maker publishes the layouts below, the bare status request apart. They work from selbox to selbox only.
  new Bare({ kind: "page-ack", dialect: "open" }, FORMAT_CALL, [LEAD_OPEN_PAGE]),
  new Bare({ kind: "page-ack", dialect: "codan" }, FORMAT_CODAN, [LEAD_CODAN_PAGE, 101]),
  {
    format: FORMAT_CALL,
    lead: [103, 103],
    write(content) {
      if (content.kind !== "status-request") return undefined;
      return content.text === undefined ? [] : writeText(CODAN_TEXT, content.text);
    },
    read: (fields) => ({ kind: "status-request", text: readText(CODAN_TEXT, fields) || undefined }),
  },
  {
    format: FORMAT_CALL,
    lead: [103, 104],
    write: (content) =>
      content.kind === "status" && content.diagnostics ? writeDiagnostics(content.diagnostics) : undefined,
    read(fields) {
      const diagnostics = readDiagnostics(fields);
      return diagnostics && { kind: "status", diagnostics };
    },
  },
  {
    format: FORMAT_CALL,
    lead: [103, 105],
    write(content) {
      if (content.kind !== "status") return undefined;
      return content.text === undefined ? [] : writeText(CODAN_TEXT, content.text);
    },
    read: (fields) => ({ kind: "status", text: readText(CODAN_TEXT, fields) || undefined }),
  },
]);
