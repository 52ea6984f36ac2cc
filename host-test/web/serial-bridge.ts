/** Stands in for `navigator.serial`, with one port whose far end is a running `selbox sim`. */
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import type { Page } from "playwright-core";
import { projectPath } from "../../tools/paths.js";

/**
 * Like a real port, it refuses to open twice or to close while a stream is locked. It is text, since a function would
 * reach the page with the test runner's helpers compiled into it.
 */
const FAKE_SERIAL = `
  let incoming;
  const port = {
    readable: null,
    writable: null,
    async open({ baudRate }) {
      if (port.readable) throw new DOMException("The port is already open.", "InvalidStateError");
      port.readable = new ReadableStream({ start(controller) { incoming = controller; }, cancel() { incoming = undefined; } });
      port.writable = new WritableStream({ write: (bytes) => window.toBox(baudRate, String.fromCharCode(...bytes)) });
    },
    async close() {
      if (port.readable?.locked || port.writable?.locked) throw new TypeError("Cannot cancel a locked stream");
      port.readable = port.writable = null;
    },
  };
  window.fromBox = (text) => incoming?.enqueue(Uint8Array.from(text, (character) => character.charCodeAt(0)));
  window.unplug = () => {
    incoming.error(new DOMException("The device has been lost.", "NetworkError"));
    incoming = undefined;
    port.readable = null;
  };
  Object.defineProperty(navigator, "serial", { value: { requestPort: async () => port } });
`;

export class SerialBridge {
  /** The box hears nothing that is sent at another speed. */
  baud = 9600;
  /** All that the box has been sent. */
  received = "";
  readonly #box: ChildProcessWithoutNullStreams;
  #page: Page | undefined;

  /** Takes options of `selbox sim`. */
  constructor(...words: string[]) {
    this.#box = spawn(process.execPath, [projectPath("dist/selbox.js"), "sim", "--realtime", ...words]);
    this.#box.stderr.resume();
  }

  /** Waits for the box to come up, and leaves it with a line half typed. */
  async install(page: Page): Promise<void> {
    this.#page = page;
    this.#box.stdin.write("ver\r");
    await once(this.#box.stdout, "data");
    this.#box.stdin.write("selcall 99");
    // The page may close while the box is still talking.
    this.#box.stdout.on("data", (bytes: Buffer) => this.say(bytes.toString("latin1")).catch(() => {}));
    await page.exposeFunction("toBox", (baud: number, text: string) => {
      if (baud !== this.baud || this.#box.killed) return;
      this.received += text;
      this.#box.stdin.write(text, "latin1");
      this.baud = Number(/^set console.baud (\d+)/.exec(text)?.[1] ?? baud);
    });
    await page.addInitScript(FAKE_SERIAL);
  }

  /** Gives the page bytes as if the box had sent them. */
  async say(text: string): Promise<void> {
    await this.#page?.evaluate(`fromBox(${JSON.stringify(text)})`);
  }

  async unplug(): Promise<void> {
    this.switchOff();
    await this.#page?.evaluate("unplug()");
  }

  switchOff(): void {
    this.#box.stdout.removeAllListeners("data");
    this.#box.kill();
  }
}
