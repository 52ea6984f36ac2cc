import { isDigit, type Key } from "../../lib/display/keys.js";
import { COLUMNS, clipped, framed, heading, type Row } from "../../lib/display/rows.js";
import type { Screen } from "./screen.js";

export interface Item {
  readonly label: string;
  /** Stands at the right, and is never cut for the label's sake. */
  readonly value?: string;
  choose(): void;
}

/** Items are made as they come into view, so a long list takes no memory. */
export interface Items {
  readonly length: number;
  at(index: number): Item | undefined;
}

const PAGE_ITEMS = 6;
const LABEL_COLUMNS = COLUMNS - 2;
const LONGEST_VALUE = 10;

export function item(label: string, choose: () => void, value?: string): Item {
  return { label, value, choose };
}

function labelOf({ label, value }: Item): string {
  if (value === undefined) return clipped(label, LABEL_COLUMNS);
  const right = clipped(value, Math.max(LONGEST_VALUE, LABEL_COLUMNS - label.length - 1));
  return `${clipped(label, LABEL_COLUMNS - right.length - 1).padEnd(LABEL_COLUMNS - right.length)}${right}`;
}

/** A list, six items to a page. The digit beside an item chooses it, and so do the arrows and `#`. */
export class Menu implements Screen {
  readonly #title: string;
  readonly #items: () => Items;
  #at: number;

  /** `items` is asked each time, since the console may change what is listed. */
  constructor(title: string, items: () => Items, at = 0) {
    this.#title = title;
    this.#items = items;
    this.#at = at;
  }

  rows(): Row[] {
    const items = this.#items();
    const first = this.#firstOf(items);
    const pages = Math.ceil(items.length / PAGE_ITEMS);
    const rows = [heading(this.#title, pages > 1 ? `${first / PAGE_ITEMS + 1}/${pages}` : "")];
    for (let i = first; i < first + PAGE_ITEMS && i < items.length; i++) {
      const entry = items.at(i);
      rows.push(`${i - first + 1}${i === this.#at ? "▶" : " "}${entry ? labelOf(entry) : ""}`);
    }
    if (items.length === 0) return framed([...rows, "", "None yet"], "*:Back");
    return framed(rows, pages > 1 ? "A↑ B↓ C:More  #:OK" : "A↑ B↓  #:OK  *:Back");
  }

  press(key: Key): boolean {
    const items = this.#items();
    const { length } = items;
    if (key === "*" || key === "D" || length === 0) return false;
    const first = this.#firstOf(items);
    if (key === "A") this.#at = (this.#at + length - 1) % length;
    else if (key === "B") this.#at = (this.#at + 1) % length;
    else if (key === "C") this.#at = first + PAGE_ITEMS < length ? first + PAGE_ITEMS : 0;
    else {
      const index = isDigit(key) ? first + Number(key) - 1 : this.#at;
      if (index < first || index >= Math.min(length, first + PAGE_ITEMS)) return true;
      this.#at = index;
      items.at(index)?.choose();
    }
    return true;
  }

  #firstOf({ length }: Items): number {
    this.#at = Math.max(0, Math.min(this.#at, length - 1));
    return this.#at - (this.#at % PAGE_ITEMS);
  }
}
