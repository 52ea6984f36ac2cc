import { describe, expect, it } from "vitest";
import { HF_MODE } from "../../../firmware/hf/mode.js";
import { Rig } from "../radio/rig.js";

const HERE = { lat: -32.0952, lon: 115.8006 };
const MINUTE_MS = 60_000;

/** A box whose timers alone run, so that a day takes no time. Its calls are noted, and end after 10 s. */
class Hurried {
  readonly rig;
  readonly calls = [];
  readonly news = [];
  /** The addresses that answer a poll. */
  answering = [];
  nowMs;

  constructor(commands, settings = {}) {
    this.rig = new Rig({ "radio.type": "none", ...settings });
    const { box, hal } = this.rig;
    this.nowMs = this.rig.nowMs;
    hal.clock.nowMs = () => this.nowMs;
    box.console.output.report = (line) => this.news.push(line);
    box.mode(HF_MODE).place = (to, _, { channel, onDone }) => {
      this.calls.push({ to, channel, minutes: this.nowMs / MINUTE_MS });
      box.timers.after(10_000, () => {
        const answered = this.answering.includes(to);
        if (answered) this.hear(to);
        onDone({ sent: true, answered });
      });
    };
    for (const command of commands) this.do(command);
  }

  do(command) {
    const reply = this.rig.box.execute(command.split(" ")) ?? [];
    return typeof reply === "string" ? [reply] : [...reply];
  }

  /** Returns whether the report was routine. */
  hear(from, relation = "own", kind = "gps") {
    const call = { kind, from, to: "1234", report: kind === "gps" ? { position: HERE } : undefined };
    return this.rig.box.network.heard({ call, endMs: this.nowMs, snrDb: 3, relation, rang: false });
  }

  run(minutes) {
    for (const endMs = this.nowMs + minutes * MINUTE_MS; this.nowMs < endMs; this.nowMs += 500) {
      this.rig.box.timers.tick(this.nowMs);
    }
    return this;
  }
}

describe("tracking", () => {
  it("sends at once and then at its interval, but not like clockwork", () => {
    const { calls } = new Hurried(["set track.to 5678"]).run(24 * 60 - 10);
    const gaps = calls.slice(1).map(({ minutes }, i) => minutes - calls[i].minutes);
    expect([calls.length, calls[0].minutes < 0.1]).toEqual([48, true]);
    expect(gaps.filter((gap) => Math.abs(gap - 30) > 0.55)).toEqual([]);
    expect(new Set(gaps).size).toBeGreaterThan(20);
  });

  it("stops when it is unset, and starts by itself at power-up", () => {
    const box = new Hurried([], { "track.to": "5678", "track.minutes": "1" }).run(2.5);
    box.do("unset track.to");
    expect(box.run(5).calls).toHaveLength(3);
  });

  it.each([
    ["the mute is open", (box) => box.rig.box.panel.openMute(), 2],
    ["the console has the radio", (box) => box.do("lock on"), 10],
    ["the box listens for something else", (box) => box.do("set mode mpt"), 10],
  ])("waits while %s", (_, occupy, minutes) => {
    const box = new Hurried([], { "radio.type": "icom" });
    occupy(box);
    box.do("set track.to 5678");
    expect(box.run(minutes).calls).toEqual([]);
    box.do("lock off");
    box.do("set mode hf");
    expect(box.run(0.2).calls).toHaveLength(1);
  });
});

