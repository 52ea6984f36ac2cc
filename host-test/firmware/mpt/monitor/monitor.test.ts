import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describe as describeWord } from "../../../../firmware/mpt/monitor/describe.js";
import { Directory } from "../../../../firmware/mpt/monitor/directory.js";
import { MPT_FLEETS, MPT_PLAN } from "../../../../firmware/mpt/settings.js";
import { InputError } from "../../../../lib/input-error.js";
import { writeSamis } from "../../../../lib/mpt/appended.js";
import { ccscOf } from "../../../../lib/mpt/ccsc.js";
import { type Codeword, codewordFromHex, withCheckBits } from "../../../../lib/mpt/check-bits.js";
import { decodeAddress, encodeAddress, encodeData } from "../../../../lib/mpt/codec.js";
import { writeShortText } from "../../../../lib/mpt/short-data.js";
import { joined } from "../../../../sim/channel/audio.js";
import { Random } from "../../../../sim/channel/random.js";
import { burstBits, controlWords, ffsk, randomAddressWord, wordBits } from "../../../signals/ffsk.js";
import { hear } from "../../../support/hear.js";
import { Station } from "../../../support/station.js";

const PACED = { pacedConsole: true };
const SYNC = 0xc4d7;
const CCSC = ccscOf(0x5109, SYNC);
const HEAD = (LEN: number) => encodeAddress("HEAD", { PFIX: 43, IDENT1: 124, LEN, PFIX2: 1, IDENT2: 7 });
const aloha = (N: number) => encodeAddress("ALH", { PFIX: 127, IDENT1: 5461, CHAN4: 6, WT: 6, N });
const channel = (...addresses: Codeword[]) => ffsk(`${wordBits(...controlWords(0x5109, SYNC, addresses))}1`);
const idle = (slots: number) => Array.from({ length: slots }, (_, slot) => aloha(slot % 4 ? 0 : 4));

function linesOf(audio: Float32Array, settings: Record<string, string> = {}, seconds = 1): string[] {
  return new Station({ mode: "mpt", ...settings }, PACED)
    .listen(audio)
    .wait(seconds)
    .lines.filter((line) => /^(MPT|DROPPED)/.test(line));
}

describe("the words of the monitor", () => {
  const directory = new Directory("", "");
  const said = (word: Codeword, direction: "forward" | "return") =>
    describeWord(decodeAddress(word, direction), word, direction, directory);

  it.each([
    [
      "forward",
      "80000401B80A949C",
      "invites any request from all radios; answers wait up to 15 slots; channel number is 6 modulo 16",
    ],
    ["forward", "AB03E41071411951", "43/124 must register"],
    [
      "forward",
      "8A884C720C006CC9",
      "in a call, radios send no periodic messages and none on keying; groups sign singly",
    ],
    ["forward", "968E4C708B0137A9", "sample the neighbour now: site 1, system 51C9, on channel 139"],
    ["forward", "80000C6C2608807E", "1 in 2 radios must move to control channel 38"],
    ["forward", "ABFFCC200F8036A7", "43/124 is registered"],
    ["forward", "AB03E45FFFC8A5A5", "43/124 must send its serial number"],
    ["forward", "AB03E80281F09198", "call from 43/124 to 43/125 on channel 5"],
    ["forward", "AB03E443F4C46445", "ringing 43/124 for the call from PABXI"],
    ["forward", "AB03E45BFFC56005", "TSCI to 43/124: status 5"],
    ["forward", "80D9346520C0A5E2", "0/6950 stays, and other radios must leave, on channel 288"],
    ["forward", "A40844680AAAFA9B", "the call on channel 288 is over; back to control channel 264"],
    ["return", "AB03E45400003B1F", "43/124 asks to register"],
    ["return", "AB03EC400F88B6E4", "43/124 asks for a call to 43/125"],
    ["return", "AB03EC500F8095F2", "43/124 asks for an EMERGENCY call to 43/125"],
    ["return", "AB03E427F4C0CE85", "PABXI to 43/124: ringing"],
    ["return", "ABFFF4580F809258", "43/124 to TSCI: status 0 (off hook)"],
    ["return", "AB03E46405601766", "43/124 hangs up on channel 5"],
  ] as const)("reads %s %s", (direction, hex, text) => {
    expect(said(codewordFromHex(hex), direction)).toBe(text);
  });

  it("has a whole line for any address word", () => {
    const random = new Random(1);
    for (let trial = 0; trial < 20_000; trial++) {
      // Most of the standard's words lie in category 0.
      const high = (random.integer(0, 2 ** 31 - 1) | (1 << 31) | (1 << 10)) & (trial % 4 ? ~0x380 : -1);
      const text = said(
        withCheckBits(high, random.integer(0, 0xffff) << 16),
        random.pick(["forward", "return"] as const),
      );
      if (!/^[ -~]{5,140}$/.test(text) || /undefined|NaN/.test(text)) expect.fail(text);
    }
  });
});

