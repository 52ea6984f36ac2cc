import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { splitWords } from "../../firmware/console/words.js";
import { SETTINGS } from "../../firmware/tables.js";
import { InputError } from "../../lib/input-error.js";
import { levelIn, pairsIn, positionIn, SETTING_LINE, STATUS_LINE } from "../../web/box/answers.js";
import { lineOf, masked } from "../../web/box/console-line.js";
import { NoAnswer, Session } from "../../web/box/session.js";
import { readSettingsFile, settingsFile } from "../../web/box/settings-file.js";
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
    expect(positionIn(pairsIn(status, STATUS_LINE))).toBe("-33.50000,151.25000");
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
  const settingsOf = (station) => pairsIn(station.ask("set"), SETTING_LINE);
  const read = (content) => readSettingsFile(new File([content], "f"));

  it("carries every setting, to the page or typed at a console", async () => {
    const settings = settingsOf(
      new Station({ id: "0123", "gps.fixed": "-1,2", "tx.level": "-7.5", "console.baud": "4800" }),
    );
    const text = settingsFile(settings);
    expect(Object.keys(settings)).toHaveLength(SETTINGS.length);
    expect(await read(text)).toEqual(settings);
    expect(text).toMatch(/set console.baud 4800\n$/);
    const other = new Station();
    expect(new Set(text.split("\n").flatMap((line) => other.ask(line)))).toEqual(new Set(["OK"]));
    expect(settingsOf(other)).toEqual(settings);
  });

  it("may be in UTF-16, and may put a setting back", async () => {
    expect(await read(Buffer.from("\uFEFFSET\tID 1234\r\nunset mode", "utf16le"))).toEqual({ id: "1234", mode: "hf" });
  });

  it.each(["ptt on", "stun 1234 12345678", "set 12345678 1", "set id", 'set id "1234'])(
    "refuses %s, and does not repeat it",
    async (line) => {
      const error = await read(`set id 1234\n${line}`).catch((thrown) => thrown);
      expect(error.message).toMatch(/^f, line 2: /);
      expect(error.message).not.toContain("1234");
    },
  );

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
