/** Boxes with a display and a keypad, worked as a person would. */
import { expect } from "vitest";
import { FONT, GLYPH_COLUMNS, glyphAt } from "../../lib/display/font.js";
import { Air } from "../../sim/air.js";
import type { VirtualBoxOptions } from "../../sim/virtual-box.js";
import { Station } from "../support/station.js";

type Settings = Record<string, string>;

export class Operator extends Station {
  air = new Air([this]);

  constructor(settings: Settings = {}, options: VirtualBoxOptions = {}) {
    super({ "hf.preamble": "1", ...settings }, { frontPanel: true, ...options });
  }

  /** The rows, with ` | ` between them and runs of spaces made one. */
  get screen(): string {
    const lines = this.box.front?.lines() ?? [];
    // Whatever a test looks at must fit the display.
    for (const line of lines) expect(line.length, line).toBeLessThanOrEqual(21);
    return lines.join(" | ").replace(/ +/g, " ");
  }

  /** Presses keys in turn, and gives the screen. */
  keys(keys: string): string {
    this.hal.keypad?.type(keys);
    this.air.runUntil(() => !this.hal.keypad?.busy);
    return this.screen;
  }

  until(text: string, limitSeconds = 60): string {
    for (let s = 0; s < limitSeconds && !this.screen.includes(text); s += 0.2) this.air.run(0.2);
    expect(this.screen).toContain(text);
    return this.screen;
  }

  /** Whether the display's dots spell a text in plain letters, from the left edge. */
  draws(text: string): boolean {
    const wanted = [...text].flatMap((c) => [0, ...FONT.subarray(glyphAt(c), glyphAt(c) + GLYPH_COLUMNS)]);
    return [0, 1, 2, 3, 4, 5, 6, 7].some((page) =>
      wanted.every((dots, x) => this.hal.display?.dots[page * 128 + x] === dots),
    );
  }
}

export function together(...operators: Operator[]): Air {
  const air = new Air(operators);
  for (const operator of operators) operator.air = air;
  return air;
}

/** `base` is 1234 in Perth and knows the name of `truck`, which is 5678 and 16.9 km away. */
export function convoy(baseSettings: Settings = {}, truckSettings: Settings = {}) {
  const base = new Operator({ id: "1234", "gps.fixed": "-31.9523,115.8614", ...baseSettings });
  const truck = new Operator({ id: "5678", "gps.fixed": "-32.09523,115.8006", ...truckSettings });
  base.box.execute(["contact", "add", "TRUCK", "5678"]);
  return { base, truck, air: together(base, truck) };
}
