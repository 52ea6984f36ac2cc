import { describe, expect, it } from "vitest";
import { MPT_MODE } from "../../../firmware/mpt/mode.js";
import { codewordFromHex, codewordToHex, withCheckBits } from "../../../lib/mpt/check-bits.js";
import { encodeAddress } from "../../../lib/mpt/codec.js";
import { SLOT_MS } from "../../../lib/mpt/framing.js";
import { joined, noiseRms, silence, toPcm } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { Resampler } from "../../../sim/resampler.js";
import { burstBits, ffsk, wordBits } from "../../signals/ffsk.js";
import { hear } from "../../support/hear.js";
import { inTempFolder, lacksProgram, runProgram } from "../../support/programs.js";
import { lacksShared, readWav, sharedPath } from "../../support/shared.js";
import { Station } from "../../support/station.js";
import { Rig } from "./rig.js";

const RQR = "AB03E45400003B1F";
const RQS = "AB03EC400F88B6E4";
const REGISTERED = "ABFFCC200F8036A7";

const burst = (hex, sync = 0xc4d7) => ffsk(burstBits(sync, codewordFromHex(hex)), { tailSeconds: 0 });
const site = (settings = {}, options = {}) =>
  new Station({ "mpt.sys": "2F09", events: "json", ...settings }, options).type("mpt site on");
const wordsOf = (station, settings = {}) => hear(station.sent, "mpt", settings).filter((event) => event.hex);
const news = (words) => words.filter(({ kind }) => !["CCSC", "ALH", "BCAST"].includes(kind));

describe("the control channel", () => {
  it("is gapless, and sends the words that osmocom-analog's does", () => {
    const words = wordsOf(site().wait(8));
    expect(words.length).toBeGreaterThan(140);
    words.slice(1).forEach((word, i) => {
      expect(word.t - words[i].t).toBeCloseTo(SLOT_MS / 2000, 2);
      expect([word.kind === "CCSC", word.corrected]).toEqual([i % 2 === 0, 0]);
    });
    expect(words.slice(0, 2).map(({ hex }) => hex)).toEqual(["AAAAAC007003D3BE", "2F09518FAAAAC4D7"]);
    const addresses = words.filter(({ kind }) => kind !== "CCSC");
    expect(addresses.map(({ fields }) => fields.N ?? 0)).toEqual(addresses.map((_, i) => (i % 3 === 0 ? 3 : 0)));
    expect(addresses.filter(({ kind }) => kind === "BCAST").length).toBeGreaterThan(1);
  });

  it.skipIf(lacksProgram("minimodem", "sox"))("is read bit for bit by minimodem", async () => {
    const pcm = toPcm(site().wait(2).sent);
    const bits = await inTempFolder((folder) => {
      const file = `${folder}/site.wav`;
      runProgram("sox", [..."-t s16 -r 8000 -c 1 - -r 48000".split(" "), file], new Uint8Array(pcm.buffer));
      const modem = "--rx -q -M 1200 -S 1800 --startbits 0 --stopbits 0 --binary-raw 32";
      return runProgram("minimodem", [...modem.split(" "), "-f", file, "1200"]).toString();
    });
    const frame = ["AAAAAC007003D3BE", "AAAAAC00700073EB", "AAAAAC00700073EB"];
    const words = [...frame, ...frame, ...frame].flatMap((aloha) => ["2F09518FAAAAC4D7", aloha]);
    expect(bits.replaceAll("\n", "")).toContain(wordBits(...words.map(codewordFromHex)));
  });

  it("follows its settings while it runs", () => {
    const station = site().wait(1).type("set mpt.sync french", "set mpt.channel 18").wait(1);
    const words = wordsOf(station, { "mpt.sync": "french" });
    expect(words.findLast(({ kind }) => kind === "CCSC").hex).toBe("2F099E41AAAAB433");
    expect(words.findLast(({ kind }) => kind === "ALH").fields.CHAN4).toBe(2);
    expect(station.spans("ptt")).toHaveLength(1);
  });

  it.each(["mpt site off", "hangup", "set mode tone"])("stops at %s", (line) => {
    const station = site().wait(1).type(line).wait(0.5);
    expect(station.spans("ptt")[0].toMs).toBeLessThan(1100);
    expect(station.events.at(-1)).toMatchObject({ kind: "site", state: "off" });
  });

  it("says so when it reaches mpt.limit, and can be started again", () => {
    const station = site({ "mpt.limit": "1", events: "text" }).wait(61);
    expect(station.lines.at(-1)).toBe("MPT SITE: off, after the 1 min that mpt.limit allows");
    expect(station.spans("ptt")[0].toMs).toBeLessThan(60_200);
    expect(station.type("mpt site on").wait(11).spans("ptt")).toHaveLength(2);
  });

  it("gives the display its system code, or else the one that is heard", () => {
    const sender = site().wait(1);
    const listener = new Station({ mode: "mpt" });
    const systems = () => [sender, listener].map(({ box }) => box.mode(MPT_MODE).system);
    expect(systems()).toEqual([0x2f09, undefined]);
    listener.listen(sender.sent);
    sender.type("mpt site off").wait(0.2);
    expect(systems()).toEqual([undefined, 0x2f09]);
    listener.type("set mode hf").wait(0.2);
    expect(systems()).toEqual([undefined, undefined]);
  });

  it("warns of a forbidden system code", () => {
    expect(site({ "mpt.sys": "5BC1" }).wait(0.1).events[1]).toMatchObject({
      kind: "warning",
      problem: "forbidden-sys",
    });
  });
});

