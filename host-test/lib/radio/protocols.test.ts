import { describe, expect, it } from "vitest";
import { PROTOCOLS } from "../../../lib/radio/protocols.js";
import { bytesOf } from "../../../sim/transceiver/dialect.js";

const ACK = { kind: "ack" };
const REFUSED = { kind: "refused" };
const frequency = (hz) => ({ kind: "frequency", hz });
const mode = (code) => ({ kind: "mode", code });

describe("an answer is found", () => {
  it.each([
    ["after its echo", "fefe94e003fd" + "fefee094030055040700fd", "frequency", frequency(7_045_500)],
    ["not in its echo", "fefe94e003fd" + "fefe94e004fd", "frequency", undefined],
    ["not in a broadcast", "fefe0094000055040700fd", "frequency", undefined],
    ["not from another radio", "fefee0a4fbfd", "ack", undefined],
    ["not with a bad digit", "fefee0940300a5040700fd", "frequency", undefined],
    ["not before its end", "fefee094030055040700", "frequency", undefined],
    ["after a collision", "fefee094fcfcfd" + "fefefee094fbfd", "ack", ACK],
    ["when it is no", "fefee094fafd", "ack", REFUSED],
    ["with the filter left off", "fefee0940401fd", "mode", mode("\x01")],
    ["as Hamlib's simic7300 gives it", "fefee0941c0001fbfd", "ack", ACK],
    ["as Hamlib's simxiegug90 gives it", "fefe94e0030040071400fd", "frequency", frequency(14_074_000)],
  ])("in CI-V %s", (_, hex, expected, answer) => {
    expect(PROTOCOLS.icom.find(bytesOf(hex), expected, 0x94)).toEqual(answer);
  });

  it.each([
    ["0140740003", "frequency", frequency(14_074_000)],
    ["f0" + "0070455081", "frequency", frequency(7_045_500)],
    ["0070455081", "mode", mode("\x01")],
    ["00704550", "frequency", undefined],
    ["0070455055", "frequency", undefined],
    ["0000000003", "frequency", undefined],
  ])("in an FT-817's %s", (hex, expected, answer) => {
    expect(PROTOCOLS.ft817.find(bytesOf(hex), expected, 0)).toEqual(answer);
  });

  it.each([
    ["kenwood", "?;FA00014074000;IF000;FA00007045500;FA0", "frequency", frequency(7_045_500)],
    ["kenwood", "FA007045500;", "frequency", undefined],
    ["kenwood", "FA           ;", "frequency", undefined],
    ["kenwood", "?;", "frequency", { kind: "busy" }],
    ["kenwood", "MD2;MD$1;", "mode", mode("2")],
    ["yaesu", "FA007045500;", "frequency", frequency(7_045_500)],
    ["yaesu", "MD0C;", "mode", mode("C")],
    ["rigctld", "RPRT 0\n", "ack", ACK],
    ["rigctld", "RPRT -9\n", "ack", REFUSED],
    ["rigctld", "RPRT 0\n70455", "frequency", undefined],
    ["rigctld", "RPRT 0\n7045500\n", "frequency", frequency(7_045_500)],
    ["rigctld", "USB\n", "mode", undefined],
    ["rigctld", "PKTUSB\n2400\n", "mode", mode("PKTUSB")],
  ])("in %s's %j", (type, heard, expected, answer) => {
    expect(PROTOCOLS[type].find(heard, expected, 0)).toEqual(answer);
  });
});
