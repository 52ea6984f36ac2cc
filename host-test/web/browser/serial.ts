/** A box, and a bare chip, at the far end of a serial port. */
import { expect, it } from "vitest";
import { ChipLoader, madeUpImage } from "../chip-loader.js";
import { Convoy } from "../convoy.js";
import { PATIENCE, plugIn, press, ROWS, type Site, showTab, textWith, typeAtConsole } from "./site.js";

const PIN = "90210734";

export function serialTests(site: Site): void {
  it("drives a box that had a line half typed, follows its speed, and goes back to it after it was unplugged", async () => {
    const convoy = new Convoy({ lbt: "off" });
    convoy.take("selcall 99", convoy.baud);
    const page = await site.open({}, (fresh) => plugIn(fresh, convoy));
    await press(page, "Connect a box");
    await textWith(page, "#notice", "Connected to selbox");
    await textWith(page, "header", /Serial, 9600 Bd.*1234/);

    await page.getByLabel("To address").fill("1357");
    await press(page, "Send");
    await page.locator("#transmitting.lit").waitFor();
    await press(page, "Hang up");
    await textWith(page, ROWS, /sent selcall.*1357/);
    await convoy.onText(
      '\r\n\xff\x00{"t":\r\n{"t":1,"mode":"mpt","kind":"GTC","hex":"<b>","fields":null,"detail":[{}]}\r\n',
    );
    await textWith(page, ROWS, "GTC");
    await showTab(page, "Settings");
    await page.getByLabel("Console speed").selectOption("57600");
    await textWith(page, "#notice", "at 57600 Bd");

    await press(page, "Disconnect");
    await textWith(page, "#notice", "Disconnected");
    expect(convoy.received).toMatch(/events default\recho on\r$/);
    convoy.baud = 9600;
    await press(page, "Connect a box");
    await textWith(page, "#notice", "at 9600 Bd");
    await page.evaluate("port.unplug()");
    await textWith(page, "#troubles", "The box was unplugged");
    await textWith(page, "header", /In this page.*Addressnone/);
    await page.evaluate('navigator.serial.dispatchEvent(new Event("connect"))');
    await textWith(page, "header", /Serial, 9600 Bd.*1234/);
    expect(await page.locator("#troubles").innerText()).toBe("");
  });

  it("asks before a stun, and keeps the PIN nowhere", async () => {
    const convoy = Object.assign(new Convoy(), { old: true });
    const page = await site.open({}, (fresh) => plugIn(fresh, convoy));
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
      expect(convoy.received).not.toContain("stun 1357");
      await page.getByLabel("PIN").fill(PIN);
      await press(page, "Send");
      await textWith(page, "dialog", "Stun station 1357?");
      await press(page, answer);
    }
    await expect.poll(() => convoy.received, PATIENCE).toContain(`stun 1357 ${PIN}\r`);
    await textWith(page, ".transcript", "stun **** ********");
    await textWith(page, ROWS, "sent stun");
    const kept = await page.evaluate(`new Promise((resolve) => {
      indexedDB.open("selbox").onsuccess = ({ target }) => {
        target.result.transaction("log").objectStore("log").getAll().onsuccess = ({ target: { result } }) => {
          const typed = [...document.querySelectorAll("input")].map((input) => input.value);
          resolve(JSON.stringify([result, { ...localStorage }, { ...sessionStorage }, typed]));
        };
      };
    })`);
    expect(kept).toContain('"call":"stun"');
    expect(`${await page.content()}${kept}`).not.toMatch(new RegExp(`${PIN}|guard\\.[ab]`));
  });

  it("installs the image that came with the page, and erases only after asking", async () => {
    const chip = new ChipLoader();
    const { manifest, files } = madeUpImage();
    const served = new Map<string, string | Buffer>(files)
      .set("index.json", JSON.stringify({ boards: [manifest.board] }))
      .set("manifest.json", JSON.stringify(manifest));
    const page = await site.open({}, (fresh) => plugIn(fresh, chip));
    await page.route("**/firmware/**", (route) =>
      route.fulfill({ body: served.get(route.request().url().replace(/.*\//, "")) }),
    );
    await showTab(page, "Firmware");
    await page.getByLabel("Erase the stored settings too").check();
    await press(page, "Install firmware");
    await press(page, "Cancel");
    await page.getByLabel("Erase the stored settings too").uncheck();
    await press(page, "Install firmware");
    await page.getByRole("progressbar", { name: "Installing" }).waitFor();
    await textWith(page, "output", "Installed and verified selbox 9.8.7. The box has kept its settings.");
    expect([
      chip.flash.indexOf(files.get("xs_esp32.bin") ?? "none"),
      chip.flash.indexOf("was there", 0x9000) < 0x9020,
    ]).toEqual([0x1_0000, true]);
  });
}
