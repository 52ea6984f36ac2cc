/** Turns a stretch of a trace into pixels, the newest at the top. */
import { BINS, DB_A_STEP } from "./spectrum.js";
import { keepStronger, type Trace } from "./trace.js";

/** The colours run from the noise to the strongest signal in view, over no less and no more than this. */
const NARROWEST_STEPS = 24 / DB_A_STEP;
const WIDEST_STEPS = 45 / DB_A_STEP;
/** This share of the picture is taken to be noise. */
const NOISE_SHARE = 0.35;

const COLOUR_STOPS = [
  [8, 12, 17],
  [16, 42, 68],
  [22, 96, 124],
  [62, 176, 166],
  [244, 240, 190],
];

function colourAt(share: number): number[] {
  const place = Math.max(0, Math.min(0.9999, share)) * (COLOUR_STOPS.length - 1);
  const [from, to] = COLOUR_STOPS.slice(Math.floor(place));
  return [...from.map((part, i) => part + (to[i] - part) * (place % 1)), 255];
}

/** A pixel for each value of a row's bytes. */
function paletteFor(steps: Uint8Array): Uint32Array {
  const counts = new Uint32Array(256);
  for (let i = 0; i < steps.length; i++) counts[steps[i]]++;
  const noisePixels = (steps.length - counts[0]) * NOISE_SHARE;
  let noise = 1;
  for (let seen = counts[1]; seen < noisePixels; ) seen += counts[++noise];
  const strongest = counts.reduce((last, count, step) => (count > 0 ? step : last), 0);
  const top = Math.max(strongest, noise + NARROWEST_STEPS);
  const bottom = Math.max(noise, top - WIDEST_STEPS);
  const colours = Array.from(counts, (_, step) => colourAt((step - bottom) / (top - bottom)));
  return new Uint32Array(Uint8Array.from(colours.flat()).buffer);
}

interface Picture {
  readonly image: ImageData;
  readonly topSeconds: number;
  readonly bottomSeconds: number;
}

/** Rows are joined on a fixed grid, so that a moving picture does not shimmer. */
export function pictureOf(trace: Trace, fromSeconds: number, toSeconds: number, mostLines: number): Picture {
  const rowsALine = Math.ceil((toSeconds - fromSeconds) / trace.rowSeconds / mostLines - 1e-6);
  const lineSeconds = rowsALine * trace.rowSeconds;
  const top = Math.ceil(toSeconds / lineSeconds);
  const lines = top - Math.floor(fromSeconds / lineSeconds);
  const steps = new Uint8Array(lines * BINS);
  for (let line = 0; line < lines; line++) {
    const joined = steps.subarray(line * BINS, (line + 1) * BINS);
    for (let i = 1; i <= rowsALine; i++) {
      const row = trace.row((top - line) * rowsALine - i);
      if (row) keepStronger(joined, row);
    }
  }
  const image = new ImageData(BINS, lines);
  const pixels = new Uint32Array(image.data.buffer);
  const palette = paletteFor(steps);
  for (let i = 0; i < steps.length; i++) pixels[i] = palette[steps[i]];
  return { image, topSeconds: top * lineSeconds, bottomSeconds: (top - lines) * lineSeconds };
}