describe("polling", () => {
  it("flags a station that misses two polls, once, until it reports again", () => {
    const box = new Hurried(["contact add TRUCK 5678", "contact add VAN 4321", "set poll.list all"]);
    box.answering = ["5678", "4321"];
    box.run(10).answering = ["4321"];
    expect(box.run(30).news).toEqual([]);
    expect(box.run(90).news).toEqual(["OVERDUE: 5678, TRUCK, -32.09520, 115.80060, last heard 60 min ago"]);
    expect(box.do("fleet").map((line) => line.split(", ").at(-1))).toEqual(["OVERDUE", "ok"]);
    expect(box.do("log")).toEqual([expect.stringContaining("OVERDUE: 5678")]);
    box.answering = ["5678"];
    expect(box.run(30).do("fleet")[0]).toMatch(/ok$/);
  });

  it("goes on past a name that it does not know, and tells of it once", () => {
    const box = new Hurried(["set poll.list NOBODY,5678"]);
    box.answering = ["5678"];
    expect(box.run(70).calls.map(({ to }) => to)).toEqual(["5678", "5678", "5678"]);
    expect(box.news).toEqual([expect.stringContaining("WARNING: poll.list cannot call NOBODY: Invalid address")]);
  });

  it("leaves out this box, groups and second names when it asks all the contacts", () => {
    const contacts = ["ME 1234", "CONVOY 5600", "TRUCK 5670", "BOB 5670"].map((contact) => `contact add ${contact}`);
    expect(new Hurried([...contacts, "set poll.list all"]).run(5).calls).toMatchObject([{ to: "5670" }]);
  });

  it("tries another channel after each miss, while scanning", () => {
    const box = new Hurried(["scan on", "set poll.list 5678"], { "radio.type": "icom" }).run(100);
    expect(box.calls.map(({ channel }) => channel)).toEqual(["LOW", "MID", "HIGH", "LOW"]);
  });

  it("takes a list with commas or spaces, and refuses a bad one", () => {
    const box = new Hurried(["set poll.list 5678 4321, 5678"]);
    expect(box.do("set poll.list")).toEqual(["SET: poll.list = 5678,4321"]);
    expect(() => box.do("set poll.list 567")).toThrow("Invalid address");
    expect(() => box.do("set poll.list 0000")).toThrow("one station at a time");
    const many = Array.from({ length: 25 }, (_, i) => 5001 + i).join();
    expect(() => box.do(`set poll.list ${many}`)).toThrow("at most 120 characters");
  });
});

describe("a station that reports by itself", () => {
  const reports = (box, gaps) => gaps.map((minutes) => box.run(minutes).hear("5678"));

  it("is routine from its third report, and overdue once it has missed two", () => {
    const box = new Hurried([]);
    expect(reports(box, [0, 30, 31, 29, 60, 30])).toEqual([false, false, true, true, false, true]);
    expect(box.run(70).news).toEqual([]);
    expect(box.run(10).news).toEqual([expect.stringMatching(/^OVERDUE: 5678, -, /)]);
    expect([box.do("fleet delete 5678"), box.do("fleet")]).toEqual([[], ["FLEET: none"]]);
  });

  it("is not expected again after reports at no steady interval, or to somebody else", () => {
    const box = new Hurried([]);
    reports(box, [0, 2, 9, 3, 0.2, 0.2, 0.2]);
    for (let i = 0; i < 4; i++) box.run(5).hear("4321", "others");
    expect(box.run(120).news).toEqual([]);
  });

  it("is overdue after overdue.minutes, even if it reported only once", () => {
    const box = new Hurried(["set overdue.minutes 45", "set events json"]);
    box.hear("5678");
    expect(box.run(44).news).toEqual([]);
    expect(box.run(2).news.map(JSON.parse)).toMatchObject([{ kind: "overdue", from: "5678", minutes: 45, ...HERE }]);
  });

  it("never has a last known position shown as fresh", () => {
    const box = new Hurried([]);
    const ageAfter = (position) => {
      const call = { kind: "emergency", from: "5678", to: "1234", report: { position, lastKnown: true } };
      box.rig.box.network.heard({ call, endMs: box.nowMs, snrDb: 3, relation: "own", rang: true });
      return box.do("fleet")[0].split(", ")[4];
    };
    box.hear("5678");
    box.run(10);
    expect([ageAfter(HERE), ageAfter({ lat: -33, lon: 116 })]).toEqual(["600 s", "-"]);
  });

  it("keeps its place in the fleet through a crowd of strangers", () => {
    const box = new Hurried([]);
    box.hear("5678");
    for (let i = 0; i < 200; i++) box.run(0.02).hear(String(100_001 + i), "others", "selcall");
    const fleet = box.do("fleet");
    expect([fleet.length, fleet[0].slice(0, 25), fleet[63].slice(0, 13)]).toEqual([
      64,
      "FLEET: 5678, -, -32.09520",
      "FLEET: 100200",
    ]);
  });
});
