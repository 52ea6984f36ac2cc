/** Three stations with every feature in use at once, worked at random through radio faults and power cuts. */
import { expect, it } from "vitest";
import { MemoryStore } from "../../hal/host/memory-store.js";
import { Air } from "../../sim/air.js";
import { Random } from "../../sim/channel/random.js";
import { SimulatedTransceiver, TRANSCEIVER_TYPES } from "../../sim/transceiver/index.js";
import { Operator } from "../display/operator.js";
import { LONG } from "../support/programs.js";
import { PIN } from "./hf/pair.js";

const NAMES = { BASE: "1234", TRUCK: "5678", MEDIC: "4321" };
const PTT_LIMIT_MS = 20_000;
const SET_UP = [
  ...["channel add DAY 11612", "channel add NIGHT 5455", "channel add VOLMET 6676 rxonly"],
  ...["set gps.fixed -32,116", "set ptt.limit 20", "set emergency.pause 8", "set page.pause 5", "set hf.wait 8"],
  ...["set track.minutes 1", "set poll.minutes 1", `pin ${PIN}`, "scan on"],
  ...Object.entries(NAMES).map(([name, id]) => `contact add ${name} ${id}`),
];
/** `@` is one of the stations. */
const COMMANDS = [
  ...["selcall @", "selcall 0000", "selbeacon @", "gpsbeacon @", "gpsposition @", "statuscall @", 'statuscall @ "X"'],
  ...['pagecall @ "HELLO"', 'pagecall @ "AGAIN" repeat', "telcall @ 0891234567", "hangup @", "callback", "chantest @"],
  ...["emergency @", "emergency @ repeat", "emergency off", "alarm off", "hangup", "hangup", `stun @ ${PIN}`],
  ...[`unlock ${PIN}`, `unlock ${PIN}`, "set track.to @", "set poll.list all", "unset poll.list", "fleet", "log json"],
  ...["scan on", "scan off", "chan DAY", "chan NIGHT", "chan VOLMET", "lock on", "lock off", "ptt on", "testtone"],
  ...[
    "set mode hf",
    "set mode hf",
    "set mode tone",
    "set mode sitor",
    "set mode mpt",
    "mpt site on",
    "sitor call 32610",
  ],
  ...[
    "events json",
    "progress on",
    "set monitor on",
    "set hf.dialect codan",
    "contact delete @",
    "set waypoints console",
  ],
];

class Member {
  readonly store = new MemoryStore();
  station: Operator;

  constructor(
    readonly id: string,
    readonly radio: SimulatedTransceiver,
    readonly air: Air,
  ) {
    this.powerUp();
  }

  powerUp(): void {
    this.station = new Operator({ "hf.preamble": "auto" }, { store: this.store, transceiver: this.radio });
    this.air.add(this.station);
  }

  /** Checks all that it has done since power-up. */
  powerDown(): void {
    const { station } = this;
    const keyedMs = station.spans("ptt").map(({ fromMs, toMs }) => Math.min(toMs, station.nowMs) - fromMs);
    if (!station.text.includes("SITE")) expect(Math.max(0, ...keyedMs)).toBeLessThan(PTT_LIMIT_MS + 200);
    expect(station.text).not.toContain(PIN);
    expect(station.box.warnings).toEqual([]);
    this.air.remove(station);
  }
}

function convoy(random: Random, air: Air): Member[] {
  return Object.values(NAMES).map((id) => {
    const type = random.pick(TRANSCEIVER_TYPES);
    const member = new Member(id, new SimulatedTransceiver(type), air);
    const own = [`set id ${id}`, `set radio.type ${type}`, `set radio.ptt ${random.pick(["line", "cat"])}`];
    member.station.type(...own, ...SET_UP);
    return member;
  });
}

function meddle(member: Member, random: Random): void {
  const { station, radio } = member;
  if (random.next() < 0.7) station.type(random.pick(COMMANDS).replace("@", random.pick(Object.keys(NAMES))));
  else {
    random.pick<() => unknown>([
      () => station.hal.keypad?.type(Array.from({ length: 4 }, () => random.pick("1234#*ABC")).join("")),
      () => station.hal.keypad?.type(`${random.pick(Object.values(NAMES))}#`),
      () => station.hal.press("call", 200),
      () => station.hal.press("emergency", 2200),
      () => (radio.plugged = random.next() < 0.7),
      () => (radio.on = random.next() < 0.7),
      () => radio.keyed || radio.tune(3_500_000),
      () => [member.powerDown(), member.powerUp()],
    ])();
  }
  expect(station.screen).not.toContain(PIN);
}

it.each(Array.from({ length: LONG ? 200 : 2 }, (_, seed) => seed))(
  "whatever went before, the emergency button raises a scanning base, and then all falls silent (%i)",
  (seed) => {
    const random = new Random(seed);
    const air = new Air([], { seed });
    const members = convoy(random, air);
    air.run(2);
    for (let step = 0; step < 40; step++) {
      meddle(random.pick(members), random);
      air.run(random.pick([0.02, 0.2, 1, 3, 6]));
    }

    const [base, truck] = members;
    for (const { radio, station } of members) {
      Object.assign(radio, { on: true, plugged: true });
      station.type(`unlock ${PIN}`);
    }
    const stop = ["emergency off", "ptt off", "mpt site off", "set mode hf", "hangup", "alarm off", "scan on"];
    for (const { station } of members) if (station !== truck.station) station.type(...stop);
    air.run(3);
    const since = base.station.text.length;
    truck.station.hal.press("emergency", 2200);
    const heard = /EMERGENCY: \w+, +5678|"kind":"emergency".*"from":"5678"/;
    air.runUntil(() => heard.test(base.station.text.slice(since)), 120);

    for (const { station } of members) station.type(`unlock ${PIN}`, ...stop, "unset track.to", "unset poll.list");
    air.settle(120);
    for (const member of members) member.powerDown();
    expect(members.map(({ station }) => station.keyed)).toEqual([false, false, false]);
  },
);
