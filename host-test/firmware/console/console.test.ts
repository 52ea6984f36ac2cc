import { describe, expect, it } from "vitest";
import { splitWords } from "../../../firmware/console/words.js";
import { describeValues, initialValue, showValue } from "../../../firmware/settings/setting.js";
import { COMMANDS, SETTINGS } from "../../../firmware/tables.js";
import { LOST_BYTES } from "../../../hal/ports.js";
import { Random } from "../../../sim/channel/random.js";
import { selcallAudio } from "../../signals/selcall.js";
import { LONG } from "../../support/programs.js";
import { Station } from "../../support/station.js";

const VER = "CICS: V3.37";

function typed(bytes, echo = false) {
  const box = new Station({ id: "1234" });
  box.box.console.echo = echo;
  for (const piece of [bytes].flat()) box.wait(0.02).hal.console.send(piece);
  return box.settle();
}

describe("CICS's line rules", () => {
  it.each([
    ["a b  c", ["a", "b", "c"]],
    [`a "b c" 'd "e"' f\\ g ""`, ["a", "b c", 'd "e"', "f g", ""]],
    ["CHAN=1", ["CHAN", "1"]],
    ["echo?", ["echo"]],
    [`"a=b?" 'c=d' e\\=f`, ["a=b?", "c d", "e=f"]],
    [`"$TIME \\$TIME $NONE $5" $TIME`, ["noon $TIME $NONE $5", "$TIME"]],
  ])("cuts %s", (line, words) => {
    expect(splitWords(line, (name) => (name === "TIME" ? "noon" : undefined))).toEqual(words);
  });

  it("takes CR, LF and CR LF, either case, stray spaces, comments and a byte-order mark", () => {
    expect(typed(["\xEF\xBB", "\xBFver\rVER\n  Ver \t\r", "\n\r\n# caf\xC3\xA9\rver?\r"]).lines).toEqual([
      VER,
      VER,
      VER,
      VER,
    ]);
  });

  it("echoes from power-up, CR as CR LF, and shows a prompt", () => {
    expect(typed("prompt\rver\recho off\rprompt box\rprompt off\r", true).text).toBe(
      `prompt\r\nPROMPT: ON\r\n> ver\r\n${VER}\r\n> echo off\r\nECHO: OFF\r\n> \r\nPROMPT: box\r\nbox> \r\nPROMPT: OFF\r\n`,
    );
  });

  it.each([
    ["Backspace and Delete", "vxx\b\x7Fer\r"],
    ["Ctrl+C", "junk\xFF\x03ver\r"],
    ["Ctrl+U", "junk\x15ver\r"],
    ["Ctrl+A and Ctrl+E", "e\x01v\x05r\r"],
    ["Ctrl+K and the arrows", ["vrjunk\x1B[D\x1B", "[D\x1B[D\x1B[D\x1BOD\x1B[C\x0B\x1B[De\r"]],
    ["history", "ver\recho\r\x1B[A\x1B[A\x1B[A\x1B[B\x1B[A\r"],
  ])("edits with %s", (_, keys) => {
    expect(typed(keys).lines.at(-1)).toBe(VER);
  });

  it("puts a report on a line of its own, and shows the half-typed line again", () => {
    const box = typed("sta", true)
      .listen(selcallAudio([120, 12, 0, 100, 56, 78, 117]))
      .wait(1);
    expect(box.text).toMatch(/^sta\r\nCALL DETECTED\r\nsta\r\nSEL-CALL: [^\r]*\r\nsta$/);
  });
});

