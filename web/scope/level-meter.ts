import type { InputLevel } from "../../firmware/input-meter.js";
import { element, setText } from "../dom.js";

const LOWEST_DB = -70;

function share(db: number): string {
  return `${Math.max(0, Math.min(100, 100 * (1 - db / LOWEST_DB)))}%`;
}

/** A bar for the mean level, and a line for the peak. */
export class LevelMeter {
  readonly #root: HTMLElement;
  readonly #bar = element("div", {
    role: "meter",
    "aria-label": "Input level",
    "aria-valuemin": -99,
    "aria-valuemax": 3,
  });
  readonly #reading = element("span");

  constructor(root: HTMLElement) {
    this.#root = root;
    root.append(element("span", { class: "legend" }, "Level"), this.#bar, this.#reading);
    this.show({ rmsDb: -99, peakDb: -99, clipping: false });
  }

  show({ rmsDb, peakDb, clipping }: InputLevel): void {
    this.#bar.style.setProperty("--mean", share(rmsDb));
    this.#bar.style.setProperty("--peak", share(peakDb));
    this.#bar.setAttribute("aria-valuenow", String(rmsDb));
    this.#root.classList.toggle("clipping", clipping);
    setText(this.#reading, clipping ? "CLIPPING" : `${rmsDb} dBFS`);
  }
}