describe("bursts from another program, which heeds nothing that the site says", () => {
  it.each([0, 40])(
    "are answered within the least WT, wherever in a slot they fall, with %d ms of latency",
    (latencyMs) => {
      const station = site({ "mpt.wt": "4" }, { latencyMs });
      station.listen(
        joined(silence(1), ...Array.from({ length: 16 }, () => joined(burst(RQR), silence(0.9 - 0.12 + 0.0007)))),
      );
      const requests = station.events.filter(({ kind }) => kind === "RQR");
      const answers = news(wordsOf(station));
      expect(answers.map(({ hex }) => hex)).toEqual(new Array(16).fill(REGISTERED));
      // The earliest answer ends a slot after the request, and WT 4 allows four slots more.
      for (const [i, { t }] of answers.entries()) expect((t - requests[i].t) * 1000).toBeLessThan(4 * SLOT_MS);
      const timings = station.events.filter(({ kind }) => kind === "procedure").map(({ timing }) => timing.ok);
      expect(new Set(timings)).toEqual(new Set([true, false]));
    },
  );

  it("get the grant and clear-down of the worked example", () => {
    const station = site({ "mpt.traffic": "5" });
    station.listen(joined(silence(1), burst(RQS), silence(2), burst("AB03E46405601766", 0x3b28), silence(1.5)));
    const words = wordsOf(station);
    expect(news(words).map(({ hex, channel }) => `${hex} ${channel}`)).toEqual([
      ...new Array(2).fill("AB03E80281F09198 control"),
      ...new Array(3).fill("80A00C680AAA248D traffic"),
    ]);
    expect(words.at(-1).channel).toBe("control");
    const states = station.events.filter(({ kind }) => kind === "site");
    expect(states.slice(1)).toMatchObject([
      { state: "traffic", channel: 5, retune: true },
      { state: "control", channel: 1, retune: true },
    ]);
  });

  it("are answered even in a call, which their sender has plainly left", () => {
    const station = site().listen(joined(silence(1), burst(RQS), silence(2), burst(RQR), silence(1.2)));
    expect(news(wordsOf(station)).map(({ kind }) => kind)).toEqual(["GTC", "GTC", "CLEAR", "CLEAR", "CLEAR", "ACK"]);
  });

  const word = (name, fields) => codewordToHex(encodeAddress(name, fields));
  const maint = (PFIX, IDENT1, CHAN, OPER) => burst(word("MAINT", { PFIX, IDENT1, CHAN, OPER }), 0x3b28);
  const afterGrant = (audio, pauseSeconds = 1) =>
    site()
      .listen(joined(silence(1), burst(RQS), silence(pauseSeconds), audio, silence(2)))
      .events.filter(({ kind }) => kind === "procedure")
      .slice(1)
      .map(({ procedure, radio }) => `${procedure} ${radio}`);

  it.each([
    ["the caller's disconnect", maint(43, 124, 1, 3), ["radio-clear 43/124"]],
    ["the called radio's disconnect", maint(43, 125, 1, 3), ["radio-clear 43/125"]],
    ["a disconnect on another channel", maint(43, 124, 2, 3), []],
    ["another radio's disconnect", maint(43, 126, 1, 3), []],
    ["a disconnect under another prefix", maint(7, 124, 1, 3), []],
    ["the PTT of what may be a group's member", maint(43, 126, 1, 0), ["pressel 43/126"]],
    ["a PTT on another channel", maint(43, 124, 2, 0), []],
    ["an outsider's PTT", maint(7, 900, 1, 0), []],
    ["an outsider's request", burst(word("RQS", { PFIX: 7, IDENT1: 901, IDENT2: 900 })), []],
  ])("touch a call only if they belong to it: %s", (_, audio, outcomes) => {
    expect(afterGrant(audio)).toEqual(outcomes);
  });

  it.each([0, 0.4, 1])("take the channel for an emergency that comes %d s after another call's request", (seconds) => {
    const emergency = burst(word("RQE", { PFIX: 7, IDENT1: 901, IDENT2: 900 }));
    expect(afterGrant(emergency, seconds)).toEqual(["site-clear 43/124", "call-from 7/900"]);
  });

  it("cannot hold the channel for longer than mpt.calltime", () => {
    const station = site({ "mpt.calltime": "5" }).listen(joined(silence(1), burst(RQS), silence(7)));
    expect(station.events.at(-1)).toMatchObject({
      procedure: "site-clear",
      detail: expect.stringContaining("ran out of time"),
    });
  });

  it("are not answered with the other sync word, but the site says why", () => {
    const station = site().listen(joined(silence(1), burst(RQR, 0xb433), silence(1)));
    expect(news(wordsOf(station))).toEqual([]);
    expect(station.events.some(({ kind }) => kind === "other-sync")).toBe(true);
  });

  it.skipIf(lacksShared())("are answered when they are a real radio's", () => {
    const { samples, rateHz } = readWav(sharedPath("recordings/mpt/french-radio-uplink.wav"));
    const station = site({ "mpt.sync": "french" }).wait(1).listen(new Resampler(rateHz).push(samples)).wait(2);
    const answers = news(wordsOf(station, { "mpt.sync": "french" }));
    expect(answers).toContainEqual(
      expect.objectContaining({ kind: "GTC", fields: expect.objectContaining({ PFIX: 14, IDENT1: 21, IDENT2: 14 }) }),
    );
  });

  it("leave the site in bounds and on the air, whatever they are", () => {
    const random = new Random(5);
    const station = site({ "mpt.calltime": "5", "mpt.calls": "ring" });
    for (let i = 0; i < 400; i++) {
      const called = random.pick([8101, 8102, 8187, 8189, 8190, 8191, 0, random.integer(0, 8191)]);
      const kind = random.pick([0x40, 0x40, 0x40, 0x20, 0x60, random.integer(0, 0x3e0)]) | random.integer(0, 31);
      const word = withCheckBits(
        (1 << 31) | (random.integer(0, 3) << 24) | (called << 11) | (1 << 10) | kind,
        random.integer(0, 0xffff) << 16,
      );
      station.listen(burst(codewordToHex(word), random.pick([0xc4d7, 0xc4d7, 0x3b28])));
    }
    expect(station.wait(20).ask("mpt radios")).toHaveLength(16);
    expect(station.idle).toBe(true);
    station.clear();
    expect(news(wordsOf(station.listen(joined(burst(RQR), silence(1))))).map(({ hex }) => hex)).toEqual([REGISTERED]);
  });
});

