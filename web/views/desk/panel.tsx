/** The display and keypad of the box in the page. */
import { useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { KEYS } from "../../../lib/display/keys.js";
import { useParts } from "../../parts.js";
import { Button } from "../controls/basic.js";

const WIDTH = 128;
const HEIGHT = 64;
const LIT = [176, 232, 255];
const LEGENDS: Readonly<Record<string, string | undefined>> = {
  A: "up",
  B: "down",
  C: "more",
  D: "menu",
  "*": "back",
  "#": "OK",
};
const KEYBOARD: Readonly<Record<string, string | undefined>> = {
  ArrowUp: "A",
  ArrowDown: "B",
  Backspace: "*",
  Escape: "D",
};

function pictureOf(dots: Uint8Array): ImageData {
  const picture = new ImageData(WIDTH, HEIGHT);
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      if ((dots[(y >> 3) * WIDTH + x] >> (y & 7)) & 1) picture.data.set([...LIT, 255], 4 * (y * WIDTH + x));
    }
  }
  return picture;
}

export function PanelView(): JSX.Element {
  const { bench, notices } = useParts();
  const canvas = useRef<HTMLCanvasElement>(null);
  const screen = bench.page.screen.value;
  const absent = bench.connection.value.kind !== "page";
  const press = (key: string): void => notices.attempt(bench.pressKey(key));
  useSignalEffect(() => {
    const dots = bench.page.screen.value?.dots;
    if (dots) canvas.current?.getContext("2d")?.putImageData(pictureOf(dots), 0, 0);
  });

  /** Enter on one of the keys presses that key, as on any button. */
  function type(event: KeyboardEvent): void {
    const onKey = event.target instanceof HTMLButtonElement;
    const key = event.key === "Enter" && !onKey ? "#" : (KEYBOARD[event.key] ?? event.key.toUpperCase());
    if (key.length !== 1 || !KEYS.includes(key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    press(key);
  }

  return (
    <div class="stack">
      {absent && (
        <p class="caption">This is the panel of the box in the page, which rests while a real box is connected.</p>
      )}
      <fieldset class="front-panel" aria-label="Front panel" hidden={absent} onKeyDown={type}>
        <canvas
          ref={canvas}
          width={WIDTH}
          height={HEIGHT}
          tabIndex={0}
          class={screen?.dimmed ? "dimmed" : undefined}
          role="img"
          aria-label={`Display: ${screen?.lines.join("\n") ?? ""}`}
        />
        <div class="keypad">
          {[...KEYS].map((key) => (
            <Button key={key} onClick={() => press(key)}>
              {key} {LEGENDS[key] && <small>{LEGENDS[key]}</small>}
            </Button>
          ))}
        </div>
      </fieldset>
      {!absent && <p class="caption">Type an address and then # to call it. Click the display to use the keyboard.</p>}
    </div>
  );
}
