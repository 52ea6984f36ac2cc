/** Symbols 0 to 99 carry two decimal digits each; 100 to 127 are control symbols. */
import { digits } from "../format.js";

export const FIRST_CONTROL_SYMBOL = 100;

/** An even number of digits, as symbols. */
export function toPairs(text: string): number[] {
  const pairs: number[] = [];
  for (let at = 0; at < text.length; at += 2) pairs.push(Number(text.slice(at, at + 2)));
  return pairs;
}

/** The digits, or undefined if a control symbol or a lost one stands among them. */
export function fromPairs(symbols: readonly number[]): string | undefined {
  let text = "";
  for (const symbol of symbols) {
    if (symbol < 0 || symbol >= FIRST_CONTROL_SYMBOL) return undefined;
    text += digits(symbol, 2);
  }
  return text;
}

export function parityOf(symbols: readonly number[]): number {
  return symbols.reduce((parity, symbol) => parity ^ symbol, 0);
}

/** The symbols, followed by their vertical parity. */
export function withParity(symbols: readonly number[]): number[] {
  return [...symbols, parityOf(symbols)];
}
