import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { splitWords } from "../../firmware/console/words.js";
import { SETTINGS } from "../../firmware/tables.js";
import { InputError } from "../../lib/input-error.js";
import { levelIn, pairsIn, positionIn, SETTING_LINE, STATUS_LINE } from "../../web/box/answers.js";
import { checkLine, lineOf, masked } from "../../web/box/console-line.js";
import { channelsIn, contactsIn } from "../../web/box/network-answers.js";
import { NoAnswer, Session } from "../../web/box/session.js";
import { changesFrom, forTheFleet, readSettingsFile, settingsFile } from "../../web/box/settings-file.js";
import { Station } from "../support/station.js";

/** A session with the real console at its baud rate, and with its echo on as after power-up. */
function connected(settings = {}) {
  const station = new Station(settings, { pacedConsole: true });
  station.box.console.echo = true;
  const heard = { lines: [], events: [] };
  const session = new Session((text) => station.hal.console.send(text), {
    onLine: (line) => heard.lines.push(line),
    onEvent: (event) => heard.events.push(event),
  });
  const run = (seconds) => {
    for (let step = 0; step < seconds * 50; step++) {
      station.step();
      session.receive(station.text);
      station.clear();
    }
  };
  return { station, session, heard, run };
}

describe("a console line", () => {
  it("is cut back into the words that made it", () => {
    const word = fc.oneof(fc.string(), fc.constantFrom("$GPS", "a=b?", "it's", "\\", "#", ""));
    fc.assert(
      fc.property(fc.array(word), (words) => void expect(splitWords(lineOf(words), () => "EXPANDED")).toEqual(words)),
    );
  });

  it.each([
    "stun 1234 12345678",
    "PIN=12345678",
    " unlock 12345678",
    "unlok 12345678",
    "12345678",
    '"pin" 12345678',
    "set 12345678",
    "help 12345678",
    "unlock12345678",
  ])("%s shows no digits", (line) => expect(masked(line)).not.toMatch(/\d/));

  it("has its accents and curved quotes folded, and a character with no twin is refused by name", () => {
    expect(lineOf(["pagecall", "1234", "“Café” isn’t"])).toBe('pagecall 1234 "\\"Cafe\\" isn\'t"');
    expect(() => checkLine(lineOf(["pagecall", "1234", "OK 👍"]))).toThrow("no character like 👍");
  });

  it("keeps the digits of an ordinary command", () => expect(masked("selcall 1234")).toBe("selcall 1234"));
});

describe("a session", () => {
  it("gives each question its own answer, also one whose answer is the mark", async () => {
    const { session, run } = connected();
    const lines = ["ver", "echo", "selcall 1", "ECHO=off", "# nothing", "echo on", "set id"];
    const answers = Promise.all(lines.map((line) => session.ask(line)));
    run(2);
    expect(await answers).toEqual([
      ["CICS: V3.37"],
      ["ECHO: OFF"],
      ["ERROR: Invalid address"],
      ["ECHO: OFF"],
      [],
      ["ECHO: ON"],
      ["SET: id = none"],
    ]);
  });

  it("gets in step with a box that still owes answers, and drops its half-typed line", async () => {
    const { station, session, heard, run } = connected({ id: "1234" });
    station.hal.console.send("prompt time\rhelp\recho off\rprompt off\recho off\recho on\rselcall 5678");
    const answers = Promise.all([session.synchronise(60_000), session.ask("ver")]);
    run(15);
    expect((await answers)[1]).toEqual(["CICS: V3.37"]);
    expect(heard.lines).toEqual(["CICS: V3.37"]);
  });

  it("keeps all of a poll's answer to itself, and passes notices on", async () => {
    const { session, heard, run } = connected({ id: "1234", lbt: "off", "gps.fixed": "-33.5,151.25" });
    const answers = Promise.all([
      session.ask("selcall 5678"),
      session.ask("status", { claims: STATUS_LINE }),
      session.ask("meter", { claims: /^METER/ }),
    ]);
    run(3);
    const [, status, meter] = await answers;
    expect(heard.lines.sort()).toEqual(["CALL STARTED", "OK"]);
    expect(positionIn(pairsIn(status, STATUS_LINE))).toEqual({ lat: -33.5, lon: 151.25 });
    expect(levelIn(meter)).toEqual({ rmsDb: -99, peakDb: -99, clipping: false });
  });

  it("refuses text that would be a second command", async () => {
    const write = vi.fn();
    await expect(new Session(write, undefined).ask(lineOf(["pagecall", "1234", "A\rptt on"]))).rejects.toThrow(
      InputError,
    );
    expect(write).not.toHaveBeenCalled();
  });

  it("gives up on a silent box, and does not send what was waiting", async () => {
    const write = vi.fn();
    const session = new Session(write, undefined);
    const outcomes = await Promise.allSettled([session.ask("ver", { patienceMs: 1 }), session.ask("selcall 1234")]);
    expect(outcomes.map(({ reason }) => reason instanceof NoAnswer)).toEqual([true, true]);
    expect(write).toHaveBeenCalledTimes(1);
  });

  it("makes printable lines of any bytes, and still finds the next event", () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(fc.string({ unit: "binary" }), fc.json())), (pieces) => {
        const { lines, events } = { lines: [], events: [] };
        const session = new Session(() => {}, {
          onLine: (line) => lines.push(line),
          onEvent: (event) => events.push(event),
        });
        for (const piece of [...pieces, '\r\n{"t":1,"mode":"hf",', '"kind":"selcall"}\r\n']) session.receive(piece);
        expect(lines.join("")).toMatch(/^[ -~]*$/);
        expect(events).toEqual([{ t: 1, mode: "hf", kind: "selcall" }]);
      }),
    );
  });
});

