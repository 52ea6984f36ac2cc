import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { hexOf } from "../../../sim/transceiver/dialect.js";
import { Running, until } from "../../cli/selbox.js";
import { inTempFolder, lacksProgram } from "../../support/programs.js";
import { Rig, WatchedTransceiver } from "./rig.js";

/** Runs rigctl on a pseudo-terminal, whose far end is `answer`. */
function rigctl(model, commands, answer) {
  return inTempFolder(async (folder) => {
    const port = join(folder, "tty");
    const socat = new Running("socat", [`PTY,link=${port},rawer,ignoreeof`, "-"]);
    socat.child.stdout.on("data", (bytes) => {
      socat.child.stdin.write(Buffer.from(answer(bytes.toString("latin1")), "latin1"));
    });
    try {
      await until(() => existsSync(port));
      const program = new Running("rigctl", ["-m", model, "-r", port, ...commands.split(" ")]);
      await program.exited;
      return program.output;
    } finally {
      await socat.stop();
    }
  });
}

/** Each picks the orders out of the bytes, and leaves the questions, which each program asks in its own way. */
const RADIOS = [
  // Hamlib adds the filter that it has just read. That byte is optional, and the box leaves it out.
  { type: "icom", model: "3070", orders: /fefe88e0(05\w{10}|06\w\w|1a0601\w\w|1c000[01])(?=(01)?fd)/g },
  { type: "kenwood", model: "2031", orders: /(FA\d+|MD\d|DA1|TX\d?|RX);/g },
  { type: "yaesu", model: "1035", orders: /(FA\d+|MD0\w|TX\d);/g },
  { type: "ft817", model: "1022", orders: /\w{8}(01|07|08|88) /g },
];

function ordersIn(bytes, { type, orders }) {
  const text = type === "icom" ? hexOf(bytes) : type === "ft817" ? hexOf(bytes).replace(/.{10}/g, "$& ") : bytes;
  return [...new Set(text.match(orders))].sort();
}

describe.skipIf(lacksProgram("socat", "rigctl"))("Hamlib", () => {
  it.concurrent.each(RADIOS)("sends a radio of type $type the same orders as the box", async (kind) => {
    const { type, model } = kind;
    const theirs = new WatchedTransceiver(type, { address: 0x88 });
    const data = `M PKTUSB -1 T ${type === "kenwood" ? 3 : 1} T 0`;
    await rigctl(model, `F 7045670 M LSB -1 T 1 T 0 F 28123450 M USB -1 ${data}`, (bytes) => {
      theirs.write(bytes);
      theirs.advance(1);
      return theirs.read();
    });

    const radio = new WatchedTransceiver(type, { address: 0x88 });
    const channels = ["A 7045.67 lsb", "B 28123.45 usb", "C 28123.45 usb data"];
    const rig = new Rig({ mode: "dtmf", "radio.ptt": "cat", "radio.address": "88" }, { type, radio, channels });
    for (const command of ["ptt on", "ptt off", "chan B", "chan C", "ptt on", "ptt off"]) rig.type(command).wait(1);

    expect(ordersIn(radio.bytes, kind)).toEqual(ordersIn(theirs.bytes, kind));
    expect(ordersIn(radio.bytes, kind).length).toBeGreaterThanOrEqual(7);
  });

  it.concurrent.each([
    ["Envoy", "34001"],
    ["NGT", "34002"],
  ])("reads and sets the frequency of a box that it takes for an %s", async (_, model) => {
    const rig = new Rig({ mode: "dtmf" }).type("chan MID").wait(1);
    const talk = (commands) =>
      rigctl(model, commands, (bytes) => {
        rig.clear();
        rig.hal.console.send(bytes);
        return rig.wait(0.5).text;
      });
    expect(await talk("f")).toBe("7045500\n");
    await talk("F 11612000");
    expect([rig.radio.channel, rig.ask("chan")]).toEqual(["11612 lsb", ["CHAN: HIGH"]]);
    await talk("F 9000000");
    expect([rig.radio.hz, rig.ask("freq")]).toEqual([9_000_000, ["FREQ: 9000.0 RX, INHIBIT TX"]]);
  });
});
