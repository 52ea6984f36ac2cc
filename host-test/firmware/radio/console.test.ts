import { describe, expect, it } from "vitest";
import { Station } from "../../support/station.js";
import { Rig } from "./rig.js";

describe("the radio's commands", () => {
  it.each(["chan", "chan A", "freq", "sideband", "sb usb", "scan on", "lock on", "chantest 5678"])(
    "%s is not supported with no radio",
    (command) => {
      const station = new Station({ id: "1234" });
      expect([station.ask("channel add A 4010"), station.ask(command)]).toEqual([["OK"], ["ERROR: Not supported"]]);
    },
  );

  it("answer as CICS does", () => {
    const rig = new Rig();
    const talk = [
      ["chan", "CHAN: LOW"],
      ['channel add "FLYING DOC" 5300.125 data rxonly noscan', "OK"],
      ["CHAN='FLYING DOC'", 'CHAN: "FLYING DOC"'],
      ["freq", "FREQ: 5300.125 RX, INHIBIT TX"],
      ["freq 7000", "FREQ: 7045.5 RX/TX"],
      ["chan?", "CHAN: MID"],
      ["freq 11612", "FREQ: 11612.0 RX/TX"],
      ["sideband", "SIDEBAND: LSB"],
      ["sb USB", "SIDEBAND: USB"],
      ["sideband", "SIDEBAND: USB"],
      ["sideband am", "ERROR: Not supported"],
      ["freq 11613", "ERROR: Channel not found"],
      ["chan mid", "ERROR: Channel not found"],
      ["lock", "LOCK: OFF"],
      ["lock on", "LOCK: ON"],
      ["lock abort", "LOCK: ABORT"],
      ["lock", "LOCK: OFF"],
      ["scan", "SCAN: OFF"],
      ["scan on", "SCAN: ON"],
      ["scan off", "SCAN: OFF"],
      ["chan", "CHAN: HIGH"],
    ];
    expect(talk.map(([command]) => [command, ...rig.ask(command)])).toEqual(talk);
    expect(rig.wait(1).ask("radio")).toEqual(["RADIO: icom, OK, 11612.0, USB, HIGH, OFF"]);
  });

  it("list, replace and delete channels, and the radio follows", () => {
    const rig = new Rig();
    rig.type("channel add LOW 3995 lsb noscan", "channel delete MID", "channel add NEW 8000 data rxonly").wait(1);
    expect(rig.ask("channel list")).toEqual([
      "CHANNEL: LOW, 3995.0, LSB, NOSCAN",
      "CHANNEL: HIGH, 11612.0, LSB",
      "CHANNEL: NEW, 8000.0, USB, DATA, RXONLY",
    ]);
    expect(rig.radio.channel).toBe("3995 lsb");
    expect(rig.type("channel delete LOW").wait(1).radio.channel).toBe("11612 lsb");
    rig.type("channel delete HIGH", "channel delete NEW").wait(1);
    expect([rig.ask("channel list"), rig.ask("scan on")]).toEqual([["CHANNEL: none"], ["ERROR: Channel not found"]]);
  });

  it.each([
    ["channel add X 7.045", "The frequency must be from 100 to 470000 kHz"],
    ["channel add X 7045000", "The frequency must be"],
    ["channel add X 1e4", "The frequency must be"],
    ["channel add X 7045 am", "Bad command"],
    ["channel add X 7045 usb lsb", "Bad command"],
    ["channel add X", "Bad command"],
    ["channel add A,B 7045", "A channel's name has"],
    ["channel add SEVENTEEN-LETTERS 7045", "A channel's name has"],
    ['channel add "" 7045', "A channel's name has"],
    ['channel delete ""', "Channel not found"],
    ["channel delete X", "Channel not found"],
    ["channel drop LOW", "Bad command"],
  ])("refuse %s", (command, error) => {
    const rig = new Rig();
    expect(rig.ask(command)[0]).toContain(`ERROR: ${error}`);
    expect(rig.ask("channel list")).toHaveLength(3);
  });

  it("do not retune a keyed radio", () => {
    const rig = new Rig().type("ptt on").wait(1);
    expect(rig.ask("chan MID")).toEqual(["ERROR: PTT active"]);
    rig.type("channel add LOW 4020").wait(1).type("ptt off").wait(1);
    expect([[...rig.sentOn], rig.radio.hz]).toEqual([[4_010_000], 4_020_000]);
  });

  it("change nothing on a locked box", () => {
    const rig = new Rig().type("pin 73519046").wait(0.1);
    rig.box.lock.stun("73519046");
    const changes = ["chan MID", "freq 7000", "sb lsb", "scan on", "channel add X 5000", "channel delete LOW"];
    for (const command of [...changes, "contact add X 5678", "contact delete X", "callback", "chantest 5678"]) {
      expect([command, ...rig.ask(command)]).toEqual([command, "ERROR: System locked"]);
    }
  });

  it("take a radio with no control to be on the channel that hf.channel names", () => {
    const station = new Station({ id: "1234", "hf.channel": "VOLMET" });
    station.ask("channel add VOLMET 6676 rxonly");
    expect(station.ask("selcall 5678")).toEqual(["ERROR: Transmit inhibited"]);
  });
});
