import { describe, expect, it } from "vitest";
import { SimulatedTransceiver } from "../../sim/transceiver/index.js";
import { convoy, Operator, together } from "./operator.js";

const heard = (station) =>
  station.events.map(({ kind, from, text, number }) => [kind, from, text ?? number].join(" ").trim());

describe("calling from the keypad", () => {
  it("sends a selcall on digits and #, follows it, and is called back with B #", () => {
    const { base, truck, air } = convoy();
    expect(base.keys("5678")).toContain("5678_ | TRUCK");
    expect(base.keys("#")).toMatch(/^SELCALL.*TRUCK 5678 \| (WAITING|SENDING)/);
    base.until("SENDING");
    base.until("Listening for answer");
    expect(truck.until("SELCALL", 2)).toMatch(/^SELCALL \| 1234 \| To 5678/);
    expect(base.until("ANSWERED")).toContain("#:Again");
    air.settle();
    expect(truck.keys("*B")).toContain("CALL BACK | 1234");
    truck.keys("#");
    expect(base.until("To 1234")).toContain("TRUCK 5678");
  });

  it("says when nobody answers, tries again, and cancels", () => {
    const box = new Operator({ id: "1234", "hf.wait": "5" });
    box.keys("5678#");
    box.until("NO ANSWER");
    box.keys("#");
    box.until("SENDING");
    expect(box.keys("*")).toContain("CANCELLED");
    expect(box.keyed).toBe(false);
  });

  it("waits for a busy channel", () => {
    const { base, truck, air } = convoy();
    truck.type("testtone 1000 4");
    air.run(1);
    base.keys("4321#");
    air.run(1);
    expect(base.screen).toContain("WAITING | for a clear channel");
    base.until("SENDING");
  });

  it.each([
    ["A2#", "page 1234 ALL OK"],
    ["A1 44B444 0 22B2 C73 #", "page 1234 HI BA73"],
    ["C2", "gps 1234"],
    ["C3", "gps-request 1234"],
    ["C4", "beacon 1234"],
    ["C5 0891234567#", "telcall 1234 0891234567"],
    ["CC1", "hangup 1234"],
    ["CC2", "status-request 1234"],
  ])("address, then %s, sends %s", (keys, call) => {
    const { base, truck, air } = convoy({}, { events: "json" });
    base.keys(`5678${keys}`);
    air.runUntil(() => truck.events.length > 0, 30);
    expect(heard(truck)).toEqual([call]);
  });

  it("stores a name, and calls it from the list", () => {
    const box = new Operator({ id: "1234" });
    expect(box.keys("A")).toContain("None yet");
    expect(box.keys("4321C6 22B2 7777 33 #")).toContain("STORED | 4321_ | BASE");
    for (let i = 0; i < 7; i++) box.box.execute(["contact", "add", `VAN ${i}`, `500${i}`]);
    expect(box.keys("DAC")).toContain("NAMES 2/2 | 1▶VAN 5 5005 | 2 VAN 6 5006");
    expect(box.keys("2#")).toContain("VAN 6 5006");
    expect(box.box.transmitter.settled).toBe(false);
  });

  it("never calls a number that was not meant", () => {
    const box = new Operator({ id: "123456" });
    expect(box.keys("12#")).toContain("NOT DONE | Invalid address");
    expect(box.keys("5678901#")).toContain("Invalid address");
    box.keys("56");
    box.wait(21);
    expect(box.keys("78")).toContain("| 78_ |");
    expect(box.keys("**")).toContain("Type a number");
    expect(box.spans("ptt")).toEqual([]);
  });

  it("keeps a page that was refused or left", () => {
    const box = new Operator();
    expect(box.keys("5678A1 44B444 #")).toContain("NOT DONE");
    expect(box.keys("*")).toContain("HI_");
    expect(box.keys("D5678A")).toContain("Go on: HI");
  });

  it.each([
    ["tone", { "tone.id": "12345" }, "12345#", "TONE CALL"],
    ["dtmf", { "dtmf.id": "12A" }, "12AAA#", "DTMF KEYS | 12A"],
  ])("dials in the %s mode, and the called box shows it", (mode, id, keys, shown) => {
    const [caller, called] = [new Operator({ mode }), new Operator({ mode, ...id })];
    together(caller, called);
    caller.keys(keys);
    called.until(shown, 10);
    expect(caller.screen).toMatch(/SENT|ANSWERED/);
  });

  it("sends DTMF from the menu in another mode", () => {
    const [caller, called] = [new Operator({ id: "1234" }), new Operator({ mode: "dtmf", monitor: "on" })];
    const air = together(caller, called);
    caller.keys("D33 A7AA#");
    air.settle();
    expect(called.lines).toEqual(["DTMF: *7#"]);
  });

  it("follows a SITOR call to its end", () => {
    const box = new Operator({ mode: "sitor", "sitor.cycles": "6" });
    expect(box.keys("32610#")).toContain("SITOR CALL | 32610");
    box.until("NO ANSWER");
  });

  it("calls back on the caller's channel, but calls a name on the chosen one", () => {
    const [base, truck] = ["1234", "5678"].map((id) => {
      const box = new Operator({ id, "radio.type": "icom" }, { transceiver: new SimulatedTransceiver("icom") });
      for (const line of ["channel add DAY 7045", "channel add NIGHT 3760", "chan DAY"]) box.ask(line);
      return box;
    });
    const air = together(base, truck);
    base.ask("contact add TRUCK 5678");
    truck.keys("1234#");
    air.settle();
    base.keys("DD13 A1#");
    expect(base.until("SENDING")).toContain("SELCALL NIGHT");
    base.keys("*DB#");
    expect(base.until("SENDING")).toContain("SELCALL DAY");
  });

  it("ranks the channels", () => {
    const box = new Operator({ id: "1234", "radio.type": "icom" }, { transceiver: new SimulatedTransceiver("icom") });
    for (const line of ["channel add DAY 7045", "channel add NIGHT 3760"]) box.ask(line);
    expect(box.keys("5678CC3")).toContain("Trying each channel");
    expect(box.until("DONE", 120)).toMatch(/DAY, NO ANSWER.*NIGHT, NO ANSWER/);
  });

  it("follows the call button's call, and tells why it made none", () => {
    const box = new Operator({ id: "1234" });
    box.hal.press("call", 200);
    box.until("no address", 2);
    box.keys("*");
    box.ask("set button.call 5678");
    box.hal.press("call", 200);
    box.until("5678 | SENDING", 5);
  });

  it("leaves all but an emergency to a console that has sole control", () => {
    const box = new Operator({ id: "1234", "radio.type": "icom" }, { transceiver: new SimulatedTransceiver("icom") });
    box.ask("lock on");
    expect(box.keys("5678#")).toContain("The console has sole");
    expect(box.keys("DD6#")).toContain("YOUR EMERGENCY CALL");
  });
});

