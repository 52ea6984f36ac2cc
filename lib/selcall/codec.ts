/** Between a call and its list of symbols, from FORMAT to END. */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { isAddress } from "./address.js";
import type { Addresses, Call, CodecOptions, Content } from "./call.js";
import { FIRST_CONTROL_SYMBOL, fromPairs, toPairs } from "./digit-pairs.js";
import { END, END_ACKNOWLEDGEMENT, FORMAT_CALL, LAYOUTS } from "./layouts.js";
import { offeredPin, writeStun } from "./stun-fields.js";
import { LOST_SYMBOL } from "./symbol.js";

const ROUTINE = 100;

/** Our own choice, from the symbols that no known call uses. */
export const DEFAULT_STUN_SYMBOL = 114;

/** The UN note's diagrams are reported to show this FORMAT for 6-digit calls, though its example has 120. */
const FORMAT_SIX_DIGIT = 126;

/** Maritime DSC's other endings, which some senders borrow, and that of a call that was cut off. */
const OTHER_ENDS: readonly number[] = frozen([END_ACKNOWLEDGEMENT, 127, LOST_SYMBOL]);

/** The length, and the pairs of the shortest PIN. */
const SHORTEST_STUN_FIELDS = 5;

export function encodeCall(call: Call, options: CodecOptions = {}): number[] {
  if (!isAddress(call.to) || !isAddress(call.from)) throw new InputError("Invalid address", "it has 4 or 6 digits");
  const category = call.category ?? ROUTINE;
  if (!Number.isInteger(category) || category < FIRST_CONTROL_SYMBOL || category > 127) {
    throw new InputError("A category is from 100 to 127");
  }
  const header = [FORMAT_CALL, ...toPairs(call.to), category, ...toPairs(call.from)];
  const end = call.acknowledgement && END_ACKNOWLEDGEMENT;
  if (call.kind === "stun") {
    return [...header, options.stunSymbol ?? DEFAULT_STUN_SYMBOL, ...writeStun(call, call.pin ?? ""), end ?? END];
  }
  for (const layout of LAYOUTS) {
    header[0] = layout.format;
    const fields = layout.write(call, header);
    if (fields) return header.concat(layout.lead, fields, end ?? layout.end ?? END);
  }
  throw new InputError(`A call of kind ${call.kind} has no layout`);
}

/** The addresses and category, and how many symbols they and FORMAT take. */
export function readHeader(symbols: readonly number[]): (Addresses & { category: number; length: number }) | undefined {
  const categoryAt = symbols[3] >= FIRST_CONTROL_SYMBOL ? 3 : 4;
  const category = symbols[categoryAt];
  // FROM is as long as TO in every capture. Otherwise it ends at the next control symbol.
  const fromRun = symbols.slice(categoryAt + 1, categoryAt + 5).findIndex((symbol) => symbol >= FIRST_CONTROL_SYMBOL);
  const length = categoryAt + 1 + (fromRun < 0 ? categoryAt - 1 : fromRun);
  const to = fromPairs(symbols.slice(1, categoryAt)) ?? "";
  const from = fromPairs(symbols.slice(categoryAt + 1, length)) ?? "";
  const framed = category >= FIRST_CONTROL_SYMBOL && isAddress(to) && isAddress(from) && length < symbols.length;
  return framed ? { to, from, category, length } : undefined;
}

/** A call's FORMAT, as the layouts know it. */
export function formatOf(symbols: readonly number[]): number {
  return symbols[0] === FORMAT_SIX_DIGIT ? FORMAT_CALL : symbols[0];
}

function readContent(header: readonly number[], symbols: readonly number[]): Content | undefined {
  const end = symbols[symbols.length - 1];
  const format = formatOf(header);
  for (const layout of LAYOUTS) {
    if (layout.format !== format || (end !== END && end !== layout.end && !OTHER_ENDS.includes(end))) continue;
    const fieldsAt = header.length + layout.lead.length;
    if (fieldsAt >= symbols.length || !layout.lead.every((symbol, at) => symbols[header.length + at] === symbol))
      continue;
    const content = layout.read(symbols.slice(fieldsAt, -1), header);
    if (content) return content;
  }
  return undefined;
}

/** Undefined if the symbols do not even hold two addresses. */
export function decodeCall(symbols: readonly number[], options: CodecOptions = {}): Call | undefined {
  const header = readHeader(symbols);
  if (!header) return undefined;
  const { to, from, category, length } = header;
  const end = symbols[symbols.length - 1];
  const envelope =
    end === END_ACKNOWLEDGEMENT ? { to, from, category, acknowledgement: true as const } : { to, from, category };
  const known = readContent(symbols.slice(0, length), symbols);
  if (known) return { ...envelope, ...known };
  // Neither a damaged stun call nor another fleet's may pass as unknown, since its symbols would show its PIN.
  const fields = symbols.slice(length + 1, -1);
  const ours = symbols[length] === (options.stunSymbol ?? DEFAULT_STUN_SYMBOL) && fields.length >= SHORTEST_STUN_FIELDS;
  const stun = ours || (fields.length <= 10 && offeredPin(header, fields.slice(0, 9)) !== undefined);
  return { ...envelope, kind: stun ? "stun" : "unknown" };
}

/** For the called station alone: the PIN in a stun call, if the call is whole and has this fleet's command symbol. */
export function pinOfStunCall(symbols: readonly number[], stunSymbol: number): string | undefined {
  const header = readHeader(symbols);
  if (!header || symbols[header.length] !== stunSymbol || symbols.at(-1) === END_ACKNOWLEDGEMENT) return undefined;
  return offeredPin(header, symbols.slice(header.length + 1, -1));
}
