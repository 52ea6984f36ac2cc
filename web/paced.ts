/** However often the returned function is called, `act` runs at most once in `ms`, and once after the last call. */
export function paced(ms: number, act: () => void): () => void {
  let waiting = false;
  let actedAtMs = Number.NEGATIVE_INFINITY;
  return () => {
    if (waiting) return;
    waiting = true;
    const run = (): void => {
      waiting = false;
      actedAtMs = performance.now();
      act();
    };
    setTimeout(run, Math.max(0, actedAtMs + ms - performance.now()));
  };
}
