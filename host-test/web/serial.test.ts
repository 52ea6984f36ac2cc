import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it } from "vitest";
import { lacksProgram } from "../support/programs.js";
import { press, ROWS, showTab, siteForTests, textWith, typeAtConsole } from "./browser.js";
import { callWav } from "./calls.js";
import { SerialBridge } from "./serial-bridge.js";

const PIN = "90210734";

describe.skipIf(lacksProgram("chromium"))("the bench page with a box on its serial port", () => {
  const site = siteForTests();
  let bridge: SerialBridge | undefined;
  afterEach(() => bridge?.switchOff());

  it("drives the simulator over the serial port, and carries on when it is unplugged", async () => {
    const rx = join(site.folder, "rx.wav");
    writeFileSync(rx, callWav(["pagecall", "2468", "OVER THE WIRE"], {}, { times: 20 }));
    bridge = new SerialBridge(
      "--rx",
      rx,
      ...["id=2468", "answer.page=off", "lbt=off"].flatMap((each) => ["--set", each]),
    );
    const page = await site.open({}, (fresh) => bridge.install(fresh));
    await press(page, "Connect a box");
    await textWith(page, "header", /Serial, 9600 Bd.*2468/);
    await textWith(page, ROWS, "OVER THE WIRE");

    await page.getByLabel("To address").fill("1357");
    await press(page, "Send");
    await page.locator("#transmitting.lit").waitFor();
    await press(page, "Hang up");
    await textWith(page, ".transcript", /selcall 1357.*CALL STARTED.*LINK: CLOSED/);

    await bridge.say(
      '\r\n\xff\x00{"t":\r\n{"t":1,"mode":"mpt","kind":"GTC","hex":"<b>","fields":null,"detail":[{}]}\r\n',
    );
    await textWith(page, ROWS, "GTC");
    await showTab(page, "Settings");
    await page.getByLabel("console.baud").selectOption("57600");
    await textWith(page, "header", "Serial, 57600 Bd");

    await press(page, "Disconnect");
    await expect.poll(() => bridge.received, { timeout: 20_000 }).toMatch(/set events text\recho on\r$/);
    await textWith(page, "#notice", "Disconnected");
    bridge.baud = 9600;
    await press(page, "Connect a box");
    await textWith(page, "header", /Serial, 9600 Bd.*2468/);
    await bridge.unplug();
    await textWith(page, "#notice", "The box was unplugged");
    await textWith(page, "header", /In this page.*Addressnone/);
  });

  it("asks before a stun, and keeps the PIN nowhere", async () => {
    bridge = new SerialBridge("--set", "id=2468");
    const page = await site.open({}, (fresh) => bridge.install(fresh));
    await typeAtConsole(page, `pin ${PIN}`);
    await textWith(page, ".transcript", "pin ********OK");
    await page.keyboard.press("ArrowUp");
    expect(await page.getByLabel("Console command").inputValue()).toBe("");
    await press(page, "Connect a box");
    await textWith(page, "#notice", "Connected to selbox");

    await showTab(page, "Send");
    await page.getByLabel("Kind of call").selectOption("Stun");
    await page.getByLabel("To address").fill("1357");
    for (const answer of ["Cancel", "Stun"]) {
      expect(bridge.received).not.toContain("stun");
      await page.getByLabel("PIN").fill(PIN);
      await press(page, "Send");
      await textWith(page, "dialog", "Stun station 1357?");
      await press(page, answer);
    }
    await expect.poll(() => bridge.received, { timeout: 20_000 }).toContain(`stun 1357 ${PIN}\r`);
    await textWith(page, ".transcript", "stun **** ********");
    const kept =
      "JSON.stringify([{...localStorage}, {...sessionStorage}, [...document.querySelectorAll('input')].map((input) => input.value)])";
    expect(`${await page.content()}${await page.evaluate(kept)}`).not.toContain(PIN);
    expect(await page.evaluate("Object.keys(JSON.parse(localStorage['selbox.store'])).join()")).not.toContain("lock");
  });
});
