import {
  closeSync,
  constants,
  existsSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, it } from "vitest";
import { AudioStreams, STREAM_TIMING } from "../../hal/pc/audio-streams.js";
import { rmc } from "../../sim/nmea.js";
import { SimulatedTransceiver } from "../../sim/transceiver/index.js";
import { projectPath } from "../../tools/paths.js";
import { PLACE } from "../firmware/hf/pair.js";
import { lacksProgram, runProgram } from "../support/programs.js";
import { Running, SELBOX, selbox, until } from "./selbox.js";
import { Pulse, Rigctld, RunningStation } from "./station-parts.js";

const folder = mkdtempSync(join(tmpdir(), "selbox-"));
const at = (name) => join(folder, name);
const read = (name) => (existsSync(at(name)) ? readFileSync(at(name), "latin1") : "");
const NO_AUDIO = "--rx /dev/zero --tx /dev/null";
const started = [];
let stations = 0;

function kept(part) {
  started.unshift(part);
  return part;
}

async function station(words, env) {
  const running = kept(new RunningStation(at(`state${stations++}`), words, env));
  await running.says("listening");
  return running;
}

/** A serial port, whose far end is the returned program's standard streams. */
async function port(name) {
  const far = kept(new Running("socat", ["-", `PTY,link=${at(name)},rawer`]));
  await until(() => existsSync(at(name)));
  return far;
}

afterEach(async () => {
  for (const part of started.splice(0)) await part.stop();
});
afterAll(() => rmSync(folder, { recursive: true }));

describe.skipIf(lacksProgram("pulseaudio", "pacat", "rigctld"))("selbox run on PulseAudio and rigctld", () => {
  it("calls another station, which answers and logs it, and opens a lost card again", async () => {
    const pulse = kept(new Pulse(folder));
    await pulse.addSink("speakers");
    const unplug = await pulse.addSink("air");
    const radio = kept(await new Rigctld().start());
    writeFileSync(at("log"), '{"cut":');
    const [caller, base] = await Promise.all([
      station(`--audio air --radio ${radio.address} --set id=1234 --set hf.preamble=1`, pulse.env),
      station(`--audio AI --log ${at("log")} --set id=5678`, pulse.env),
    ]);
    caller.type("channel add day 7045", "chan day");
    await radio.shows("f", "7045000");
    // A machine that is busy enough spoils a call, so it is made until it is heard.
    const count = (running, pattern) => running.output.match(pattern)?.length ?? 0;
    for (let calls = 1; !base.output.includes("SEL-CALL"); calls++) {
      caller.type("selcall 5678");
      await until(() => count(caller, /CALL (SENT|FAILED)/g) === calls);
    }
    await base.says("ANSWER SENT: REVERTIVE, 1234");
    expect(base.output).not.toContain("00/00 00:00");
    const [cut, line] = read("log").split("\n");
    expect([cut, JSON.parse(line)]).toMatchObject(['{"cut":', { kind: "selcall", from: "1234", to: "5678" }]);
    expect(new Date(JSON.parse(line).logged).getFullYear()).toBeGreaterThan(2020);

    caller.type("ptt on");
    await radio.shows("t", "1");
    unplug();
    await caller.says("selbox: lost sound card air: it was unplugged");
    await radio.shows("t", "0");
    await base.says("lost sound card");
    await base.stop();
    expect([await base.exited, base.output]).toEqual([1, expect.stringContaining("stopped without sound card AI")]);
    await pulse.addSink("air");
    await caller.says("selbox: sound card air is back");

    const list = kept(new RunningStation(at("unused"), "--list", pulse.env));
    await list.exited;
    expect(list.output).toMatch(/^Sound cards\n[\s\S]* {2}output {2}air {2}.*\n[\s\S]*Serial ports\n/);
  });
});

describe.skipIf(lacksProgram("rigctld"))("PTT through rigctld", () => {
  async function keyed(words = NO_AUDIO, env = {}) {
    const radio = kept(await new Rigctld().start());
    const box = await station(`${words} --radio ${radio.address}`, env);
    box.type("ptt on");
    await radio.shows("t", "1");
    return { radio, box };
  }

  it("is down by the time that Ctrl+C has ended the station", async () => {
    const { radio, box } = await keyed();
    box.child.kill("SIGINT");
    expect([await box.exited, await radio.ask("t")]).toEqual([0, "0"]);
  });

  it("is down by the time that an exception has ended it", async () => {
    writeFileSync(at("fault.cjs"), 'process.on("SIGUSR2", () => { throw new Error("on purpose"); });');
    const { radio, box } = await keyed(NO_AUDIO, { NODE_OPTIONS: `--require ${at("fault.cjs")}` });
    box.child.kill("SIGUSR2");
    expect([await box.exited, await radio.ask("t")]).toEqual([1, "0"]);
    expect(box.output).toContain("selbox: internal fault: on purpose");
  });

  it.each(["SIGKILL", "SIGSTOP"])("drops after %s, which no handler sees", async (signal) => {
    const { radio, box } = await keyed();
    box.child.kill(signal);
    await radio.shows("t", "0");
    expect(box.output).not.toContain("PTT off");
    box.child.kill("SIGCONT");
  });

  it("drops when the input ends, which is told and is a failure", async () => {
    runProgram("mkfifo", [at("rx")]);
    const writer = openSync(at("rx"), "r+");
    const { radio, box } = await keyed(`--rx ${at("rx")} --tx /dev/null`);
    closeSync(writer);
    expect([await box.exited, await radio.ask("t")]).toEqual([1, "0"]);
    expect(box.output).toContain(`selbox: the audio input (${at("rx")}) has ended`);
  });

  it("names rigctld when it is lost, and works again when it is back", async () => {
    const { radio, box } = await keyed();
    await radio.stop();
    await box.says(/selbox: lost rigctld at 127.*\n[\s\S]*PTT off/);
    await radio.start();
    await box.says(" is back");
    box.type("set id 1234", "selcall 5678");
    await radio.shows("t", "1");
  });
});