it("ahoys a radio that has not registered, gives up, and tells it so", () => {
  const station = site().type("mpt call 43/124 from PABXI ring").wait(4);
  expect(news(wordsOf(station)).map(({ hex }) => hex)).toEqual([
    ...new Array(4).fill("AB03E443F4C46445"),
    ...new Array(4).fill(codewordToHex(encodeAddress("AHYX", { PFIX: 43, IDENT1: 124, IDENT2: 8102 }))),
  ]);
  expect(station.events.at(-1)).toMatchObject({
    procedure: "call-to",
    ok: false,
    detail: "call from PABXI: no answer",
  });
});

it("does not take its own ahoy, come back to it, for a request", () => {
  const station = site().type("mpt call 43/124");
  for (let i = 0; i < 200; i++) station.hear(station.play());
  expect(news(wordsOf(station)).map(({ kind }) => kind)).toEqual([
    ...new Array(4).fill("AHY"),
    ...new Array(4).fill("AHYX"),
  ]);
  expect(station.events.filter(({ kind }) => kind === "warning")).toMatchObject([{ problem: "echo" }]);
});

it("gives a SAMIS, which names no sender, to the demand that it followed", () => {
  const rig = new Rig().type("mpt site on").run(2).type("mpt serial 43/99", "mpt serial 43/124").run(3);
  expect(rig.ofKind("procedure").slice(1)).toMatchObject([
    { radio: "43/124", serial: "002/05/032746" },
    { radio: "43/99", ok: false },
  ]);
});

