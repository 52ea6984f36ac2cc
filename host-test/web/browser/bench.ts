/** The bench, with the firmware in the page. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { MODES } from "../../../firmware/modes.js";
import { SETTINGS } from "../../../firmware/tables.js";
import { projectPath } from "../../../tools/paths.js";
import { labelOf } from "../../../web/forms/labels.js";
import { lacksProgram, runProgram } from "../../support/programs.js";
import { lacksShared, sharedPath } from "../../support/shared.js";
import { callWav } from "../calls.js";
import {
  downloaded,
  openRecording,
  PATIENCE,
  press,
  ROWS,
  reload,
  type Site,
  seriousFaults,
  setSetting,
  showTab,
  textWith,
  typeAtConsole,
} from "./site.js";

export function benchTests(site: Site): void {
  it.skipIf(lacksShared() || lacksProgram("sox", "ffmpeg"))(
    "decodes others' recordings, FLAC and WebM, with no network",
    async () => {
      const page = await site.open();
      await page.context().setOffline(true);
      const names = [
        "hf/peer-freeselcall-page",
        "mpt/call-start",
        "tone/zvei1-18501-76845",
        "sitor/navtex-german-start",
      ];
      await page
        .locator("input[type=file]")
        .first()
        .setInputFiles(names.map((name) => sharedPath(`recordings/${name}.wav`)));
      expect(await textWith(page, ROWS, "Hello, 73 de VK3")).toMatch(/hf\s+page\s+7177\s+1234/);
      expect(await textWith(page, ROWS, "zvei1")).toMatch(/76845\s+18501/);
      await textWith(page, ROWS, "ZCZC");

      await page.locator(ROWS).filter({ hasText: "MAINT" }).first().click();
      await textWith(page, "#detail", "80D9346520C0A5E2");
      const drawn = (await page.locator("#detail .bits").allTextContents()).join("");
      expect(drawn).toBe(0x80d9346520c0a5e2n.toString(2));
      await textWith(page, "#showing", "call-start.wav, 0:00.7");
      await showTab(page, "MPT");
      await textWith(page, ".radios tr", "0/6950");

      const flac = runProgram("sox", ["-t", "wav", "-", "-t", "flac", "-"], callWav(["dtmf", "147*0#"]));
      await openRecording(page, flac, "keys.flac");
      await textWith(page, ROWS, "147*0#");
      const webm = runProgram("ffmpeg", ["-i", "-", "-c:a", "libopus", "-f", "webm", "-"], callWav(["dtmf", "2580"]));
      await openRecording(page, webm, "keys.webm");
      await textWith(page, ROWS, "2580");
    },
  );

  it("run from the disk, draws and exports a mistuned call, keeps markup as text, and refuses a bad file", async () => {
    const page = await site.open({}, undefined, pathToFileURL(join(site.folder, "web/index.html")).href);
    await setSetting(page, "Fixed position", "-34,138");
    await textWith(page, "header", "-34.00000, 138.00000");
    const bytes = [...callWav(["gpsposition", "1234"], { "gps.fixed": "-33,138", "hf.centre": "1200" })];
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(content)], "<dropped>.wav"));
      return transfer;
    }, bytes);
    await page.dispatchEvent("#tools", "drop", { dataTransfer });
    // A degree of latitude is 111.2 km.
    expect(await textWith(page, "#detail", "gps from 5678 to 1234")).toMatch(
      /111\.\d+ km, bearing 000°[\s\S]*Tuning offset/i,
    );

    await textWith(page, "#notice", "1 decoded");
    const brightestHz = (): Promise<number> =>
      page.locator("#waterfall").evaluate((canvas: HTMLCanvasElement) => {
        const { data } = (canvas.getContext("2d") as CanvasRenderingContext2D).getImageData(
          46,
          canvas.height / 2,
          canvas.width - 46,
          1,
        );
        const greens = [...data].filter((_, i) => i % 4 === 1);
        return (greens.indexOf(Math.max(...greens)) / greens.length) * 3250;
      });
    await expect.poll(async () => Math.abs((await brightestHz()) - 1200), PATIENCE).toBeLessThan(130);

    const waypoint = await page.evaluate(
      (gpx) => {
        const point = new DOMParser().parseFromString(gpx, "application/xml").querySelector("gpx > wpt");
        return [point?.getAttribute("lat"), point?.getAttribute("lon"), point?.querySelector("src")?.textContent];
      },
      String(await downloaded(page, "Export GPX")),
    );
    expect(waypoint).toEqual(["-33.000000", "138.000000", "<dropped>.wav"]);

    const texts = ["<img src=x onerror=\"document.title='x'\">", "=1+1"];
    for (const text of texts) {
      await openRecording(page, callWav(["pagecall", "1234", text], { "hf.dialect": "codan" }));
      await textWith(page, "#detail", text);
    }
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.title()).toBe("selbox bench");
    expect(String(await downloaded(page, "Export CSV"))).toContain(",page,5678,1234,'=1+1,");

    await openRecording(page, Buffer.from("not a recording"), "notes.wav");
    await textWith(page, "#notice", "notes.wav: it is not audio");
    expect(await page.locator(ROWS).count()).toBe(3);
  });

  it("checks a call as it is typed, and downloads it as audio that selbox decode reads", async () => {
    const page = await site.open();
    await page.getByLabel("Kind of call").selectOption("Page");
    await page.getByLabel("Own address").fill("2468");
    await page.getByLabel("To address").fill("123");
    await textWith(page, "output", "Invalid address: it has 4 or 6 digits");
    expect(await page.getByRole("button", { name: "Download WAV" }).isDisabled()).toBe(true);
    await page.getByLabel("To address").fill("1357");
    await page.getByLabel("Message").fill('SAY "$GPS" = 5?');
    const path = join(site.folder, "composed.wav");
    writeFileSync(path, await downloaded(page, "Download WAV"));
    const decoded = runProgram(process.execPath, [
      projectPath("dist/selbox.js"),
      "decode",
      path,
      "--mode",
      "hf",
      "--json",
    ]);
    expect(JSON.parse(String(decoded))).toMatchObject({
      kind: "page",
      from: "2468",
      to: "1357",
      text: 'SAY "$GPS" = 5?',
    });
  });

  it("has forms that the firmware accepts, and calculators whose examples work", async () => {
    const page = await site.open();
    await typeAtConsole(page, "selfid 2468");
    await setSetting(page, "Fixed position", "1,2");
    await textWith(page, "header", /2468.*1.00000, 2.00000/);
    for (const tab of ["MPT", "Identities"]) await showTab(page, tab);
    const verdicts = await page.evaluate(async () => {
      const found = [];
      const fire = async (node: HTMLElement, type: string): Promise<unknown> => {
        node.dispatchEvent(new Event(type));
        return new Promise((resolve) => setTimeout(resolve));
      };
      for (const select of document.querySelectorAll<HTMLSelectElement>("select:has(optgroup)")) {
        const form = select.closest(".composer, .stack") as HTMLElement;
        for (const { value } of [...select.options]) {
          await fire(Object.assign(select, { value }), "change");
          for (const input of form.querySelectorAll<HTMLInputElement>("[aria-required=true]")) {
            input.value ||= input.placeholder.split(",")[0] || "12345678";
            await fire(input, "input");
          }
          const good = !form.querySelector("output.bad, .primary:disabled");
          found.push({ form: value, good, text: form.querySelector("output")?.textContent ?? "" });
        }
      }
      return found;
    });
    expect(verdicts.filter(({ good }) => !good)).toEqual([]);
    // `call` is another name for `selcall`, and the others send nothing.
    const commands = new Set(verdicts.map(({ text }) => text.split(" ")[0]));
    const senders = MODES.flatMap((mode) => mode.commands).map(({ name }) => name);
    expect(senders.filter((name) => !commands.has(name))).toEqual([
      "call",
      "alarm",
      "selfid",
      "statustime",
      "progress",
    ]);
  });

  it("hears a call through the microphone, untouched by the browser, and sounds the alert", async () => {
    writeFileSync(site.microphonePath, callWav(["selcall", "4321"], {}, { rateHz: 48_000 }));
    const spies = `
      const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
      navigator.mediaDevices.getUserMedia = async (wanted) => (window.stream = await open(wanted));
      const start = OscillatorNode.prototype.start;
      OscillatorNode.prototype.start = function (when) { window.alerted = true; start.call(this, when); };`;
    const page = await site.open({ permissions: ["microphone"] }, (fresh) => fresh.addInitScript(spies));
    await press(page, "Listen");
    expect(await textWith(page, ROWS, "selcall")).toMatch(/5678\s+4321/);
    const settings = await page.evaluate("stream.getAudioTracks()[0].getSettings()");
    expect(settings).toMatchObject({ echoCancellation: false, noiseSuppression: false, autoGainControl: false });
    await page.waitForFunction("window.alerted");
    await press(page, "Stop listening");
    expect(await page.evaluate("stream.active")).toBe(false);
  });

  it("sends through the speaker", async () => {
    // The speaker is wired to the microphone, and the page's box is set to report what it hears of itself.
    const loop = `
      const connect = AudioNode.prototype.connect;
      AudioWorkletNode.prototype.connect = function (to) {
        connect.call(connect.call(this, new DelayNode(this.context, { delayTime: 0.05 })), this);
        return connect.call(this, to);
      };`;
    const page = await site.open({}, (fresh) => fresh.addInitScript(loop));
    for (const line of ["set id 2468", "set hf.preamble 1", "set lbt off"]) await typeAtConsole(page, line);
    // A busy computer may put a gap in a call.
    for (let i = 0; i < 3; i++) await typeAtConsole(page, "selcall 1357");
    await page.locator("#transmitting.lit").waitFor();
    expect(await textWith(page, ROWS, "selcall")).toMatch(/2468\s+1357/);
  });

  it("fills in the MPT checklist against a simulated radio, and finds its fault", async () => {
    const page = await site.open();
    await showTab(page, "MPT");
    await page.getByLabel("Radio under test").selectOption("late");
    await press(page, "Start test");
    expect(await textWith(page, '[data-state="fail"]', "Reply timing")).toMatch(/ms too late/);
    await textWith(page, '[data-state="pass"]', "Presence check");
    await textWith(page, ".radios tr", /43\/124.*registered/);
    await textWith(page, ROWS, "43/124 asks to register");
    await press(page, "Stop test");
    await page.getByLabel("Radio under test").selectOption("real");
    const report = String(await downloaded(page, "Save report"));
    expect(report).toMatch(
      /^MPT 1327 radio test: SIMULATED.*\nDate: +20\d\d-.*\nSystem code: +[0-9A-F]{4},.*\nTester: +selbox \d/,
    );
    expect(report).toMatch(/^Radio: +simulated[\s\S]*^SIMULATED STOPPED for 43\/124[\s\S]*^FAIL +Reply timing/m);
  });

  it("has a control for every setting, which saves to a file, loads from one and outlives a reload", async () => {
    const page = await site.open();
    await setSetting(page, "Preamble (s)", "99");
    await textWith(page, ".setting .problem", "from 1 to");
    expect(await page.locator(".setting label").allTextContents()).toEqual(
      expect.arrayContaining(SETTINGS.map(labelOf)),
    );
    const load = (text: string): Promise<void> =>
      page
        .getByLabel("Load settings")
        .setInputFiles({ name: "a.txt", mimeType: "text/plain", buffer: Buffer.from(text) });
    await load("set id 1111\nset mode fax\n");
    await textWith(page, "#notice", "a.txt, line 2: mode must be one of");
    await load("# mine\r\nset hf.preamble 3\r\nset mode dtmf\r\ncontact add BASE 1234\r\n");
    await textWith(page, "#notice", "2 settings, 1 contact changed");
    await page.getByLabel("Audible alert").uncheck();
    await reload(page);
    expect(await page.getByLabel("Audible alert").isChecked()).toBe(false);
    await showTab(page, "Settings");
    expect(String(await downloaded(page, "Save settings"))).toMatch(
      /^contact add BASE 1234$[\s\S]*^set mode dtmf$[\s\S]*^set id none$[\s\S]*^set hf.preamble 3$/m,
    );
  });

  it("fits a phone, has no serious fault by axe, and works by keyboard", async () => {
    const page = await site.open({ viewport: { width: 320, height: 640 }, hasTouch: true, isMobile: true });
    await openRecording(
      page,
      callWav(["mpt", "send", "GTC", "PFIX=43", "IDENT1=124", "MOVE", "CONT=7"]),
      `${"long".repeat(30)}.wav`,
    );
    await textWith(page, "#detail", "MPT MOVE");
    await page.locator(ROWS).last().press("ArrowUp");
    await textWith(page, "#detail", "MPT GTC");

    await page.getByRole("tab", { name: "Send" }).focus();
    for (const name of "Pages Channels Contacts Panel MPT Identities Settings Console Firmware Send".split(" ")) {
      await page.keyboard.press("ArrowRight");
      await page.getByRole("tabpanel", { name }).waitFor();
      const overflowing = await page.evaluate(() =>
        [...document.querySelectorAll("html, .panel, [role=tabpanel]")]
          .filter((node) => node.scrollWidth > Math.min(320, node.clientWidth))
          .map((node) => node.id || node.tagName),
      );
      expect(overflowing).toEqual([]);
    }

    // Every tool is shown at once, since a run of axe is slow.
    await page.evaluate(() => {
      for (const panel of document.querySelectorAll("#tools [role=tabpanel]")) panel.removeAttribute("hidden");
    });
    expect(await seriousFaults(page)).toEqual([]);

    await showTab(page, "Identities");
    await page.getByLabel("Calculator").selectOption("MPT: explain a system code");
    await page.getByLabel("System code (hex)").fill("4669");
    await textWith(page, "#tools .bits", "011001101");
    expect(await page.locator("#tools .bits").allTextContents()).toEqual(["1", "00", "011001101", "001"]);
  });
}
