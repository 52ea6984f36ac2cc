/** Which typed lines must have their digits hidden. The console's echo and the bench page go by this one rule. */

/** A line that starts with no command may be a mistyped `unlock`. */
export function mayHoldPin(line: string, isCommand: (name: string) => boolean): boolean {
  if (!/\d/.test(line)) return false;
  if (!isCommand(/^ *([a-z]+)[ =?]/i.exec(line)?.[1] ?? "")) return true;
  // The commands that take a PIN, and the likely slips.
  return /\b(pin|unlock|stun)\b|^ *(set|help) +\d/i.test(line);
}

export function hideDigits(text: string): string {
  return text.replace(/\d/g, "*");
}
