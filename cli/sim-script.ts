import { InputError, messageOf } from "../lib/input-error.js";
import { TRANSCEIVER_TYPES } from "../sim/transceiver/index.js";
import type { VirtualBox } from "../sim/virtual-box.js";
import { parseSeconds } from "./options.js";
import type { Feed } from "./sim-inputs.js";

/** Long enough for each button to count. */
const PRESS_SECONDS = { call: 0.2, emergency: 2.5 };

/** Feeds a script to the console a line at a time, and obeys the `@` lines, which are for the simulator. */
export class Script implements Feed {
  readonly #lines: AsyncIterator<string>;
  readonly #box: VirtualBox;
  #ended = false;
  #holdUntilMs = 0;
  #lineNumber = 0;
  #midLine = false;

  constructor(lines: AsyncIterator<string>, box: VirtualBox) {
    this.#lines = lines;
    this.#box = box;
  }

  get usedUp(): boolean {
    return this.#ended;
  }

  get due(): boolean {
    const { nowMs, hal, box } = this.#box;
    return (
      !this.#ended && nowMs >= this.#holdUntilMs && hal.console.backlog === 0 && box.console.ready && !hal.keypad?.busy
    );
  }

  /** Waits for the next line, so that the box's time never depends on when the script's bytes arrive. */
  async feed(): Promise<void> {
    while (this.due) {
      const next = await this.#lines.next();
      this.#ended = next.done === true;
      if (next.done) return;
      const line = next.value;
      if (!this.#midLine) this.#lineNumber++;
      // Binary noise may start with @ too. It is the box's to refuse.
      if (!this.#midLine && /^[ \t]*@[\t -~]*\r$/.test(line)) this.#obey(line.trim().slice(1).trim().toLowerCase());
      else this.#box.hal.console.send(line);
      this.#midLine = !line.endsWith("\r");
    }
  }

  #obey(directive: string): void {
    const seconds = parseSeconds(directive);
    const press = /^press\s+(call|emergency)(?:\s+([\d.]+))?$/.exec(directive);
    const plug = /^(plug|unplug)\s+(display|keypad)$/.exec(directive);
    if (seconds !== undefined) this.#holdUntilMs = seconds * 1000;
    else if (press) {
      const button = press[1] as keyof typeof PRESS_SECONDS;
      this.#box.hal.press(button, (parseSeconds(press[2] ?? "") ?? PRESS_SECONDS[button]) * 1000);
    } else if (/^radio\b/.test(directive)) this.#handleRadio(directive.slice("radio".length).trim());
    else if (/^key\s/.test(directive)) this.#pressKeys(directive.slice("key".length).replace(/\s/g, ""));
    else if (directive === "screen") this.#showScreen();
    else if (plug) this.#plug(plug[2] as "display" | "keypad", plug[1] === "plug");
    else
      this.#refuse(
        "an @ line is @SECONDS, @press call|emergency [SECONDS], @key KEYS, @screen, @plug PART, @unplug PART or @radio ACTION",
      );
  }

  #pressKeys(keys: string): void {
    try {
      this.#box.hal.keypad?.type(keys);
    } catch (error) {
      this.#refuse(messageOf(error));
    }
  }

  #showScreen(): void {
    for (const line of this.#box.box.front?.lines() ?? []) process.stderr.write(`SCREEN: ${line}\n`);
  }

  #plug(name: "display" | "keypad", plugged: boolean): void {
    const part = this.#box.hal[name];
    if (part) part.plugged = plugged;
  }

  #handleRadio(action: string): void {
    const radio = this.#box.transceiver ?? this.#refuse(`@radio needs --radio ${TRANSCEIVER_TYPES.join("|")}`);
    const [, verb, number] = /^(delay|turn)\s+(\d{1,6}(?:\.\d+)?)$/.exec(action) ?? [];
    if (action === "on" || action === "off") radio.on = action === "on";
    else if (action === "plug" || action === "unplug") radio.plugged = action === "plug";
    else if (action === "chatty") radio.chatty = true;
    else if (verb === "delay") radio.delayMs = Number(number);
    else if (verb !== "turn") this.#refuse("@radio takes on, off, plug, unplug, chatty, delay MS or turn KHZ");
    else if (!radio.tune(Math.round(Number(number) * 1000))) this.#refuse(`the radio cannot tune to ${number} kHz`);
  }

  #refuse(cause: string): never {
    throw new InputError(`line ${this.#lineNumber}: ${cause}`);
  }
}