describe("the monitor's text", () => {
  it("explains the site, and folds an idle channel into a few lines", () => {
    const neighbour = codewordFromHex("968E4C708B0137A9");
    expect(linesOf(channel(...idle(150), neighbour, ...idle(100), neighbour, ...idle(40)), {}, 6)).toEqual([
      "MPT CCSC: control channel of system 5109: national, NET 1, NDD 33, LAB 1 (all radio categories); in Tait's numbering, node 2, site 1",
      "MPT ALH: invites any request from all radios; answers wait up to 10 slots; channel number is 6 modulo 16",
      "MPT BCAST: sample the neighbour now: site 1, system 51C9, on channel 139",
      expect.stringMatching(
        /^MPT: 563 of 563 words good \(100 %\), 0 corrected, SNR [\d.]+ dB; 279 repeats not shown$/,
      ),
      "MPT: nothing from system 5109 for 5 s",
    ]);
  });

  it("shows a call once for each time that it is made, with dialled numbers and its frequency", () => {
    const grant = (N: number) => encodeAddress("GTC", { PFIX: 43, IDENT1: 7007, CHAN: 288, IDENT2: 124, N });
    const settings = { "mpt.plan": "regionet43", "mpt.fleets": "243-2001-399,243-5500-919" };
    const line = "MPT GTC: call from 43/124 (243-2001-322) to 43/7007 (243-5500-907) on channel 288 (423.6000 MHz)";
    const lines = linesOf(channel(grant(0), grant(1), ...idle(20), grant(0)), settings);
    expect(lines.filter((each) => each.includes("GTC"))).toEqual([line, line]);
  });

  it("shows short data as text that cannot break the line", () => {
    const codes = [...'A\r\n\x1b"'].map((character) => character.charCodeAt(0).toString(2).padStart(7, "0"));
    const word = encodeData("raw", {
      RSA: 1,
      PARAMETERS: Number.parseInt(`01110${codes.join("")}`.padEnd(46, "0"), 2),
    });
    expect(linesOf(ffsk(burstBits(SYNC, HEAD(0), word)))).toEqual([
      'MPT HEAD: short data from 1/7 to 43/124; ascii "A\\u000D\\u000A\\u001B\\""',
    ]);
  });

  it("says when data was lost, and when bits were corrected", () => {
    const [first] = writeShortText("ascii", "ONE WORD TOO FEW");
    const damaged = { high: HEAD(2).high ^ 0x60, low: HEAD(2).low };
    expect(linesOf(ffsk(burstBits(SYNC, damaged, first)))).toEqual([
      "MPT HEAD: short data from 1/7 to 43/124; its data was lost [2 bits corrected]",
    ]);
  });

  it("shows what radios dial, and their serial numbers", () => {
    const number = writeSamis({ kind: "telephone", digits: "01632960123#" });
    const audio = joined(ffsk(burstBits(SYNC, ...number)), ffsk(burstBits(SYNC, codewordFromHex("812804807FEA42EB"))));
    expect(linesOf(audio, { "mpt.direction": "return" })).toEqual([
      "MPT SAMIS: a radio answers; telephone number 01632960123#",
      "MPT SAMIS: a radio answers; serial number 002/05/032746",
    ]);
  });

  it.each([
    ["normal", 0xb433, "MPT: this channel uses the French sync word B433; set mpt.sync to french to read it"],
    ["french", 0xc4d7, "MPT: this channel uses the normal sync word C4D7; set mpt.sync to normal to read it"],
  ])("set to %s, says once that the channel uses the other sync word", (sync, syncWord, line) => {
    expect(linesOf(ffsk(wordBits(...controlWords(0x5109, syncWord, idle(20)))), { "mpt.sync": sync })).toEqual([line]);
  });

  it("fits a 9600 Bd console with a different call in every slot, where JSON says what it dropped", () => {
    const random = new Random(2);
    const audio = channel(...Array.from({ length: 100 }, () => randomAddressWord(random)));
    expect(linesOf(audio).map((line) => line.slice(0, 8))).toEqual(["MPT CCSC", ...Array(100).fill("MPT GTC:")]);
    const station = new Station({ mode: "mpt", events: "json" }, PACED).listen(audio).wait(5);
    expect(station.text).toMatch(/dropped/i);
  });
});

