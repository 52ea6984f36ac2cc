import { expect, it } from "vitest";
import { Random } from "../../../sim/channel/random.js";
import { TRANSCEIVER_TYPES } from "../../../sim/transceiver/index.js";
import { LONG } from "../../support/programs.js";
import { CHANNELS, Rig } from "./rig.js";

const COMMANDS = [
  ...["chan LOW", "chan MID", "chan HIGH", "chan VOLMET", "scan on", "scan on", "scan off", "hangup", "freq 5000"],
  ...["selcall 5678", "testtone 1000 0.2", "testtone 1000 0.2", "ptt on", "ptt off", "chantest 5678", "radio"],
  ...["channel delete MID", "channel add MID 7045.5", "connect tcvr rf 9000000", "sideband lsb"],
];
const ALLOWED_HZ = [4_010_000, 7_045_500, 11_612_000];
const RUNS = Array.from({ length: LONG ? 400 : 4 }, (_, seed) => [TRANSCEIVER_TYPES[seed % 4], seed]);

it.each(RUNS)("a radio of type %s keys only on its channels through any mishaps, and recovers (%i)", (type, seed) => {
  const random = new Random(seed);
  const settings = { "radio.ptt": random.pick(["line", "cat"]), "scan.hold": "2", "mute.hold": "2" };
  const rig = new Rig(settings, { type, channels: [...CHANNELS, "VOLMET 6676 rxonly"] });
  const { radio } = rig;
  const mishaps = [
    () => (radio.on = random.next() < 0.7),
    () => (radio.plugged = random.next() < 0.7),
    () => (radio.delayMs = random.pick([0, 0, 100, 600, 1500])),
    () => (radio.chatty = !radio.chatty),
    // Nothing can stop a hand that turns the dial after the radio's last word.
    () => rig.box.transmitter.settled && !rig.box.transmitter.keyed && !radio.keyed && radio.tune(3_500_000),
  ];
  for (let step = 0; step < 60; step++) {
    if (random.next() < 0.3) random.pick(mishaps)();
    else rig.type(random.pick(COMMANDS));
    rig.wait(random.pick([0.02, 0.1, 0.3, 1, 2]));
  }
  expect([...rig.sentOn].filter((hz) => !ALLOWED_HZ.includes(hz))).toEqual([]);

  Object.assign(radio, { on: true, plugged: true, delayMs: 0 });
  rig.type("hangup", "scan on").wait(9).radio.visits.length = 0;
  rig.wait(2);
  expect([radio.keyed, radio.visits.length > 4, rig.box.radio.fault]).toEqual([false, true, undefined]);
});
