/** What people type, through the console's own line editor, as UTF-8. */
import { describe, expect, it } from "vitest";
import { splitWords } from "../../firmware/console/words.js";
import { foldCharacter, foldText } from "../../lib/fold-text.js";
import { Station } from "../support/station.js";

const utf8 = (text) => Buffer.from(text).toString("latin1");

describe("a position", () => {
  const box = new Station();
  const stored = (text) => {
    const [answer] = box.ask(utf8(`set gps.fixed ${text}`));
    return answer === "OK" ? box.ask("set gps.fixed")[0].split(" = ")[1] : answer;
  };

  it.each([
    "32°05.7'S 115°48.0'E",
    "32° 05.7′ S, 115° 48.0′ E",
    `32°05'42"S 115°48'00"E`,
    "32°05′42″S 115°48′00″E",
    "32°05’42”S 115°48’00”E",
    "32°05'42''S 115°48'00''E",
    "32 05 42 S 115 48 00 E",
    "S32 05.7 E115 48.0",
    "S 32°05.700' E 115°48.000'",
    "-32 05.7, 115 48",
    "-32°05.7' 115°48'",
    "-32 5 42 115 48 0",
    "32:05:42S 115:48:00E",
    "115.8E 32.095S",
    "-32,095 115,8",
    "-32,095; 115,8",
    "-32,095, 115,8",
    "32°05,7'S 115°48,0'E",
    "−32.095, 115.8",
    "(-32.095, 115.8)",
    "lat -32.095 lon 115.8",
    "32.095 south 115.8 east",
    "geo:-32.095,115.8",
    "32.0950° S, 115.8000° E",
    "3205.7000, S, 11548.0000, E",
    "3205.70S 11548.00E +0.0M 101622 (A)",
    "-32.09500, 115.80000",
  ])("is read from %s", (text) => {
    box.ask("unset gps.fixed");
    expect(stored(text)).toBe("-32.095,115.8");
  });

  it.each([
    ["-32,115", "-32,115"],
    ["-0 30, -0 15", "-0.5,-0.25"],
    ["32 61S 115 48E", "ERROR: The latitude's minutes and seconds must be under 60"],
    ["32N 115S", "ERROR: A position has one of N and S, and one of E and W"],
    ["-32,095,115,8", "ERROR: Those commas could be decimal or not: put a space between latitude and longitude"],
    ["115.8,-32.095", "ERROR: The latitude must be from -90 to 90 degrees"],
    ["32 05 115", expect.stringContaining("A position is latitude and longitude")],
    ["32.095", expect.stringContaining("A position is latitude and longitude")],
    ["Perth", expect.stringContaining("A position is latitude and longitude")],
  ])("%s gives %s", (text, answer) => expect(stored(text)).toEqual(answer));
});

describe("folding", () => {
  it("takes the accent off every Latin letter as Unicode's own decomposition does", () => {
    for (let code = 0xc0; code < 0x180; code++) {
      const letter = String.fromCharCode(code);
      const [base, accent] = letter.normalize("NFD");
      if (accent) expect([letter, foldCharacter(letter), foldText(base + accent)]).toEqual([letter, base, base]);
      else expect(foldCharacter(letter)).toMatch(/^[ -~]+$/);
    }
  });

  it("spells out what has no one letter, and leaves other scripts to be refused", () => {
    expect(foldText("Straße – “Œuvre”… 5°")).toBe('Strasse - "OEuvre"... 5deg');
    expect(foldText("мир")).toBe("мир");
    expect(new Station().ask(utf8("prompt мир"))[0]).toMatch(/^ERROR: Invalid characters/);
  });

  it("echoes only ASCII, however the bytes are cut, and erases a letter with one backspace", () => {
    const box = new Station();
    box.box.console.echo = true;
    for (const byte of utf8("prompt Zoëé\b\r")) box.wait(0.02).hal.console.send(byte);
    expect(box.wait(0.1).text).toBe("prompt Zoee\b \b\r\nPROMPT: Zoe\r\nZoe> ");
  });
});

describe("a message", () => {
  it.each([
    ["pagecall 5678 OK?", "OK?"],
    ["pagecall=5678 'A=B, OK?'", "A=B, OK?"],
    ["pagecall 5678 WE'RE", "WE'RE"],
    ["pagecall 5678 “we’re here”", "we’re here"],
    ['pagecall 5678 "say “yes” now"', "say “yes” now"],
  ])("is whole in %s", (line, text) => {
    expect(
      splitWords(
        line,
        () => undefined,
        () => true,
      ),
    ).toEqual(["pagecall", "5678", text]);
  });
});

it("passes over the NULs with which lbard looks for a radio", () => {
  expect(new Station().ask("\x15\x00\x00VER\r\x00\n\x00")).toEqual(["CICS: V3.37"]);
});