describe("a settings file", () => {
  const setUpOf = (station) => ({
    settings: pairsIn(station.ask("set"), SETTING_LINE),
    channels: channelsIn(station.ask("channel list")),
    contacts: contactsIn(station.ask("contact list")),
  });
  const read = (content) => readSettingsFile(new File([content], "f"));

  it("carries every setting, channel and contact, to the page or typed at a console", async () => {
    const station = new Station({ id: "0123", "gps.fixed": "-1,2", "tx.level": "-7.5", "console.baud": "4800" });
    const lines = [
      'channel add "DAY 1" 7045.125 lsb data rxonly noscan',
      'contact add "BASE CAMP" 0012',
      'set track.to "BASE CAMP"',
    ];
    expect(lines.flatMap((line) => station.ask(line))).toEqual(["OK", "OK", "OK"]);
    const setUp = setUpOf(station);
    const text = settingsFile(setUp);
    expect(Object.keys(setUp.settings)).toHaveLength(SETTINGS.length);
    expect(text.split("\n")).toEqual(expect.arrayContaining(lines));
    expect(await read(text)).toEqual(setUp);
    expect(text).toMatch(/set console.baud 4800\n$/);
    const other = new Station();
    expect(new Set(text.split("\n").flatMap((line) => other.ask(line)))).toEqual(new Set(["OK"]));
    expect(setUpOf(other)).toEqual(setUp);
  });

  it("for the fleet lacks only what is the box's own", () => {
    const setUp = setUpOf(new Station());
    const left = Object.keys(setUp.settings).filter((name) => !(name in forTheFleet(setUp).settings));
    expect(left.sort()).toEqual(["dtmf.id", "gps.fixed", "id", "sitor.id", "tone.id"]);
  });

  it("changes only what differs, and offers to remove names only from a list that it has", async () => {
    const present = await read(
      "set id 1234\nchannel add DAY 7045\ncontact add Base 1111\ncontact add OLD 2222\ncontact add SAME 3333",
    );
    expect(
      changesFrom(present, await read("set id 1234\nset lbt off\ncontact add BASE 4444\ncontact add SAME 3333")),
    ).toEqual({
      changes: [
        ["contact", "add", "BASE", "4444"],
        ["set", "lbt", "off"],
      ],
      removals: [["contact", "delete", "OLD"]],
    });
  });

  it("may be in UTF-16, hold what a word processor types, and put a setting back", async () => {
    const text = "\uFEFFSET\tID 1234\r\nunset mode\r\nset gps.fixed 32°06′S 115°48′E\r\ncontact add “José 2” 5678";
    expect(await read(Buffer.from(text, "utf16le"))).toEqual({
      settings: { id: "1234", mode: "hf", "gps.fixed": "-32.1,115.8" },
      channels: [],
      contacts: [{ name: "Jose 2", address: "5678" }],
    });
  });

  it.each([
    "ptt on",
    "channel add DAY 1",
    "contact delete BASE",
    "stun 1234 12345678",
    "set 12345678 1",
    "set id",
    'set id "1234',
  ])("refuses %s, and does not repeat it", async (line) => {
    const error = await read(`set id 1234\n${line}`).catch((thrown) => thrown);
    expect(error.message).toMatch(/^f, line 2: /);
    expect(error.message).not.toContain("1234");
  });

  it("fails only with an InputError, whatever its bytes", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(
          fc.uint8Array(),
          fc.string().map((text) => `set ${text}`),
        ),
        async (content) => {
          await expect(read(content)).rejects.toThrow(InputError);
        },
      ),
    );
  });
});