describe("bad input", () => {
  it.each([
    ["frobnicate", "Bad command"],
    ["selcall 12345", "Invalid address"],
    ["selcall 12a4", "Invalid address"],
    ["selcall", "Invalid address"],
    ["selcall 123456", "Invalid destination address"],
    ["selcall 5678 loudly", "Invalid call options"],
    ["pagecall 5678 two words", "Invalid call options"],
    [`pagecall 5678 "${"A".repeat(33)}"`, "Message too big"],
    ['pagecall 5678 "open', "Bad command: a quote is not closed"],
    ['pagecall 5678 "caf\xE9"', "Invalid characters: a line holds ASCII, and accented letters in UTF-8"],
    [`ver ${" ".repeat(252)}`, "Line too long: it may have 255 characters"],
    [`selcall 5678${" ".repeat(5000)}`, "Line too long: it may have 255 characters"],
    ["\x00\xFF\x80selcall 5678", "Invalid characters: a line holds ASCII, and accented letters in UTF-8"],
    [`selcall 56${LOST_BYTES}78`, "Input overrun: part of the line was lost"],
    ["chan 1", "Not supported"],
    ["freq?", "Not supported"],
    ["scan on", "Not supported"],
    ["selfid 12345678", "Selfid too long"],
    ["selfid 12x4", "Invalid characters in selfid"],
    ["set hf.preamble 21", "hf.preamble must be a number from 1 to 20 s"],
    [
      "set hf.stunsymbol 121",
      "hf.stunsymbol must be a whole number from 100 to 127, but not 102, 103, 116, 117, 119, 121, 122",
    ],
    ["set mode am", "mode must be one of hf, mpt, tone, dtmf, sitor"],
    ["set id 123", "Invalid address: id has 4 or 6 digits"],
    ["set __proto__ x", 'Unknown setting "__proto__"'],
  ])("answers %j with its error, sends nothing, and goes on working", (line, error) => {
    const box = typed(`${line}\rver\r`);
    expect([box.lines, box.spans("ptt")]).toEqual([[`ERROR: ${error}`, VER], []]);
  });

  it("takes a line of exactly 255 characters, and wants an address before it calls", () => {
    expect(typed(`ver${" ".repeat(252)}\r`).lines).toEqual([VER]);
    expect(new Station().ask("selcall 5678")).toEqual(["ERROR: No selfid"]);
  });

  it("survives binary noise, writing only text", () => {
    const random = new Random(7);
    const noise = Array.from({ length: LONG ? 1_000_000 : 10_000 }, () =>
      String.fromCharCode(random.integer(0, 255)),
    ).join("");
    const box = new Station({ id: "1234" });
    box.box.console.echo = true;
    box.ask(noise);
    expect(box.text).toContain("ERROR: Invalid characters");
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the editor's own codes are allowed
    expect(box.text.replace(/\x1B\[(K|\d+D)|[\b]/g, "")).toMatch(/^[ -~\r\n]*$/);
    expect([box.ask("ver").at(-1), box.spans("ptt")]).toEqual([VER, []]);
  });

  it("answers any mix of its own words, and ends with PTT down", () => {
    const random = new Random(8);
    const usages = COMMANDS.flatMap(({ forms }) => forms.map(([usage]) => usage.split(/[ |[\]]+/).filter(Boolean)));
    const values = [
      "5678",
      "0",
      "-1",
      "1e9",
      "99999999999999999999",
      "43/124",
      "2F09",
      '""',
      "NaN",
      "constructor",
      "on",
      "off",
      "12345",
      "1.5",
      "A*#",
    ];
    const box = new Station({ id: "1234", "hf.preamble": "1" });
    for (let trial = 0; trial < (LONG ? 100_000 : 1500); trial++) {
      const [name, ...rest] = random.pick(usages);
      const words = rest
        .filter(() => random.next() < 0.8)
        .map((word) => (/^[a-z\d]+$/.test(word) ? word : random.pick(values)));
      if (name === "set") words[0] = random.pick(SETTINGS).name;
      box.clear();
      const line = [name, ...words].join(" ");
      expect(box.ask(line), line).not.toEqual([]);
    }
    box.ask("hangup");
    expect(box.wait(1).hal.ptt.isKeyed()).toBe(false);
  });
});

describe("the tables", () => {
  it("give help for every command and setting", () => {
    const box = new Station();
    expect(box.ask("help")).toHaveLength(COMMANDS.flatMap(({ forms }) => forms).length);
    for (const { name } of COMMANDS) expect(box.ask(`help ${name}`)[0]).toMatch(new RegExp(`^${name} `));
    for (const setting of SETTINGS) expect(box.ask(`help ${setting.name}`).at(-1)).toContain(describeValues(setting));
  });

  it("name nothing twice, and take each setting's default back as it is shown", () => {
    for (const table of [COMMANDS, SETTINGS]) expect(new Set(table.map(({ name }) => name)).size).toBe(table.length);
    const box = new Station();
    for (const setting of SETTINGS) {
      const value = showValue(initialValue(setting));
      expect([...box.ask(`set ${setting.name.toUpperCase()} ${value}`), ...box.ask(`set ${setting.name}`)]).toEqual([
        "OK",
        `SET: ${setting.name} = ${value}`,
      ]);
    }
  });

  it("change a port's speed after the OK has gone", () => {
    const box = new Station();
    box.ask("set console.baud 115200");
    box.ask("set gps.baud 4800");
    expect([box.hal.console.baud, box.hal.gps.baud, box.wait(0.5).hal.console.baud]).toEqual([9600, 4800, 115200]);
    expect(new Station({}, { store: box.hal.store }).hal.console.baud).toBe(115200);
  });
});
