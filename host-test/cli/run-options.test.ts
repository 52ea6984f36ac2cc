import { describe, expect, it } from "vitest";
import { checkRunOptions, parsePtt, parseRadio, settingsOf } from "../../cli/run-options.js";
import { findCard } from "../../hal/pc/find-card.js";
import { parseAlsa, parseCoreAudio, parsePulse, parseWindows, soundSystems } from "../../hal/pc/sound-systems.js";
import { usualStateFolder } from "../../hal/pc/state-folder.js";

describe("the options of selbox run", () => {
  it.each([
    ["rigctld", "127.0.0.1", 4532],
    ["rigctld:4600", "127.0.0.1", 4600],
    ["rigctld:shack", "shack", 4532],
    ["rigctld:localhost:4600", "localhost", 4600],
    ["rigctld:[::1]:4600", "::1", 4600],
  ])("read --radio %s", (text, host, port) => expect(parseRadio(text)).toEqual({ kind: "rigctld", host, port }));

  it("leave a port's name whole, colons and all", () => {
    const path = "/dev/serial/by-path/pci-0000:00:14.0-usb-0:1:1.0-port0";
    expect([parsePtt(`RTS:${path}`), parseRadio(path)]).toEqual([
      { line: "rts", path },
      { kind: "serial", path },
    ]);
  });

  it("let rigctld key the radio unless --ptt does", () => {
    const radio = parseRadio("rigctld");
    expect(
      [{ radio }, { radio, ptt: parsePtt("dtr:COM3") }].map((options) => settingsOf(options)["radio.ptt"]),
    ).toEqual(["cat", "line"]);
  });

  it.each([
    [() => parsePtt("/dev/ttyUSB0"), "--ptt is rts:PORT or dtr:PORT"],
    [() => parseRadio("localhost:4532"), "give --radio rigctld:localhost:4532"],
    [() => parseRadio("rigctld:localhost:99999"), "rigctld:HOST:PORT"],
    [() => checkRunOptions({ rx: "a" }), "--rx and --tx go together"],
    [() => checkRunOptions({ rx: "a", tx: "b", audio: "c" }), "--audio cannot go with"],
    [() => checkRunOptions({ gps: "COM3", ptt: parsePtt("rts:COM3") }), "--gps needs a port of its own"],
  ])("name what is wrong (%#)", (attempt, cause) => expect(attempt).toThrow(cause));

  it("keep the state in each system's usual place", () => {
    expect(usualStateFolder("linux", {}, "/home/a")).toBe("/home/a/.config/selbox");
    expect(usualStateFolder("darwin", {}, "/Users/a")).toBe("/Users/a/Library/Application Support/selbox");
    expect(usualStateFolder("win32", { APPDATA: "/roaming" }, "/a")).toBe("/roaming/selbox");
  });
});

describe("a sound card's name", () => {
  const [PULSE, ALSA] = soundSystems("linux");
  const USB = "usb-Burr-Brown_from_TI_USB_Audio_CODEC-00";
  const entries = (...pairs) =>
    pairs.map(([name, description]) => `Sink #1\n\tName: ${name}\n\tDescription: ${description}\n`).join("");
  const outputs = [
    [`alsa_output.${USB}.analog-stereo`, "PCM2901 Audio Codec Analog Stereo"],
    ["alsa_output.pci-0.analog-stereo", "Built-in Audio"],
  ];
  const inputs = [
    ...outputs.map(([name, description]) => [`${name}.monitor`, `Monitor of ${description}`]),
    [`alsa_input.${USB}.mono-fallback`, "PCM2901 Audio Codec Mono"],
    ["alsa_input.pci-0.analog-stereo", "Built-in Audio"],
  ];
  const alsa =
    "**** List of CAPTURE Hardware Devices ****\ncard 2: Device [USB PnP Sound Device], device 0: USB Audio [USB Audio]\n";
  const listings = [
    {
      system: PULSE,
      endpoints: [...parsePulse("input", entries(...inputs)), ...parsePulse("output", entries(...outputs))],
    },
    { system: ALSA, endpoints: [...parseAlsa("input", alsa), ...parseAlsa("output", alsa)] },
  ];
  const both = (wanted) => ["input", "output"].map((direction) => findCard(listings, direction, wanted).name);

  it.each(["codec", "USB Audio CODEC", "PCM2901", outputs[0][0], inputs[2][0]])(
    "finds the card, and never its monitor, by %s",
    (wanted) => expect(both(wanted)).toEqual([inputs[2][0], outputs[0][0]]),
  );

  it("goes to ALSA if PulseAudio lacks it, and is refused if it fits two", () => {
    expect([both("pnp")[0], both("hw:1,0")[1]]).toEqual(["plughw:CARD=Device,DEV=0", "hw:1,0"]);
    expect(() => both("audio")).toThrow("that fits more than one input");
    expect(() => findCard(listings.slice(0, 1), "input", "pnp")).toThrow("there is no such card");
  });

  it("is found in the lists of macOS and Windows", () => {
    const item = { _name: "USB Audio CODEC", coreaudio_device_input: 2 };
    const windows =
      "SWD\\MMDEVAPI\\{0.0.0.00000000}.{1A} Speakers (USB Audio CODEC)\r\nSWD\\MMDEVAPI\\{0.0.1.00000000}.{2B} Microphone (USB Audio CODEC)\r\n";
    expect([
      ...parseCoreAudio(JSON.stringify({ SPAudioDataType: [{ _items: [item] }] })),
      ...parseWindows(windows),
    ]).toMatchObject([
      { direction: "input", name: "USB Audio CODEC" },
      { direction: "output", name: "Speakers (USB Audio CODEC)" },
      { direction: "input", name: "Microphone (USB Audio CODEC)" },
    ]);
  });
});
