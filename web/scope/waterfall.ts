/** Draws the waterfall: frequency across, time upward, with scales, the mode's tones and the calls. */
import { minutesAndSeconds } from "../log/time.js";
import type { Mark } from "./marks.js";
import { pictureOf } from "./picture.js";
import { BIN_HZ, BINS } from "./spectrum.js";
import type { Trace } from "./trace.js";

const COLOURS = { ground: "#080c11", scale: "#8b9bab", rule: "#8b9bab30", mark: "#e8b45a", call: "#e6edf3" };
const FONT = "11px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const MARGIN = { left: 46, top: 18, bottom: 18 };
const TAG = { height: 15, padding: 4, gap: 3, longestText: 30 };
/** Tags would cover tones below this, and so go to the right of them. */
const LOW_TONES_HZ = 1300;
const TIME_STEPS_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600];

export interface Tag {
  readonly seconds: number;
  readonly text: string;
  readonly selected: boolean;
}

interface Scene {
  readonly trace: Trace;
  readonly fromSeconds: number;
  readonly toSeconds: number;
  readonly marks: readonly Mark[];
  readonly tags: readonly Tag[];
  /** Shown across an empty picture. */
  readonly hint: string | undefined;
}

export class Waterfall {
  readonly #canvas: HTMLCanvasElement;
  readonly #pen: CanvasRenderingContext2D;
  readonly #stamp = document.createElement("canvas");
  #width = 0;
  #bottom = 0;

  constructor(canvas: HTMLCanvasElement) {
    const pen = canvas.getContext("2d");
    if (!pen) throw new Error("the browser cannot draw on a canvas");
    this.#canvas = canvas;
    this.#pen = pen;
  }

  draw(scene: Scene): void {
    const { clientWidth, clientHeight } = this.#canvas;
    const pen = this.#pen;
    this.#width = clientWidth;
    this.#bottom = clientHeight - MARGIN.bottom;
    if (this.#bottom <= MARGIN.top) return;
    this.#canvas.width = Math.round(clientWidth * devicePixelRatio);
    this.#canvas.height = Math.round(clientHeight * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = FONT;
    pen.textBaseline = "middle";
    this.#fill(COLOURS.ground, 0, 0, clientWidth, clientHeight);
    this.#drawPicture(scene);
    this.#drawScales(scene);
    this.#drawMarks(scene.marks);
    this.#drawTags(scene);
    if (scene.hint) {
      const middle = (MARGIN.left + clientWidth) / 2;
      const width = pen.measureText(scene.hint).width + 4 * TAG.padding;
      this.#fill(COLOURS.ground, middle - width / 2, clientHeight / 2 - TAG.height, width, 2 * TAG.height);
      this.#write(scene.hint, COLOURS.scale, middle, clientHeight / 2, "center");
    }
  }

  #x(hz: number): number {
    return MARGIN.left + ((hz / BIN_HZ + 0.5) / BINS) * (this.#width - MARGIN.left);
  }

  #y(seconds: number, { fromSeconds, toSeconds }: Scene): number {
    return MARGIN.top + ((toSeconds - seconds) / (toSeconds - fromSeconds)) * (this.#bottom - MARGIN.top);
  }

  #fill(colour: string, x: number, y: number, width: number, height: number): void {
    this.#pen.fillStyle = colour;
    this.#pen.fillRect(Math.round(x), Math.round(y), Math.round(width), Math.round(height));
  }

