/** A convoy travels close together, so its labels are stacked rather than left to cover each other. */

/** A label that would have to climb further than this is left out, until the map is zoomed in. */
const MOST_ROWS = 4;

function overlap(a: DOMRect, b: DOMRect): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom - 1 && b.top < a.bottom - 1;
}

/** The first labels get the best places. */
export function stackLabels(labels: readonly HTMLElement[]): void {
  for (const { style } of labels) Object.assign(style, { translate: "", visibility: "" });
  const taken: DOMRect[] = [];
  for (const [index, { x, y, width, height }] of labels.map((label) => label.getBoundingClientRect()).entries()) {
    const rows = Array.from({ length: MOST_ROWS }, (_, row) => new DOMRect(x, y - row * height, width, height));
    const free = rows.find((row) => !taken.some((other) => overlap(row, other)));
    if (free) taken.push(free);
    Object.assign(labels[index].style, free ? { translate: `0 ${free.y - y}px` } : { visibility: "hidden" });
  }
}
