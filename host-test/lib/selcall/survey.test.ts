/** Calls that are not where the standard puts them, and the faults that other people's audio has shown. */
import { describe, expect, it } from "vitest";
import { decodeCall } from "../../../lib/selcall/codec.js";
import { SelcallSurvey } from "../../../lib/selcall/survey.js";
import { joined, RATE_HZ, silence } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { randomPosition, randomSelcall, selcallAudio } from "../../signals/selcall.js";
import { lacksShared, readWav, sharedPath } from "../../support/shared.js";
import { AMPLITUDE, inNoise, listen } from "./listen.js";

const surveyed = (audio) => listen(audio, RATE_HZ, 160, SelcallSurvey);
const near = (hz) => expect.closeTo(hz, -1);

it("finds each of several calls once, wherever it is centred, with or without dots", () => {
  const random = new Random(1);
  const centres = [500, 2700, 1785, 1660, 1960, 1100];
  const sent = centres.map((centreHz, index) => ({ symbols: randomSelcall(random), centreHz, inverted: index === 1 }));
  const signals = sent.map(({ symbols, ...options }, index) =>
    inNoise(
      selcallAudio(symbols, { ...options, random, amplitude: AMPLITUDE, dotsSeconds: index % 2 ? 0 : 2 }),
      -5,
      random,
    ),
  );
  expect(surveyed(joined(...signals)).calls).toMatchObject(
    sent.map((call) => ({ ...call, centreHz: near(call.centreHz), offsetHz: near(call.centreHz - 1785) })),
  );
});

it.each([-190, -170, 140, 170])("does not take a call %i Hz off tune for one on the other sideband", (offsetHz) => {
  const random = new Random(2);
  for (const inverted of [false, true]) {
    const symbols = randomSelcall(random);
    const audio = inNoise(selcallAudio(symbols, { random, amplitude: AMPLITUDE, offsetHz, inverted }), 0, random);
    expect(listen(audio).calls).toMatchObject([{ symbols, inverted, offsetHz: near(offsetHz) }]);
  }
});

it("reports a strong call once and as it is, though it leaks into the receiver at home", () => {
  for (const [seed, centreHz, inverted] of [
    [1, 2103, false],
    [2, 1471, true],
    [3, 2155, true],
    [4, 2426, true],
  ]) {
    const random = new Random(seed);
    const symbols = randomPosition(random, 122);
    const signal = selcallAudio(symbols, { random, amplitude: AMPLITUDE, centreHz, inverted, dotsSeconds: 0 });
    expect(surveyed(inNoise(signal, 35, random)).calls).toMatchObject([
      { symbols, centreHz: near(centreHz), inverted },
    ]);
  }
});

it("reports two calls that end together on different centres", () => {
  const random = new Random(5);
  const sent = [1785, 900].map((centreHz) => ({ symbols: randomSelcall(random), centreHz }));
  const [home, away] = sent.map(({ symbols, centreHz }, index) =>
    selcallAudio(symbols, { random, amplitude: AMPLITUDE * (index + 1), centreHz }),
  );
  const both = home.map((sample, at) => sample + away[at]);
  const heard = surveyed(inNoise(both, 10, random)).calls.sort((a, b) => b.centreHz - a.centreHz);
  expect(heard).toMatchObject(sent.map(({ symbols, centreHz }) => ({ symbols, centreHz: near(centreHz) })));
});

describe.skipIf(lacksShared())("audio from the field", () => {
  const plain = { kind: "selcall", from: "1234", to: "5678" };
  it.each([
    ["hf-10ms-slip", { kind: "emergency", report: { position: { lat: -(31 + 24 / 60), lon: 116.5 } } }, 0],
    ["hf-centre-785", plain, -1000],
    ["hf-170-low", plain, -170],
    ["hf-room-echo", { kind: "selcall", from: "5118", to: "4731" }, 0],
    ["hf-end-122", { ...plain, acknowledgement: true }, 0],
  ])("%s", (name, call, offsetHz) => {
    const { calls } = surveyed(joined(readWav(sharedPath(`field/${name}.wav`)).samples, silence(1)));
    expect(calls).toMatchObject([{ offsetHz: near(offsetHz), inverted: false }]);
    expect(decodeCall(calls[0].symbols)).toMatchObject(call);
  });
});
