/** The simulated world as a user's own tests see it: through the package's exports alone. */
import { describe, expect, it } from "vitest";
import { createAir, createBox, createDecoder, encode, InputError } from "../../api/index.js";

const boxes = (...ids) =>
  ids.map((id) => createBox({ settings: { id, "hf.preamble": 1, events: "json", lbt: false } }));
const said = (box) => new TextDecoder().decode(box.console.read());
const events = (box) =>
  said(box)
    .match(/^\{.*/gm)
    ?.map((line) => JSON.parse(line))
    .filter(({ snr }) => snr !== undefined) ?? [];

describe("a box", () => {
  it("gives the same samples however time is cut up, and shows its lines", () => {
    const [whole, pieces] = boxes("1234", "1234");
    for (const box of [whole, pieces]) box.console.write("selcall 5678\r");
    const sent = whole.step(new Int16Array(16_001));
    const parts = [1, 159, 161, 0, 7000, 8680].flatMap((count) => [...pieces.step(new Int16Array(count))]);
    expect(Int16Array.from(parts)).toEqual(sent);
    expect([sent.some(Boolean), whole.seconds, whole.lines]).toEqual([
      true,
      2.000125,
      { ptt: true, alarm: false, mute: true },
    ]);
    whole.close();
    expect(whole.lines.ptt).toBe(false);
    expect(() => whole.step(new Int16Array(1))).toThrow("The box is closed");
  });

  it("rings for audio that comes in pieces of any size", () => {
    const [box] = boxes("5678");
    const audio = encode(["selcall", 5678], { settings: { id: 1234, "hf.preamble": 1 } });
    for (let at = 0; at < audio.length; at += 333) box.step(audio.subarray(at, at + 333));
    box.step(new Int16Array(4000));
    expect([box.lines.alarm, box.lines.mute, events(box)]).toMatchObject([true, false, [{ from: "1234" }]]);
  });
});

describe("the air", () => {
  it("gives each path its own SNR and tuning, and hides stations and channels from each other", () => {
    const [base, near, far, hidden, elsewhere] = boxes("1234", "5671", "5672", "5673", "5674");
    const air = createAir([base, near, far, hidden, elsewhere], { snrDb: 10 });
    air.setPath(base, far, { snrDb: -4, offsetHz: -30 });
    air.setPath(base, hidden, "none");
    air.tune(elsewhere, "night");
    base.console.write("set tx.level -20\rselcall 5670\r");
    air.settle();
    const [[strong], [weak], ...unheard] = [near, far, hidden, elsewhere].map(events);
    expect(unheard).toEqual([[], []]);
    for (const error of [strong.snr - 10, strong.offset, weak.snr + 4, weak.offset + 30]) {
      expect(Math.abs(error)).toBeLessThan(1.5);
    }
  });

  it("is half duplex: two boxes that call at once hear nothing of each other", () => {
    const [one, other] = boxes("1234", "5678");
    const air = createAir([one, other]);
    one.console.write("selcall 5678\r");
    other.console.write("selcall 1234\r");
    air.settle();
    expect([events(one), events(other)]).toEqual([[], []]);
    one.console.write("selcall 5678\r");
    air.settle();
    expect(events(other)).toHaveLength(1);
  });

  it("fades a steady tone as Rayleigh's law has it, about the same mean power", () => {
    const [box] = boxes("1234");
    const air = createAir([box], { fading: { delayMs: 2, spreadHz: 5 } });
    const powers = [];
    box.console.write("testtone 1000 30\r");
    air.run(1);
    air.listen((block) => powers.push(block.reduce((sum, sample) => sum + (sample / 32768) ** 2, 0) / block.length));
    air.run(28);
    const sentPower = 10 ** (-6 / 10) / 2;
    expect(powers.reduce((a, b) => a + b) / powers.length / sentPower).toBeCloseTo(1, 0.5);
    expect(powers.filter((power) => power < sentPower / 10).length / powers.length).toBeCloseTo(1 - Math.exp(-0.1), 1);
  });
});

describe("a wrong argument", () => {
  const push = (samples) => createDecoder({ rateHz: 8000, modes: "dtmf", onEvent() {} }).push(samples);

  it.each([
    ["bytes for samples", () => push(Buffer.alloc(320)), "bytes do not tell their format"],
    ["bytes for a box's samples", () => createBox().step(Buffer.alloc(320)), "bytes do not tell their format"],
    ["16-bit values in floats", () => push(Float32Array.of(0, 12_000)), "run from -1 to 1"],
    ["no samples", () => push(undefined), "not undefined"],
    ["no onEvent", () => createDecoder({ rateHz: 8000 }), "onEvent must be a function"],
    ["no options", () => createDecoder(), "must be an object"],
    ["a rate as text", () => createDecoder({ rateHz: "8000", onEvent() {} }), "rateHz must be a number"],
    ["a line for words", () => encode("selcall 5678"), "an array of words"],
    ["an object for a setting", () => createBox({ settings: { id: {} } }), "id must be a string"],
    ["a number for bytes", () => createBox().console.write(13), "a string or a Uint8Array"],
    ["a stranger for a box", () => createAir([{}]), "made by createBox"],
    ["a box on two airs", () => createAir(Array(2).fill(createBox())), "only one air"],
    ["an SNR as text", () => createAir([], { snrDb: "3" }), "snrDb must be a number"],
  ])("is named: %s", (_, call, message) => {
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  });

  it("works where it has one meaning", () => {
    const keys = [];
    const decoder = createDecoder({ rateHz: 8000, modes: "dtmf", onEvent: (event) => keys.push(event.keys) });
    decoder.push(Array.from(encode(["dtmf", 123], { settings: { "dtmf.length": 100 } }), (sample) => sample / 32768));
    decoder.end();
    expect(keys).toEqual(["123"]);
  });
});
