import { describe, expect, it } from "vitest";
import { MemoryStore } from "../../hal/host/memory-store.js";
import { encodeCall } from "../../lib/selcall/codec.js";
import { selcallAudio } from "../signals/selcall.js";
import { Station } from "../support/station.js";
import { PIN } from "./hf/pair.js";

const WRONG = "11112222";

function boot(store = new MemoryStore(), settings = {}) {
  return new Station({ id: "5678", ...settings }, { store }).wait(0.1);
}

function withPin(settings = {}) {
  const box = boot(undefined, settings);
  box.ask(`pin ${PIN}`);
  return box;
}

/** What the box makes of a stun call from the air. */
function stun(box, pin, to = "5678", options = {}) {
  const before = box.lines.length;
  box.listen(selcallAudio(encodeCall({ kind: "stun", to, from: "1234", pin }, options), { dotsSeconds: 1 })).wait(1);
  return box.lines
    .slice(before)
    .find((line) => line !== "CALL DETECTED")
    ?.split(", ")[4];
}

const restarted = (box) => boot(box.hal.store);

describe("stun", () => {
  it("locks only for its own address, its own symbol and the right PIN", () => {
    expect(stun(boot(), PIN)).toBe("NO PIN");
    const box = withPin();
    expect(stun(box, WRONG)).toBe("WRONG PIN");
    expect(stun(box, `${PIN}0`)).toBe("WRONG PIN");
    for (const to of ["5670", "5600", "0000", "5679"]) expect(stun(box, PIN, to)).toBeUndefined();
    expect(stun(box, PIN, "5678", { stunSymbol: 110 })).toBe("UNUSABLE");
    expect(box.box.lock.locked).toBe(false);
    box.ask("set hf.stunsymbol 110");
    expect(stun(box, PIN, "5678", { stunSymbol: 110 })).toBe("LOCKED");
  });

  it("leaves a box that sends nothing and changes nothing, across power loss, until unlock", () => {
    const first = withPin();
    stun(first, PIN);
    const box = restarted(first);
    expect(box.lines).toEqual(["WARNING: This box is locked"]);
    for (const command of [
      "selcall 1234",
      "emergency 1234",
      "ptt on",
      "testtone",
      "tone 12345",
      "dtmf 1",
      "sitor call 1234",
      "mpt site on",
      "set id 1111",
      "unset id",
      "selfid 1111",
      "lbt off",
      `pin ${WRONG} ${PIN}`,
      `pin none ${PIN}`,
    ]) {
      expect([command, ...box.ask(command)]).toEqual([command, "ERROR: System locked"]);
    }
    box.hal.press("emergency", 3000);
    box
      .listen(selcallAudio([120, 56, 78, 100, 12, 34, 125, 125, 117]))
      .listen(selcallAudio([120, 56, 78, 100, 12, 34, 117]))
      .settle();
    expect([box.spans("ptt"), box.spans("alarm"), box.sent.some((sample) => sample !== 0)]).toEqual([[], [], false]);
    expect(box.ask(`unlock ${WRONG}`)).toEqual(["ERROR: Wrong PIN"]);
    expect(box.ask(`unlock ${PIN}`)).toEqual(["OK"]);
    expect(restarted(box).ask("selcall 1234")).toEqual(["OK"]);
  });

  it("cuts off what the box is sending", () => {
    const box = withPin();
    box.ask("testtone 500 30");
    stun(box, PIN);
    expect(box.spans("ptt")[0].toMs).toBeLessThan(9000);
  });

  it("makes the air wait after three wrong PINs, longer each time, and a restart does not help", () => {
    let box = withPin();
    expect([1, 2, 3, 4].map(() => stun(box, WRONG))).toEqual(["WRONG PIN", "WRONG PIN", "WRONG PIN", "WAITING"]);
    box = restarted(box);
    expect(stun(box, PIN)).toBe("WAITING");
    expect(stun(box.wait(25), WRONG)).toBe("WRONG PIN");
    expect(stun(box.wait(45), PIN)).toBe("WAITING");
    expect(stun(box.wait(5), PIN)).toBe("LOCKED");
  });

  it("makes the console wait likewise, for unlock and for pin", () => {
    let box = withPin();
    box.ask(`pin ${WRONG} ${WRONG}`);
    stun(box, PIN);
    box.ask(`unlock ${WRONG}`);
    box.ask(`unlock ${WRONG}`);
    expect(box.ask(`unlock ${PIN}`)).toEqual(["ERROR: Too many wrong PINs: wait 30 s"]);
    box.wait(30).ask(`unlock ${WRONG}`);
    box = restarted(box.wait(50));
    expect(box.ask(`unlock ${PIN}`)).toEqual(["ERROR: Too many wrong PINs: wait 60 s"]);
    expect(box.wait(60).ask(`unlock ${PIN}`)).toEqual(["OK"]);
  });

  it("never lets the air keep the owner out", () => {
    const box = withPin();
    for (let i = 0; i < 4; i++) stun(box, WRONG);
    expect(box.ask(`pin 99998888 ${PIN}`)).toEqual(["OK"]);
    stun(box, "99998888");
    for (let i = 0; i < 4; i++) expect(stun(box, WRONG)).toBe("ALREADY LOCKED");
    expect(box.ask("unlock 99998888")).toEqual(["OK"]);
  });

  it("changes or removes a PIN only with the old one", () => {
    const box = withPin();
    expect(box.ask(`pin ${WRONG}`)[0]).toMatch(/^ERROR: This box has a PIN/);
    for (const bad of ["1234567", "1".repeat(17), "1234567A"])
      expect(box.ask(`pin ${bad} ${PIN}`)).toEqual(["ERROR: Invalid PIN: it has 8 to 16 digits"]);
    expect(box.ask(`unlock ${PIN}`)).toEqual(["ERROR: Not locked"]);
    expect(box.ask(`pin none ${PIN}`)).toEqual(["OK"]);
    expect(stun(restarted(box), PIN)).toBe("NO PIN");
  });

  it.each(["text", "json"])(
    "shows no PIN in echo, %s events, the log or the store, however it is mistyped",
    (events) => {
      const box = boot(undefined, { events, monitor: "on" });
      box.box.console.echo = true;
      const lines = [
        `pin ${PIN}`,
        `PIN=${PIN}`,
        `pni ${PIN}`,
        PIN,
        `unlock${PIN}`,
        `  "unlock" ${PIN}`,
        `set pin ${PIN}`,
        `set ${PIN}`,
        `help ${PIN}`,
        `stun ${PIN}`,
        `stun 1234 ${PIN}`,
        `stun 1234 ${PIN} from ${PIN}`,
        `stun 1234 ${PIN}\x12\x01selcall \x12`,
        "\x1B[A\x1B[A\x1B[A\x15",
      ];
      for (const line of lines) box.ask(line);
      for (const character of `unlock ${PIN}\r`) box.wait(0.02).hal.console.send(character);
      box.settle();
      stun(box, PIN, "4321");
      stun(box, PIN, "4321", { stunSymbol: 109 });
      stun(box, PIN);
      for (const line of ["status", "log", "set", `unlock ${PIN}`]) box.ask(line);
      box.close();
      const all = box.text + [...box.hal.store.entries.values()];
      expect(all.match(/STUN-CALL/g).length).toBeGreaterThanOrEqual(6);
      expect(all).not.toMatch(/7351|9046|symbols|UNKNOWN/);
    },
  );
});
