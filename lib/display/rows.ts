/** A screen as rows of text, and how text is fitted to them. */

export const WIDTH_DOTS = 128;
/** A page is a strip 8 dots high. */
export const PAGES = 8;
export const COLUMNS = 21;
const BIG_COLUMNS = 10;
const RULE = "─";

/** Each takes two pages. A big one is twice as wide too, and a banner is dark on light. */
export type Style = "tall" | "big" | "tall-banner" | "big-banner";

/** A string alone is a plain row. The style is never part of the text, so no text can change it. */
export type Row = string | { readonly text: string; readonly style: Style };

/** Without what is only ornament. */
export function textOfRow(row: Row): string {
  return (typeof row === "string" ? row : row.text).replaceAll(RULE, " ").trimEnd();
}

export function pagesOf(row: Row): number {
  return typeof row === "string" ? 1 : 2;
}

/** Marks where it has cut. */
export function clipped(text: string, columns: number = COLUMNS): string {
  return text.length > columns ? `${text.slice(0, columns - 1)}…` : text;
}

/** One text at each end of a row. The left one gives way. */
export function spread(left: string, right: string): string {
  return right === ""
    ? clipped(left)
    : `${clipped(left, COLUMNS - right.length - 1).padEnd(COLUMNS - right.length)}${right}`;
}

/** Like `spread`, with a rule between the two. */
export function heading(left: string, right = ""): string {
  const end = right === "" ? "" : ` ${right}`;
  const room = COLUMNS - end.length;
  return left.length >= room ? clipped(left, room) + end : `${left} `.padEnd(room, RULE) + end;
}

/** As large as it fits. */
export function large(text: string): Row {
  return { text: clipped(text), style: text.length > BIG_COLUMNS ? "tall" : "big" };
}

export function banner(text: string): Row {
  return { text: clipped(text), style: text.length > BIG_COLUMNS ? "tall-banner" : "big-banner" };
}

/** Breaks at spaces, unless only breaking inside words would keep it within `wantedRows`. Nothing is left out. */
export function wrapped(text: string, wantedRows = 0): string[] {
  const rows = broken(text, true);
  return rows.length > wantedRows && text.length <= wantedRows * COLUMNS ? broken(text, false) : rows;
}

function broken(text: string, atSpaces: boolean): string[] {
  const rows: string[] = [];
  for (let at = 0; at < text.length; ) {
    const space = atSpaces && text.length - at > COLUMNS ? text.lastIndexOf(" ", at + COLUMNS) : -1;
    rows.push(text.slice(at, space > at ? space : at + COLUMNS));
    at = space > at ? space + 1 : at + COLUMNS;
  }
  return rows;
}

/** A whole screen: `top` from the top down, as far as there is room, and `foot` at the bottom. */
export function framed(top: readonly Row[], ...foot: string[]): Row[] {
  const rows: Row[] = [];
  let free = PAGES - foot.length;
  for (let i = 0; i < top.length && pagesOf(top[i]) <= free; i++) {
    rows.push(top[i]);
    free -= pagesOf(top[i]);
  }
  for (; free > 0; free--) rows.push("");
  return rows.concat(foot);
}

/** A bar graph of a share from 0 to 1. */
export function gauge(share: number, columns: number): string {
  return "█".repeat(Math.round(Math.min(1, Math.max(0, share)) * columns)).padEnd(columns, "·");
}