describe.skipIf(lacksProgram("socat", "gcc") || process.platform !== "linux")("selbox run on serial ports", () => {
  function modemLines(log) {
    if (!existsSync(at("lines.so")))
      runProgram("gcc", ["-shared", "-fPIC", "-o", at("lines.so"), projectPath("host-test/cli/modem-lines.c")]);
    return { LD_PRELOAD: at("lines.so"), MODEM_LOG: at(log) };
  }

  it("keys by DTR, which it lowers first and last, and reads a GPS that is plugged in again", async () => {
    const [, gps] = await Promise.all([port("ptt"), port("gps")]);
    const box = await station(`${NO_AUDIO} --ptt dtr:${at("ptt")} --gps ${at("gps")} --set id=1234`, modemLines("dtr"));
    expect(read("dtr")).toBe("[]");
    await gps.stop();
    await box.says(`lost ${at("gps")}`);
    const again = await port("gps");
    await box.says("is back");
    for (let asked = 1; !box.output.includes("FIX: -32.09523, 115.80060"); asked++) {
      again.child.stdin.write(rmc(PLACE));
      box.type("status");
      await until(() => box.output.split("FIX: ").length > asked);
    }
    box.type("ptt on");
    await until(() => read("dtr") === "[][dtr]");
    await box.stop();
    expect(read("dtr")).toBe("[][dtr][]");
  });

  it("keys by RTS and by command on one port, and unkeys both when it is killed", async () => {
    const radio = await port("digirig");
    const cabling = `--ptt rts:${at("digirig")} --radio ${at("digirig")} --set radio.type=kenwood --set radio.ptt=cat`;
    const box = await station(`${NO_AUDIO} ${cabling}`, modemLines("rts"));
    const transceiver = new SimulatedTransceiver("kenwood");
    const serve = (bytes) => {
      transceiver.write(bytes);
      transceiver.advance(1);
      radio.child.stdin.write(transceiver.read());
    };
    serve(radio.output);
    radio.child.stdout.on("data", (bytes) => serve(bytes.toString("latin1")));
    box.type("ptt on");
    await until(() => transceiver.keyed && read("rts") === "[][rts]");
    box.child.kill("SIGKILL");
    await until(() => !transceiver.keyed && read("rts") === "[][rts][]");
  });

  it("fails a call whose PTT port is unplugged, and finds the port unkeyed when it is back", async () => {
    const cable = await port("cable");
    const box = await station(`${NO_AUDIO} --ptt rts:${at("cable")} --set id=1234`, modemLines("lost"));
    box.type("selcall 5678");
    await until(() => read("lost") === "[][rts]");
    await cable.stop();
    await box.says(`lost ${at("cable")}`);
    await box.says("PTT: DROPPED\r\nCALL FAILED");
    await port("cable");
    await box.says("is back");
    expect(read("lost")).toBe("[][rts][]");
    box.type("ptt on");
    await until(() => read("lost") === "[][rts][][rts]");
  });

  it("refuses a port that has no such line", async () => {
    await port("bare");
    expect(selbox(`run --state s ${NO_AUDIO} --ptt rts:bare`, folder)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^selbox: bare: its RTS line cannot be set: .*\n$/),
    });
  });
});

describe("selbox run", () => {
  it("keeps its settings in the configuration folder, which no other process may use until it has died", async () => {
    const first = kept(
      new Running(process.execPath, [SELBOX, "run", ...NO_AUDIO.split(" ")], { XDG_CONFIG_HOME: at("config") }),
    );
    first.child.stdin.end("set id 4321\n");
    await first.says("OK");
    expect(selbox("sim --state config/selbox/", folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("another selbox is using this state folder"),
    });
    first.child.kill("SIGKILL");
    await first.exited;
    expect(selbox("sim --state config/selbox", folder, "set id\n").stdout).toContain("id = 4321");
  });

  it("takes back the silence that a pipe's reader has left unread, before it sends", async () => {
    runProgram("mkfifo", [at("tx")]);
    const reader = openSync(at("tx"), constants.O_RDONLY | constants.O_NONBLOCK);
    const streams = new AudioStreams(STREAM_TIMING);
    await streams.openOutput(
      at("tx"),
      () => true,
      () => {},
    );
    streams.write(new Int16Array(24_000));
    streams.discard();
    streams.write(Int16Array.of(7, 8));
    const heard = new Int16Array(10);
    expect([readSync(reader, heard), heard[0]]).toEqual([4, 7]);
    closeSync(reader);
  });
});
