/** The built page, served on this computer and opened in headless Chromium. */
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { buildSync } from "esbuild";
import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { serveFolder } from "../../../cli/web-server.js";
import { projectPath } from "../../../tools/paths.js";
import { buildWeb } from "../../../tools/web-build.js";
import { findProgram } from "../../support/programs.js";
import type { Device } from "../fake-port.js";

export const PATIENCE = { timeout: 45_000 };
const FLAGS = [
  ...["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"],
  ...["--disable-component-update", "--disable-sync", "--mute-audio", "--use-fake-device-for-media-stream"],
];

export const ROWS = "#log-rows tr";

export class Site {
  /** Console errors, uncaught errors and requests to other hosts, which never leave the browser. */
  readonly complaints: string[] = [];
  folder = "";
  #server: Server | undefined;
  #browser: Browser | undefined;

  async start(): Promise<void> {
    this.folder = mkdtempSync(join(tmpdir(), "selbox-"));
    await buildWeb(join(this.folder, "web"));
    this.#server = await serveFolder(join(this.folder, "web"), 0);
    const args = [...FLAGS, `--use-file-for-fake-audio-capture=${this.microphonePath}`];
    this.#browser = await chromium.launch({ executablePath: findProgram("chromium"), args });
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server?.address() as AddressInfo | undefined)?.port}/`;
  }

  /** The fake microphone plays this file over and over. */
  get microphonePath(): string {
    return join(this.folder, "microphone.wav");
  }

  /** A first visit, once the firmware in the page has answered. `prepare` runs before the page loads. */
  async open(
    options: BrowserContextOptions = {},
    prepare?: (page: Page) => Promise<unknown>,
    url = this.url,
  ): Promise<Page> {
    if (!this.#browser) throw new Error("the browser has not started");
    const context = await this.#browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on("console", (message) => message.type() === "error" && this.complaints.push(message.text()));
    page.on("pageerror", (error) => this.complaints.push(String(error.stack)));
    await context.route(
      ({ href }) => href.startsWith("http") && !href.startsWith(this.url),
      (route) => {
        this.complaints.push(route.request().url());
        return route.abort();
      },
    );
    await prepare?.(page);
    await page.goto(url);
    await firmwareUp(page);
    return page;
  }

  async closePages(): Promise<void> {
    for (const context of this.#browser?.contexts() ?? []) await context.close();
  }

  async stop(): Promise<void> {
    await this.#browser?.close();
    this.#server?.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** A site for the tests of one `describe`. Any complaint fails the test that caused it. */
export function siteForTests(): Site {
  const site = new Site();
  beforeAll(() => site.start());
  afterEach(async () => {
    await site.closePages();
    expect(site.complaints.splice(0)).toEqual([]);
  });
  afterAll(() => site.stop());
  return site;
}

export function firmwareUp(page: Page): Promise<void> {
  return page.getByText("power-on").waitFor();
}

export async function reload(page: Page): Promise<void> {
  await page.reload();
  await firmwareUp(page);
}

/** Gives the page one serial port, which it knows as `port`, with this device at the far end. */
export async function plugIn(page: Page, device: Device & { onText?: (text: string) => unknown }): Promise<void> {
  const contents = `
    import { FakePort } from "./host-test/web/fake-port.js";
    window.port = new FakePort({ take: (bytes, baud) => toDevice(bytes, baud), setSignals: (lines) => signalDevice(lines) });
    Object.defineProperty(navigator, "serial", { value: Object.assign(new EventTarget(), { requestPort: async () => port, getPorts: async () => [port] }) });`;
  const { outputFiles } = buildSync({ stdin: { contents, resolveDir: projectPath() }, bundle: true, write: false });
  await page.exposeFunction("toDevice", (bytes: string, baud: number) => device.take(bytes, baud));
  await page.exposeFunction("signalDevice", (lines: SerialOutputSignals) => device.setSignals?.(lines));
  await page.addInitScript(outputFiles[0].text);
  device.onText = (text) => page.evaluate(`port.say(${JSON.stringify(text)})`);
}

export function openRecording(page: Page, bytes: Uint8Array, name = "call.wav"): Promise<void> {
  return page
    .locator("input[type=file]")
    .first()
    .setInputFiles({ name, mimeType: "audio/wav", buffer: Buffer.from(bytes) });
}

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole("button", { name, exact: true }).click();
}

export function showTab(page: Page, name: string): Promise<void> {
  return page.getByRole("tab", { name }).click();
}

/** Presses a button, and gives the file that it downloads. */
export async function downloaded(page: Page, name: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await download.path());
}

/** Waits for an element that holds the text, and gives all of its text. */
export function textWith(page: Page, selector: string, text: string | RegExp): Promise<string> {
  return page.locator(selector).filter({ hasText: text }).first().innerText();
}

export async function setSetting(page: Page, name: string, value: string): Promise<void> {
  await showTab(page, "Settings");
  await page.getByRole("textbox", { name, exact: true }).fill(value);
  await page.keyboard.press("Enter");
}

export async function seriousFaults(page: Page): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  return serious.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}: ${failureSummary}`),
  );
}

export async function typeAtConsole(page: Page, line: string): Promise<void> {
  await showTab(page, "Console");
  await page.getByLabel("Console command").fill(line);
  await page.keyboard.press("Enter");
}
