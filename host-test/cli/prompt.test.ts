import { describe, expect, it } from "vitest";
import { complete, suggest } from "../../cli/completion.js";
import { Prompt } from "../../cli/prompt.js";
import { VirtualBox } from "../../sim/virtual-box.js";
import { PIN } from "../firmware/hf/pair.js";

/** A prompt in front of a box, and the lines that a terminal would be left showing. */
function desk() {
  const box = new VirtualBox({ settings: { id: "1234" } });
  const state = { written: "", quit: false };
  const prompt = new Prompt({
    send: (bytes) => box.hal.console.send(bytes),
    write: (text) => {
      state.written += text;
    },
    quit: () => {
      state.quit = true;
    },
  });
  prompt.print([]);
  function type(keys) {
    prompt.type(keys);
    for (let ticks = 0; ticks < 20; ticks++) {
      box.step();
      prompt.show(box.hal.console.take());
    }
    return state.written.split("\r\n").map((line) => line.split("\r\x1B[K").at(-1));
  }
  return { box, state, type };
}

describe("the prompt", () => {
  it.each(["on", "off"])("shows each line once, and completes it, with the box's echo %s", (echo) => {
    const { type } = desk();
    type(`echo ${echo}\r`);
    expect(type("se\t").at(-2)).toMatch(/selcall {2}.*set/);
    expect(type("t hf.dia\tc\t\r").slice(-3)).toEqual(["selbox> set hf.dialect codan ", "OK", "selbox> "]);
  });

  it("suggests the nearest command, and leaves on quit", () => {
    const { type, state } = desk();
    expect(type("stauts\r")).toEqual([
      "selbox> stauts",
      expect.stringMatching(/^ERROR: Bad command/),
      "Did you mean status?",
      "selbox> ",
    ]);
    type("Quit\r");
    expect(state.quit).toBe(true);
  });

  it("keeps a half-typed line below a report, and shows the box's own prompt", () => {
    const { type, box } = desk();
    type("prompt base\r");
    type("selc");
    box.box.reporter.notice("NEWS");
    expect(type("").slice(-2)).toEqual(["NEWS", "base> selc"]);
  });

  it("never shows a PIN, typed rightly, wrongly or recalled", () => {
    const { type, state, box } = desk();
    type(`pin ${PIN}\r`);
    expect(type(`unlcok ${PIN}\t\r\x1B[A`)).toContain("Did you mean unlock?");
    expect(box.hal.store.read("guard.a")).toBeDefined();
    expect(state.written).not.toContain(PIN);
  });

  it.each([
    ["HEL", "p "],
    ["set hf.pre", "amble "],
    ["set monitor of", "f "],
    ["help lbt.w", "ait "],
    ["channel de", "lete "],
    ["selcall 12", ""],
  ])("completes %s", (line, addition) => expect(complete(line).addition).toBe(addition));

  it.each([
    ["selcal 5678", "selcall"],
    ["set hf.preambel 2", "set hf.preamble"],
    ["set preamble 2", "set hf.preamble"],
    ["tx.level -3", "set tx.level"],
    ["set hf.dialect kodan", "set hf.dialect codan"],
    ["channel ad day 7045", "channel add"],
    ["selcall 12", undefined],
    ["xyzzy", undefined],
  ])("knows what %s may have meant", (line, meant) => expect(suggest(line)).toBe(meant));
});
