/**
 * Draws rows of text on a display, a page at a time. It keeps no picture, only the text that each page holds, and
 * sends just the span of characters that differ.
 */
import { frozen } from "../frozen.js";
import { FONT, GLYPH_COLUMNS, glyphAt } from "./font.js";
import { PAGES, type Row, type Style, WIDTH_DOTS } from "./rows.js";

/** Takes some columns of one page, or returns false if it cannot now. */
export interface Surface {
  write(page: number, column: number, bytes: Uint8Array): boolean;
}

/** How one page of a row is drawn. */
interface Look {
  /** Dots across for each of the font's. */
  readonly scale: number;
  /** Which half of a glyph is stretched over the page, as a shift. Undefined draws it whole. */
  readonly half?: 0 | 8;
  readonly background: number;
}

function halves(scale: number, background: number): Look[] {
  return [
    { scale, half: 0, background },
    { scale, half: 8, background },
  ];
}

const LOOKS: Readonly<Record<Style | "plain", readonly Look[]>> = frozen({
  plain: [{ scale: 1, background: 0 }],
  tall: halves(1, 0),
  big: halves(2, 0),
  "tall-banner": halves(1, 0xff),
  "big-banner": halves(2, 0xff),
});

/** Each column of 8 dots at twice the height, and one dot lower, clear of the row above. */
const STRETCHED: Uint16Array = Uint16Array.from({ length: 256 }, (_, dots) => {
  let tall = 0;
  for (let y = 0; y < 8; y++) tall |= ((dots >> y) & 1) * (6 << (2 * y));
  return tall;
});
const CELL_DOTS = GLYPH_COLUMNS + 1;
const MARGIN_DOTS = 1;

export class Painter {
  readonly #surface: Surface;
  readonly #strip = new Uint8Array(WIDTH_DOTS);
  readonly #wantedTexts: string[] = new Array(PAGES).fill("");
  readonly #wantedLooks: Look[] = new Array(PAGES).fill(LOOKS.plain[0]);
  readonly #shownTexts: string[] = new Array(PAGES).fill("");
  /** Undefined where the display's dots are not known. */
  readonly #shownLooks: (Look | undefined)[] = new Array(PAGES).fill(undefined);
  /** Pages are taken in a ring, so that one which keeps changing cannot starve the rest. */
  #page = 0;
  /** Whether the display holds all that it should. */
  done = false;

  constructor(surface: Surface) {
    this.#surface = surface;
  }

  /** `rows` fill the screen. */
  show(rows: readonly Row[]): void {
    for (let i = 0, page = 0; i < rows.length; i++) {
      const row = rows[i];
      const plain = typeof row === "string";
      const looks = plain ? LOOKS.plain : LOOKS[row.style];
      for (let part = 0; part < looks.length && page < PAGES; part++, page++) {
        this.#wantedTexts[page] = plain ? row : row.text;
        this.#wantedLooks[page] = looks[part];
      }
    }
    this.done = false;
  }

  /** The display is a new one, or has lost its picture. */
  forget(): void {
    this.#shownLooks.fill(undefined);
    this.done = false;
  }

  /** Sends the changes of one page. */
  step(): void {
    for (let tried = 0; tried < PAGES; tried++) {
      const page = (this.#page + tried) % PAGES;
      const text = this.#wantedTexts[page];
      const look = this.#wantedLooks[page];
      if (text === this.#shownTexts[page] && look === this.#shownLooks[page]) continue;
      if (!this.#send(page, text, look)) return;
      this.#shownTexts[page] = text;
      this.#shownLooks[page] = look;
      this.#page = page + 1;
      return;
    }
    this.#page = 0;
    this.done = true;
  }

  #send(page: number, text: string, look: Look): boolean {
    const cellDots = CELL_DOTS * look.scale;
    const whole = look !== this.#shownLooks[page];
    const shown = this.#shownTexts[page];
    let first = 0;
    let end = Math.min(Math.floor(WIDTH_DOTS / cellDots), Math.max(text.length, shown.length));
    if (!whole) {
      while (first < end && (text[first] ?? " ") === (shown[first] ?? " ")) first++;
      while (first < end && (text[end - 1] ?? " ") === (shown[end - 1] ?? " ")) end--;
      if (first === end) return true;
    }
    this.#strip.fill(look.background);
    for (let cell = first; cell < end && cell < text.length; cell++) {
      if (text[cell] !== " ") this.#draw(glyphAt(text[cell]), MARGIN_DOTS + cell * cellDots, look);
    }
    if (whole) return this.#surface.write(page, 0, this.#strip);
    const column = MARGIN_DOTS + first * cellDots;
    return this.#surface.write(page, column, this.#strip.subarray(column, MARGIN_DOTS + end * cellDots));
  }

  #draw(glyph: number, column: number, { scale, half, background }: Look): void {
    const strip = this.#strip;
    for (let at = glyph, x = column; at < glyph + GLYPH_COLUMNS; at++) {
      const dots = half === undefined ? FONT[at] : (STRETCHED[FONT[at]] >> half) ^ background;
      strip[x++] = dots;
      if (scale === 2) strip[x++] = dots;
    }
  }
}
