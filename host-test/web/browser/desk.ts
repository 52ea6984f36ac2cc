/** The desk, as a base operator uses it. */
import { expect, it } from "vitest";
import { callWav } from "../calls.js";
import { Convoy } from "../convoy.js";
import {
  openRecording,
  PATIENCE,
  plugIn,
  press,
  ROWS,
  reload,
  type Site,
  seriousFaults,
  showTab,
  textWith,
} from "./site.js";

const COUNT_NOTES = `
  const start = OscillatorNode.prototype.start;
  OscillatorNode.prototype.start = function (when) { window.notes = (window.notes ?? 0) + 1; start.call(this, when); };`;
const ONE_DOT_GIF = Buffer.from("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==", "base64");
const MARKUP = "<img src=x>";

export function deskTests(site: Site): void {
  it("follows a convoy through positions, pages and an emergency, and has it all after a reload", async () => {
    const convoy = new Convoy();
    const truck = convoy.vehicle("5678", { "gps.fixed": "-24.7,133.88" });
    convoy.base.ask("contact add TRUCK 5678");
    const page = await site.open({ colorScheme: "dark" }, (fresh) =>
      Promise.all([plugIn(fresh, convoy), fresh.addInitScript(COUNT_NOTES)]),
    );
    const runOnce = async (command: string): Promise<void> => {
      await expect.poll(() => convoy.received, PATIENCE).toContain(command);
      await convoy.run();
    };
    await press(page, "Connect a box");
    await textWith(page, "#notice", "Connected to selbox");
    await showTab(page, "Fleet");
    await press(page, "Poll TRUCK");
    await runOnce("gpsbeacon 5678");
    // A degree of latitude is 111.2 km.
    await textWith(page, ".stations li", /TRUCK.*24\.7000° S.*111\.2 km, bearing 180°/);
    await textWith(page, "#map", /°E.* km/);

    await press(page, "Page TRUCK");
    await page.getByLabel("Text of the page").fill("Café at 3?");
    await press(page, "Send page");
    await runOnce("pagecall 5678");
    await textWith(page, ".thread .sent", /Cafe at 3\?.*acknowledged/i);

    const overdue = { t: 1, mode: "hf", kind: "overdue", from: "4321", name: MARKUP };
    await convoy.onText(
      [{ ...overdue, kind: "gps", to: "1234", lat: -24.701, lon: 133.881 }, overdue]
        .map((event) => `${JSON.stringify(event)}\r\n`)
        .join(""),
    );
    await textWith(page, "#map .pin", `${MARKUP}: overdue`);
    expect(await page.locator("img").count()).toBe(0);
    const [upper, lower] = await Promise.all(
      ["TRUCK", MARKUP].map((hasText) => page.locator(".pin span").filter({ hasText }).boundingBox()),
    );
    expect((lower?.y ?? 0) - (upper?.y ?? 0)).toBeGreaterThan((upper?.height ?? 0) - 2);
    let tiles = 0;
    await page.route("https://tile.openstreetmap.org/**", (route) =>
      route.fulfill({ body: ONE_DOT_GIF }).then(() => tiles++),
    );
    await page.getByLabel("Map tiles").check();
    await expect.poll(() => tiles, PATIENCE).toBeGreaterThan(0);

    truck.type("emergency 1234");
    await convoy.run();
    await textWith(page, ".banner", /EMERGENCY from TRUCK \(5678\) 24\.7000° S, 133\.8800° E; 111\.2 km, bearing 180°/);
    expect(await seriousFaults(page)).toEqual([]);

    await reload(page);
    await page.waitForFunction('document.title.startsWith("EMERGENCY TRUCK") && window.notes >= 10');
    await textWith(page, "#map .pin", "TRUCK: emergency");
    await textWith(page, ROWS, /sent page.*acknowledged/);
    // The page goes back to its box unasked.
    await textWith(page, "#notice", "Connected to selbox");
    await press(page, "Call back");
    await runOnce("alarm off");
    await textWith(page, ROWS, /sent selcall.*TRUCK.*acknowledged/);
    expect([
      await page.title(),
      await page.locator(".banner").count(),
      await page.locator(`${ROWS}.emergency`).count(),
    ]).toEqual(["selbox bench", 0, 1]);
  });

  it("edits channels and contacts, shows the scan, and has a front panel that works", async () => {
    const page = await site.open();
    const store = async (what: string, fields: Readonly<Record<string, string>>): Promise<void> => {
      for (const [name, text] of Object.entries(fields))
        await page.getByRole("textbox", { name, exact: true }).fill(text);
      await press(page, `Store ${what}`);
    };
    await showTab(page, "Contacts");
    await store("contact", { Name: "TRUK", Address: "567" });
    await textWith(page, ".problem", "4 or 6 digits");
    await store("contact", { Address: "5678" });
    await press(page, "Edit TRUK");
    await store("contact", { Name: "TRUCK" });
    await textWith(page, "#view-Contacts .stored", /^TRUCK5678EditDelete$/);

    await showTab(page, "Channels");
    for (const [Name, khz] of [
      ["DAY", "7045"],
      ["NIGHT", "3995.5"],
    ]) {
      await store("channel", { Name, "Frequency (kHz)": khz });
      await textWith(page, ".stored li", Name);
    }
    await press(page, "Delete DAY");
    await press(page, "Undo");
    await textWith(page, "#notice", "DAY is back");
    await page.getByLabel("Make of radio").selectOption("icom");
    await press(page, "Go to NIGHT");
    await textWith(page, "header", "NIGHT 3995.5 kHz");
    await press(page, "Start the scan");
    await textWith(page, "#scan", /^Scanning/);
    await textWith(page, '.stored [aria-current="true"]', "DAY");

    await showTab(page, "Send");
    await page.getByLabel("Own address").fill("1234");
    await page.keyboard.press("Enter");
    await showTab(page, "Panel");
    await page.getByRole("img", { name: /^Display:.*1234/ }).waitFor();
    await press(page, "5");
    await page.keyboard.type("678#");
    await textWith(page, ROWS, /sent selcall.*TRUCK 5678/);
    const litDots =
      'document.querySelector(".front-panel canvas").getContext("2d").getImageData(0, 0, 128, 64).data.filter((byte, at) => at % 4 === 3 && byte).length';
    expect(await page.evaluate(litDots)).toBeGreaterThan(100);
  });

  it("says so when it has no store, microphone or Web Serial, and still shows an emergency in a recording", async () => {
    const page = await site.open({ permissions: [] }, (fresh) =>
      fresh.addInitScript(
        `${COUNT_NOTES}; delete Navigator.prototype.serial;
        indexedDB.open = () => { throw new DOMException("Access is denied", "SecurityError"); };`,
      ),
    );
    await textWith(page, "#troubles", "The browser will not store the log (Access is denied)");
    await press(page, "Listen");
    await textWith(page, "#notice", "The microphone was refused");
    await press(page, "Connect a box");
    await textWith(page, "#notice", /^This browser has no Web Serial/);
    await openRecording(page, callWav(["emergency", "1234", "nogps"]));
    await textWith(page, ".banner", /EMERGENCY from 5678 No position.*in the recording call\.wav/);
    expect(await page.evaluate("window.notes")).toBeUndefined();
    await press(page, "Acknowledge");
    await press(page, "Clear the calls");
    await textWith(page, "#log", "No calls yet");
    await press(page, "Undo");
    await textWith(page, ROWS, "emergency");
  });
}