describe("the monitor's events", () => {
  it("has one for each codeword, whatever `monitor` is", () => {
    const text = writeShortText("ascii", "HI");
    const audio = ffsk(`${wordBits(CCSC, HEAD(0), ...text, encodeData("raw", { PARAMETERS: 5 }), CCSC, aloha(4))}1`);
    const events = hear(audio, "mpt", { monitor: "off" });
    expect(events.map(({ kind }) => kind)).toEqual(["CCSC", "HEAD", "DATA", "DATA", "CCSC", "ALH"]);
    expect(events[0]).toMatchObject({
      t: 0.053,
      mode: "mpt",
      hex: "510905D1AAAAC4D7",
      corrected: 0,
      fields: { SYS: 0x5109 },
    });
    expect(events[2].content).toMatchObject({ kind: "short-data", format: "ascii", text: "HI" });
    expect(events[3]).toMatchObject({ fields: { PARAMETERS: 5 }, content: undefined });
    expect(events[5]).toMatchObject({
      hex: "FFAAAC01B0048335",
      fields: { WT: 6, N: 4 },
      channel: "control",
      sync: "normal",
    });
  });

  it("counts the words lost in a drop-out", () => {
    const audio = channel(...idle(50)).fill(0, 12_800, 12_800 + 4267);
    expect(hear(audio, "mpt").at(-1)).toMatchObject({ kind: "quality", good: 90, lost: 10, percent: 90 });
  });

  it("names a word by its direction", () => {
    const audio = ffsk(burstBits(SYNC, codewordFromHex("8E00AC4001C855EC")));
    expect(hear(audio, "mpt")).toMatchObject([{ kind: "AHY" }]);
    expect(hear(audio, "mpt", { "mpt.direction": "return" })).toMatchObject([{ kind: "RQS" }]);
  });
});

describe("the monitor's settings", () => {
  it("reads plans and fleets", () => {
    expect(["Regionet43", "420", "170.8MHz,6.25"].map(MPT_PLAN.normalise)).toEqual([
      "regionet43",
      "420.0000,12.5",
      "170.8000,6.25",
    ]);
    expect(MPT_FLEETS.normalise("2432001399, 201 2510 45")).toBe("243-2001-399,201-2510-45");
    const directory = new Directory("band3-1", "201-2510-45");
    expect([787, 5].map((number) => directory.channel(number))).toEqual(["channel 787 (180.6375 MHz)", "channel 5"]);
    expect([1019, 1032, 1046].map((ident) => directory.party(1, ident))).toEqual([
      "1/1019",
      "1/1032 (201-2510-32)",
      "1/1046",
    ]);
  });

  it("names what is wrong", () => {
    expect(() => MPT_PLAN.normalise("band4")).toThrow("Plan must be one of");
    expect(() => MPT_PLAN.normalise("420,0")).toThrow("Step must be above 0");
    expect(() => MPT_FLEETS.normalise("243-2001-399,243-2050-220")).toThrow("share addresses");
  });

  it.each([MPT_PLAN, MPT_FLEETS])("refuses or settles any text for $name", (setting) => {
    const pieces = fc.constantFrom(
      "420",
      "243-2001-",
      "399",
      "45",
      "0",
      ",",
      ".",
      "-",
      " ",
      "k",
      "band3-1",
      "e9",
      "\n",
    );
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 6 }), (parts) => {
        let value: string;
        try {
          value = setting.normalise(parts.join(""));
        } catch (error) {
          return error instanceof InputError;
        }
        return setting.normalise(value) === value;
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});