describe("being called", () => {
  it("shows the whole of the longest page, as text, and wakes the display for it", () => {
    const page = '<b>"MEET"</b> at the north gate \\n 1430 with fuel & 2 tyres, over'.slice(0, 64);
    const { base, truck, air } = convoy({ "display.dim": "5" }, { "hf.dialect": "codan" });
    air.run(6);
    expect(base.hal.display?.dimmed).toBe(true);
    truck.box.execute(["pagecall", "1234", page]);
    base.until("PAGE");
    expect(base.box.front?.lines().slice(2, 6).join("").replaceAll(" ", "")).toBe(page.replaceAll(" ", ""));
    air.run(0.4);
    expect(base.hal.display?.dimmed).toBe(false);
    expect(base.draws('<b>"MEET"</b>')).toBe(true);
  });

  it("gives range and bearing for a position that was asked for", () => {
    const { base, truck } = convoy();
    base.keys("5678C3");
    expect(base.until("km")).toContain("POSITION | TRUCK 5678 | 16.9 km 200° S | 32.0952°S 115.8006°E");
    expect(truck.screen).toContain("Type a number");
    expect(base.keys("*D2")).toContain("TRUCK 16.9 km");
    expect(base.keys("1")).toContain("Position 0 min ago");
  });

  it("is not disturbed by calls for others, even with the monitor on", () => {
    const { base, truck, air } = convoy({ monitor: "on", "display.dim": "5" });
    truck.type("emergency 4321");
    air.settle();
    air.run(2);
    expect(base.box.log.newest).toBe(0);
    expect([base.screen.includes("D:Menu"), base.hal.display?.dimmed]).toEqual([true, true]);
  });

  it("sleeps through routine position reports", () => {
    const { base, truck, air } = convoy({ "display.dim": "5" });
    base.ask("set poll.list 5678");
    air.runUntil(() => truck.keyed, 200);
    air.settle();
    air.run(1);
    expect([base.screen.includes("D:Menu"), base.hal.display?.dimmed]).toEqual([true, true]);
    expect(base.keys("D2")).toContain("TRUCK 16.9 km");
  });

  it("counts the calls that nobody saw, and reads them from the log", () => {
    const { base, truck, air } = convoy();
    base.ask("time 2027-02-24 22:28");
    truck.type("selcall 1234");
    air.settle();
    truck.type('pagecall 1234 "ONE"');
    air.settle();
    expect(base.box.panel.called).toBe(true);
    base.wait(120);
    expect(base.screen).toContain("2 MISSED CALLS");
    expect(base.keys("C")).toMatch(/^PAGE 24\/02 22:28 \| TRUCK 5678 \| ONE .* 1\/2$/);
    expect(base.keys("BB")).toMatch(/^SELCALL .* 2\/2$/);
    expect(base.keys("A")).toContain("ONE");
    expect(base.keys("*")).not.toContain("MISSED");
  });

  it("does not take the screen from under someone's fingers, nor lose what they typed", () => {
    const { base, truck } = convoy();
    base.keys("4321A1C");
    truck.type("selcall 1234");
    for (let tries = 0; tries < 20 && base.box.log.newest < 0; tries++) {
      expect(base.keys("7*")).toContain("PAGE 4321");
      base.air.run(1);
    }
    base.keys("9");
    expect(base.box.panel.alarming).toBe(false);
    base.until("SELCALL", 4);
    expect(base.keys("*")).toContain("9_");
  });
});