  #write(text: string, colour: string, x: number, y: number, align: CanvasTextAlign): void {
    this.#pen.fillStyle = colour;
    this.#pen.textAlign = align;
    this.#pen.fillText(text, x, y);
  }

  #drawPicture(scene: Scene): void {
    const pen = this.#pen;
    const height = this.#bottom - MARGIN.top;
    const picture = pictureOf(scene.trace, scene.fromSeconds, scene.toSeconds, 2 * height);
    const top = this.#y(picture.topSeconds, scene);
    this.#stamp.width = picture.image.width;
    this.#stamp.height = picture.image.height;
    this.#stamp.getContext("2d")?.putImageData(picture.image, 0, 0);
    pen.save();
    pen.rect(MARGIN.left, MARGIN.top, this.#width, height);
    pen.clip();
    pen.drawImage(
      this.#stamp,
      MARGIN.left,
      top,
      this.#width - MARGIN.left,
      this.#y(picture.bottomSeconds, scene) - top,
    );
    pen.restore();
  }

  #drawScales(scene: Scene): void {
    const { trace, fromSeconds, toSeconds } = scene;
    const scaleY = this.#bottom + MARGIN.bottom / 2 + 1;
    for (let hz = 500; hz < BINS * BIN_HZ; hz += 500) {
      this.#fill(COLOURS.rule, this.#x(hz), MARGIN.top, 1, this.#bottom - MARGIN.top + 3);
      this.#write(String(hz), COLOURS.scale, this.#x(hz), scaleY, "center");
    }
    this.#write("Hz", COLOURS.scale, MARGIN.left - 6, scaleY, "right");
    // A recording is timed from its start, and live audio back from now.
    const live = trace.fileName === undefined;
    const origin = live ? trace.endSeconds : 0;
    const step = TIME_STEPS_SECONDS.find((seconds) => seconds * 6 >= toSeconds - fromSeconds) ?? 3600;
    for (let at = Math.ceil((fromSeconds - origin) / step) * step; at <= toSeconds - origin + 1e-6; at += step) {
      const y = this.#y(at + origin, scene);
      const text = live && at === 0 ? "now" : `${live ? "−" : ""}${minutesAndSeconds(Math.abs(at), 0)}`;
      this.#fill(COLOURS.scale, MARGIN.left - 3, y, 3, 1);
      this.#write(text, COLOURS.scale, MARGIN.left - 6, Math.min(y, this.#bottom - 4), "right");
    }
  }

  /** A label moves aside from the one before it, and is left out if that would take it too far from its tone. */
  #drawMarks(marks: readonly Mark[]): void {
    let freeX = 0;
    for (const [index, { hz, label }] of [...marks].sort((a, b) => a.hz - b.hz).entries()) {
      const x = this.#x(hz);
      const width = this.#pen.measureText(label).width;
      const leansLeft = index === 0 && marks.length === 2;
      const left = Math.max(
        freeX,
        x - (leansLeft ? width - TAG.padding : marks.length === 2 ? TAG.padding : width / 2),
      );
      this.#fill(`${COLOURS.mark}38`, x, MARGIN.top, 1, this.#bottom - MARGIN.top);
      this.#fill(COLOURS.mark, x, MARGIN.top - 3, 1, 6);
      if (left > x + TAG.padding) continue;
      this.#write(label, COLOURS.mark, left, MARGIN.top / 2 - 1, "left");
      freeX = left + width + TAG.gap;
    }
  }

  /** Each call gets a rule where it ended, and a tag in the first place from the left that is free. */
  #drawTags(scene: Scene): void {
    const placed: { readonly left: number; readonly right: number; readonly top: number }[] = [];
    const highestHz = Math.max(...scene.marks.map(({ hz }) => hz));
    const firstX = scene.marks.length > 0 && highestHz < LOW_TONES_HZ ? this.#x(LOW_TONES_HZ) : MARGIN.left;
    for (const tag of scene.tags
      .filter(({ text }) => text !== "")
      .sort((a, b) => Number(b.selected) - Number(a.selected))) {
      const text = tag.text.length > TAG.longestText ? `${tag.text.slice(0, TAG.longestText - 1)}…` : tag.text;
      const y = Math.max(MARGIN.top, this.#y(tag.seconds, scene));
      const top = Math.min(y, this.#bottom - TAG.height);
      const width = this.#pen.measureText(text).width + 2 * TAG.padding;
      const inTheWay = placed.filter((other) => Math.abs(other.top - top) < TAG.height);
      const left = Math.max(firstX, ...inTheWay.map(({ right }) => right)) + TAG.gap;
      if (left + width > this.#width && inTheWay.length > 0) continue;
      placed.push({ left, right: left + width, top });
      this.#fill(`${COLOURS.call}${tag.selected ? "b0" : "38"}`, MARGIN.left, y, this.#width, 1);
      this.#fill(tag.selected ? COLOURS.call : "#1d2935e6", left, top, width, TAG.height);
      this.#write(text, tag.selected ? COLOURS.ground : COLOURS.call, left + TAG.padding, top + 8, "left");
    }
  }
}
