/** Which typed lines must have their digits hidden. The console's echo and the bench page go by this one rule. */

const DIGIT = /\d/;
const FIRST_WORD = /^ *([a-z]+)[ =?]/i;
/** The commands that take a PIN, and the likely slips. */
const PIN_WORDS = /\b(pin|unlock|stun)\b|^ *(set|help) +\d/i;

/** A line that starts with no command may be a mistyped `unlock`. */
export function mayHoldPin(line: string, isCommand: (name: string) => boolean): boolean {
  return DIGIT.test(line) && (!isCommand(FIRST_WORD.exec(line)?.[1] ?? "") || PIN_WORDS.test(line));
}

export function hideDigits(text: string): string {
  return text.replace(/\d/g, "*");
}