describe("an emergency", () => {
  it("holds the screen until #, while the sender sees its count and how to stop", () => {
    const { base, truck } = convoy({}, { "emergency.pause": "10" });
    truck.hal.press("emergency", 2500);
    expect(base.until("EMERGENCY")).toContain("TRUCK 5678 | 16.9 km 200° S");
    expect(truck.until("1 of 10 sent")).toContain("To stop: * then #");
    base.ask("hangup");
    truck.ask("set gps.fixed -32.2,115.8006");
    expect(base.keys("*D1234ABC")).toContain("#:Acknowledge");
    base.until("32.2000°S");
    expect(base.box.panel.emergencyPending).toBe(true);
    expect(base.keys("#")).toMatch(/32.2000°S.*#:Call/);
    expect(base.box.panel.alarming).toBe(false);
    expect(truck.keys("**")).toContain("YOUR EMERGENCY CALL");
    expect(truck.keys("*#")).toContain("D:Menu");
    expect(truck.ask("emergency")).toEqual(["EMERGENCY CALL: OFF"]);
  });

  it("shows each of two before the alarm stops, and is not acknowledged by a key that was on its way", () => {
    const { base, truck } = convoy();
    const van = new Operator({ id: "4321" });
    const air = together(base, truck, van);
    truck.type("emergency 1234");
    for (let tries = 0; tries < 100 && !base.box.panel.emergencyPending; tries++) base.keys("*");
    expect(base.keys("#")).toContain("#:Acknowledge");
    air.settle();
    van.type("emergency 1234");
    expect(base.until("+1")).toContain("TRUCK 5678");
    expect(base.keys("#")).toContain("EMERGENCY | 4321 | No position");
    expect(base.box.panel.alarming).toBe(true);
    base.keys("#");
    expect(base.box.panel.alarming).toBe(false);
  });

  it("keeps the position when a repeat has none, and after the call button has stopped the alarm", () => {
    const { base, truck, air } = convoy();
    truck.type("emergency 1234");
    air.settle();
    air.run(8);
    truck.type("emergency 1234 nogps");
    air.settle();
    expect(base.lines.filter((line) => line.startsWith("EMERGENCY")).at(-1)).not.toContain("3205");
    base.hal.press("call", 200);
    expect(base.until("#:Call", 2)).toContain("16.9 km");
  });

  it("says so when every try has gone unanswered", () => {
    const box = new Operator({ id: "1234", "emergency.tries": "1" });
    expect(box.keys("D6")).toContain("to everyone");
    box.keys("#");
    box.until("NO ANSWER");
  });
});
