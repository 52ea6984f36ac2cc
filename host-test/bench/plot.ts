/** Draws the curves as SVG, one panel for each group of scenarios. */
import type { Curve } from "./report.js";

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#888888"];
/** A curve goes in the last panel that fits its name. A panel has room for as many scenarios as there are colours. */
const PANELS: readonly (readonly [title: string, names: RegExp])[] = [
  ["HF selcall in white noise", /^hf-/],
  ["HF selcall on real channels", /^hf-.*(path|crashes|carrier)/],
  ["HF selcall off tune, and scanning", /^hf-(shift|far-off-tune|any-centre|scan)/],
  ["HF selcall with slips, dropouts and echo", /^hf-.*(slip|dropout|room)/],
  ["Tone selcall", /^tone-/],
  ["Short tones, status tones and sirens", /^tone-.*(ms|-6|status|caller|siren)$/],
  ["DTMF", /^dtmf/],
  ["MPT 1327 words", /^mpt-/],
  ["SITOR calls", /^sitor-/],
  ["SITOR mode B characters", /^sitor-text/],
];
const [WIDTH, HEIGHT, LEFT, TOP, PLOT_WIDTH, PLOT_HEIGHT] = [470, 340, 50, 34, 400, 180];

function text(x: number, y: number, words: string, attributes = ""): string {
  return `<text x="${x.toFixed(0)}" y="${y.toFixed(0)}"${attributes}>${words}</text>`;
}

function line(points: readonly (readonly number[])[], colour: string, attributes = ""): string {
  const path = points.map((point) => point.map((value) => value.toFixed(1)).join(",")).join(" ");
  return `<polyline points="${path}" fill="none" stroke="${colour}"${attributes}/>`;
}

function panel(title: string, curves: readonly Curve[]): string[] {
  const snrs = curves.flatMap(({ points }) => points.map(({ snrDb }) => snrDb));
  const [low, high] = [Math.floor(Math.min(...snrs)), Math.ceil(Math.max(...snrs))];
  const x = (snrDb: number): number => LEFT + ((snrDb - low) / (high - low)) * PLOT_WIDTH;
  const y = (share: number): number => TOP + (1 - share) * PLOT_HEIGHT;
  const parts = [text(LEFT, 22, title, ' font-weight="bold" font-size="13"')];
  for (const share of [0, 0.25, 0.5, 0.75, 0.9, 1]) {
    parts.push(
      line(
        [
          [x(low), y(share)],
          [x(high), y(share)],
        ],
        share === 0.9 ? "#777" : "#e4e4e4",
      ),
    );
    parts.push(text(LEFT - 6, y(share) + 4, `${100 * share} %`, ' text-anchor="end"'));
  }
  const step = Math.ceil((high - low) / 12);
  for (let snrDb = Math.ceil(low / step) * step; snrDb <= high; snrDb += step) {
    parts.push(
      line(
        [
          [x(snrDb), y(0)],
          [x(snrDb), y(1)],
        ],
        "#e4e4e4",
      ),
      text(x(snrDb), y(0) + 15, String(snrDb), ' text-anchor="middle"'),
    );
  }
  parts.push(text(x(high), y(0) + 29, "SNR in 3000 Hz, dB", ' text-anchor="end"'));
  const names = [...new Set(curves.map(({ scenario }) => scenario.name))];
  if (names.length > COLOURS.length) throw new Error(`the panel "${title}" has more scenarios than colours: split it`);
  curves.forEach(({ scenario, peer, points }, index) => {
    const colour = COLOURS[names.indexOf(scenario.name)];
    const style = ` stroke-width="1.8"${peer ? ' stroke-dasharray="5 3"' : ""}`;
    const [keyX, keyY] = [LEFT + (index % 2) * 205, y(0) + 44 + Math.floor(index / 2) * 14];
    parts.push(
      line(
        points.map(({ snrDb, right, sent }) => [x(snrDb), y(right / sent)]),
        colour,
        style,
      ),
    );
    parts.push(
      line(
        [
          [keyX, keyY - 4],
          [keyX + 18, keyY - 4],
        ],
        colour,
        style,
      ),
    );
    parts.push(text(keyX + 23, keyY, peer ? `${scenario.name}, ${scenario.peer?.name}` : scenario.name));
  });
  return parts;
}

export function plot(curves: readonly Curve[]): string {
  const placeOf = ({ scenario }: Curve): number =>
    PANELS.map(([, names]) => names.test(scenario.name)).lastIndexOf(true);
  const panels = PANELS.map(([title], place) => [title, curves.filter((curve) => placeOf(curve) === place)] as const)
    .filter(([, own]) => own.length > 0)
    .map(([title, own], index) => {
      const shift = `${(index % 2) * WIDTH} ${Math.floor(index / 2) * HEIGHT}`;
      return `<g transform="translate(${shift})">\n${panel(title, own).join("\n")}\n</g>`;
    });
  const size = `0 0 ${2 * WIDTH} ${Math.ceil(panels.length / 2) * HEIGHT}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${size}" font-family="sans-serif" font-size="11">`,
    "<title>The share of calls heard exactly right, against SNR</title>",
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels,
    "</svg>\n",
  ].join("\n");
}
