import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { Random } from "../../sim/channel/random.js";
import { encodeCommand, joinBlocks } from "../../sim/encoder.js";
import { LossGauge } from "../../web/audio/loss.js";
import { LiveBox } from "../../web/worker/live-box.js";
import { done, pass, Rig, withoutBrowser } from "./rig.js";

const local = withoutBrowser();
const RATE_HZ = 48_000;
const PIECE = 512;
const PIECE_MS = (1000 * PIECE) / RATE_HZ;

describe("what the browser keeps of the box in the page", () => {
  async function opened() {
    const rig = new Rig();
    await done(rig.bench.firstGreeting);
    return rig;
  }

  it("opens whole as the first release's page stored it, and keeps channels and contacts beside it", async () => {
    const released = JSON.parse(readFileSync(new URL("browser-store-0.1.0.json", import.meta.url), "utf8"));
    for (const [key, text] of Object.entries(released)) local.set(key, text);
    const first = await opened();
    expect(Object.fromEntries(local)).toEqual(released);
    for (const line of ["channel add DAY 7045", "contact add BASE 1234", "pin 90210734"])
      await done(first.bench.store(line.split(" ")));

    const { settings, status, channels, contacts } = (await opened()).bench.box;
    expect(settings.value).toMatchObject({
      ...{
        mode: "tone",
        monitor: "on",
        id: "0123",
        "gps.fixed": "-23.7,133.88",
        "hf.preamble": "3",
        "hf.dialect": "codan",
      },
      ...{ "tx.level": "-7.5", "tone.set": "ccir", "mpt.sys": "2F09", lbt: "off", events: "text" },
    });
    expect([status.value.WARNING, status.value.LOCK]).toEqual([undefined, "off, no PIN"]);
    expect([...channels.value, ...contacts.value].map(({ name }) => name)).toEqual(["DAY", "BASE"]);
  });

  it.each(["{", "7", '{"settings.a":7}', "null"])("starts afresh from %s", async (text) => {
    local.set("selbox.store", text);
    expect((await opened()).bench.box.settings.value).toMatchObject({ mode: "hf", monitor: "on" });
  });

  it("tells of a store that refuses", async () => {
    vi.stubGlobal("localStorage", undefined);
    expect((await opened()).notices.standing.value.settings).toMatch(/will not store/);
  });
});

describe("lost audio", () => {
  const random = new Random(1);
  const noise = Float32Array.from({ length: PIECE }, () => 0.01 * random.gaussian());
  const zeros = new Float32Array(PIECE);

  /** `change` alters the piece of that number. The pieces come in bursts of four, from a card whose clock is 0.1 % slow. */
  function lossesIn(seconds, change = () => ({})) {
    const losses = [];
    const gauge = new LossGauge(RATE_HZ, (loss) =>
      losses.push(loss.ms === undefined ? loss.way : Math.round(loss.ms / 10) * 10),
    );
    for (let n = 0; n * PIECE_MS < seconds * 1000; n++) {
      const { lateMs = 0, ...changed } = change(n);
      const atMs = Math.round((n | 3) * PIECE_MS * 1.001 + lateMs);
      gauge.take({ samples: noise, atMs, listening: true, starved: false, ...changed });
    }
    return losses;
  }

  it.each([
    ["steady audio", () => ({}), []],
    ["audio that is late, and then catches up", (n) => ({ lateMs: n > 200 && n < 230 ? (230 - n) * PIECE_MS : 0 }), []],
    ["a squelch that closes", (n) => (n > 200 && n < 260 ? { samples: zeros } : {}), []],
    ["DTMF keys with silence between", (n) => (n % 12 > 6 ? { samples: zeros } : {}), []],
    ["a stall with no input open", (n) => ({ lateMs: n > 200 ? 500 : 0, listening: false, samples: zeros }), []],
    ["input thrown away", (n) => ({ lateMs: n > 200 ? 50 : 0 }), [50]],
    ["zeros put in, twice", (n) => (n === 200 || n === 210 ? { samples: zeros } : {}), [10, 10]],
    [
      "zeros put in while it catches up",
      (n) => (n > 200 && n <= 260 ? { lateMs: (260 - n) * PIECE_MS, samples: zeros } : {}),
      [640],
    ],
    ["an output that ran dry", (n) => ({ starved: n === 200 }), ["output"]],
  ])("in %s", (_, change, expected) => expect(lossesIn(6, change)).toEqual(expected));

  it("is counted in the box's status; a worker that was only held up loses none", async () => {
    const reports = [];
    const box = new LiveBox([], (report) => reports.push(report));
    const port = { postMessage() {} };
    box.useCard(port, 8000);
    const call = joinBlocks([
      ...encodeCommand(["pagecall", "1234", "STILL HERE"], {
        rateHz: 8000,
        settings: { id: "5678", "hf.preamble": "1" },
      }),
      new Int16Array(40_000),
    ]);
    const now = vi.spyOn(performance, "now");
    for (let at = 0; at < call.length; at += 800) {
      if (at === 32_000) {
        now.mockReturnValue(performance.now() + 2000);
        await pass(20);
      }
      const samples = Float32Array.from(
        call.subarray(at, at + 800),
        (sample) => sample / 32_768 + 0.01 * random.gaussian(),
      );
      port.onmessage({ data: { samples, atMs: at / 8 + (call.length - at < 24_000 ? 300 : 0), listening: true } });
    }
    now.mockRestore();
    box.type("status\r");
    expect(reports.map(({ text }) => text).join("")).toMatch(/PAGE-CALL: .*"STILL HERE"\r\n[\s\S]*OVERRUNS: 1\r\n/);
    expect(reports.filter(({ kind }) => kind === "lost")).toEqual([{ kind: "lost", loss: { way: "input", ms: 300 } }]);
  });
});