describe("random access", () => {
  it.each([1, 2, 3])("sorts out four radios that all start in the same slot (seed %d)", (seed) => {
    const radios = [124, 125, 126, 127].map((ident) => ({ address: { prefix: 43, ident } }));
    const rig = new Rig({ radios, seed, noiseRms: noiseRms(0.3, 15) }).type("mpt site on").run(9);
    expect(rig.displays).toEqual(new Array(4).fill(["RQR accepted"]));
    expect(rig.ofKind("RQR").at(-1).t).toBeGreaterThan(1.8);
  });

  it.each(["back", "forward"])("survives the loss of a word on the %s path", (path) => {
    const rig = new Rig().type("mpt site on");
    const firstTryMs = new Rig().type("mpt site on").run(2).ofKind("RQR")[0].t * 1000;
    const [fromMs, toMs] = path === "back" ? [firstTryMs - 120, firstTryMs] : [firstTryMs, firstTryMs + 500];
    rig[path].isCut = () => rig.station.nowMs >= fromMs && rig.station.nowMs < toMs;
    rig.run(4);
    expect(rig.displays[0]).toEqual(["RQR accepted"]);
    expect(rig.ofKind("RQR")).toHaveLength(path === "back" ? 1 : 2);
    // The radio waited out the 10 slots of WT 6.
    expect(rig.ofKind("RQR").at(-1).t * 1000 - firstTryMs).toBeGreaterThan(11 * SLOT_MS);
  });

  it("ends after NR tries when the site is deaf", () => {
    const rig = new Rig().type("mpt site on");
    rig.back.isCut = () => true;
    expect(rig.run(15).displays[0]).toEqual(["RQR no answer"]);
  });
});

describe("mpt send", () => {
  const sent = (line, settings = {}) =>
    wordsOf(new Station({ "mpt.sys": "2F09", ...settings }).type(line).settle(), settings);

  it.each([
    [`mpt send ${RQR}`, [RQR]],
    ["mpt send ab03e4540000", [RQR]],
    ["mpt send rqr pfix=43 ident1=0x7C", [RQR]],
    [`mpt send ${RQR} ${RQS} ACK PFIX=43 IDENT1=regi IDENT2=124`, [RQR, RQS, REGISTERED]],
    ["mpt send AB03E4C57FFE26AA DATA PARAMETERS=0x0123456789AB", ["AB03E4C57FFE26AA", "0123456789ABC13D"]],
    ["mpt send CCSC SYS=2F09 AAAAAC007003D3BE", ["2F09518FAAAAC4D7", "AAAAAC007003D3BE"]],
    ['mpt send GTC "PFIX=43" IDENT1 125 IDENT2 124 CHAN 5 D 0', ["AB03E80281F09198"]],
    ["mpt send CLEAR CHAN=5 CONT=1", ["80A00C680AAA248D"]],
    ["mpt send MARK CHAN4=1 SYS=2F09", [expect.stringMatching(/^8D784C6(25769|36F56)C4D7$/)]],
  ])("%s", (line, words) => {
    expect(sent(line).map(({ hex }) => hex)).toEqual(words);
  });

  it("picks the sync word by the message, the setting and the command", () => {
    expect(sent(`mpt send ${RQR}`)[0].channel).toBe("control");
    expect(sent("mpt send CLEAR")[0]).toMatchObject({ channel: "traffic", sync: "normal" });
    expect(sent("mpt send control CLEAR", { "mpt.sync": "french" })[0]).toMatchObject({
      channel: "control",
      sync: "french",
    });
    expect(sent(`mpt send traffic ${RQS}`)[0].channel).toBe("traffic");
  });

  it("puts words into a running control channel, with a filler", () => {
    const words = wordsOf(site().type("mpt send AB03E4C57FFE26AA 0123456789ABC13D").wait(1.5));
    const at = words.findIndex(({ kind }) => kind === "HEAD");
    expect(words.slice(at - 1, at + 4).map(({ kind }) => kind)).toEqual(["CCSC", "HEAD", "DATA", "DATA", "CCSC"]);
    expect(words[at + 2].fields.RSA).toBe(0);
  });
});
