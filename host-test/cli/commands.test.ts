import { spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { encode } from "../../api/index.js";
import { optionsFirst } from "../../cli/encode.js";
import { parseRate } from "../../cli/options.js";
import { sampleBytes, wavFile } from "../../sim/audio/wav-writer.js";
import { rmc } from "../../sim/nmea.js";
import { consoleLines, uartText } from "../../sim/text.js";
import { PIN, PLACE } from "../firmware/hf/pair.js";
import { survey } from "../support/hear.js";
import { lacksProgram, runProgram } from "../support/programs.js";
import { readWav } from "../support/shared.js";
import { Running, SELBOX, selbox } from "./selbox.js";

const folder = mkdtempSync(join(tmpdir(), "selbox-"));
afterAll(() => rmSync(folder, { recursive: true }));
const run = (words, input) => selbox(words, folder, input);
const save = (name, bytes) => writeFileSync(join(folder, name), bytes);
const audioOf = (command, rateHz = 8000) =>
  encode(command.split(" "), { rateHz, settings: { id: "1234", "hf.preamble": "1" } });
const callsIn = (name) => survey(readWav(join(folder, name)).samples, ["hf"]);

describe("encode and decode", () => {
  it("take one word as one argument, and meet through a pipe at any rate", () => {
    const text = `-o "x" \\ $GPS a=b? 'y'`;
    const { bytes } = run([
      "encode",
      "-o",
      "-",
      "--set",
      "id=1234",
      "pagecall",
      "5678",
      text,
      "-lbt",
      "--set",
      "hf.dialect=codan",
      "--rate=22050",
    ]);
    expect(bytes.readUInt32LE(24)).toBe(22050);
    expect(JSON.parse(run("decode - --json --mode hf", bytes).stdout)).toMatchObject({
      mode: "hf",
      kind: "page",
      to: "5678",
      from: "1234",
      text,
    });
  });

  it.each([
    ["-o a selcall 1 -lbt", "-o a -- selcall 1 -lbt"],
    ["selcall 1 --set a=b -o a", "--set a=b -o a -- selcall 1"],
    ["-o a pagecall 1 -o", "-o a -- pagecall 1 -o"],
    ["-o a pagecall 1 --", "-o a -- pagecall 1 --"],
    ["-o a -- pagecall 1 --set s", "-o a -- pagecall 1 --set s"],
    ["--help", "--help"],
  ])("sort the words of encode %s", (typed, sorted) => {
    expect(optionsFirst(typed.split(" ")).join(" ")).toBe(sorted);
  });

  it("send the last fix of a GPS log saved as UTF-16", () => {
    save("gps.txt", Buffer.from(`\uFEFF${rmc("0100.0000,N,00100.0000,E").repeat(50)}${rmc(PLACE)}`, "utf16le"));
    expect(run("encode -o gps.wav --gps gps.txt --set id=1234 gpsposition 5678")).toMatchObject({
      status: 0,
      stdout: "",
      stderr: "",
    });
    expect(callsIn("gps.wav")).toMatchObject([{ lat: -32.095233, lon: 115.8006 }]);
  });

  it("succeed on audio with no call, and say so on stderr", () => {
    expect(run("decode -", new Uint8Array(16_000))).toMatchObject({
      status: 0,
      stdout: "",
      stderr:
        "selbox: no calls found in 1.0 s of audio; it has no header and was read as 16-bit mono at 8000 Hz, so check --rate\n",
    });
  });

  it("print each call of a live stream as it ends, even if the stream stops there", async () => {
    const decoder = new Running(process.execPath, [SELBOX, "decode", "-", "--rate", "16k"]);
    decoder.child.stdin.write(sampleBytes(audioOf("selcall 5678", 16000).subarray(0, 4.15 * 16000)));
    await expect.poll(() => decoder.output, { timeout: 60_000 }).toMatch(/^ +4\.15 {2}SEL-CALL: 1, {3}1234, {3}5678/);
    decoder.child.stdin.end();
    expect(await decoder.exited).toBe(0);
  });

  it("name the file of each event when there are several, and go on past a bad one", () => {
    expect(run("encode -o é.raw dtmf 456").status).toBe(0);
    expect(readFileSync(join(folder, "é.raw"))).toEqual(Buffer.from(sampleBytes(audioOf("dtmf 456"))));
    save("a.wav", wavFile(audioOf("dtmf 123"), 8000));
    const { status, stdout, stderr } = run("decode a.wav absent.wav é.raw --json");
    expect(stdout.trim().split("\n").map(JSON.parse)).toMatchObject([
      { keys: "123", file: "a.wav" },
      { keys: "456", file: "é.raw" },
    ]);
    expect([status, stderr]).toEqual([
      1,
      "selbox: absent.wav: no such file or folder\nselbox: 1 of 3 files could not be read\n",
    ]);
  });

  it.skipIf(lacksProgram("ffmpeg"))(
    "read M4A and WebM through ffmpeg, from a file or a pipe, or say that it is missing",
    () => {
      const [m4a, webm] = ["a.m4a", "a.webm"].map((name) => join(folder, name));
      runProgram("ffmpeg", ["-i", "-", m4a, webm], wavFile(audioOf("dtmf 123"), 8000));
      expect(run("decode a.webm -", readFileSync(m4a)).stdout).toMatch(/^a\.webm: .* DTMF: 123\n-: .* DTMF: 123\n$/);
      const bare = spawnSync(process.execPath, [SELBOX, "decode", "-"], {
        input: readFileSync(webm),
        env: { PATH: folder },
      });
      expect([bare.status, String(bare.stderr)]).toEqual([
        1,
        expect.stringContaining("it is WebM, which selbox reads through ffmpeg"),
      ]);
    },
  );

  it.skipIf(process.platform !== "linux")("work under ulimit -v", () => {
    const words = ["-c", 'ulimit -v 4000000; exec "$@" decode <(cat)', "-", process.execPath, SELBOX];
    expect(String(runProgram("bash", words, wavFile(audioOf("dtmf 123"), 8000)))).toContain("DTMF: 123");
  });

  it("take a rate as people write it", () => {
    for (const text of ["22050", "22.05k", "22,05 kHz", "22k05", "22,050", "22 050 Hz", "22050.0", "22.05e3"])
      expect(parseRate(text), text).toBe(22050);
    for (const text of ["", "k", "44.1", "8.0001k", "-8000", "fast"])
      expect(() => parseRate(text), text).toThrow("--rate is");
  });

  it.each([
    ["decode absent.wav", "absent.wav: no such file or folder"],
    ["decode .", ".: it is a folder, not a file"],
    [
      "decode notes.txt",
      "notes.txt: it is not audio in a form that selbox reads (WAV, AIFF, FLAC, MP3, Ogg, M4A or WebM)",
    ],
    ["encode -o new.MP3 dtmf 1", "new.MP3: selbox writes WAV, not MP3: name it .wav, and convert that"],
    ["decode x --mode am", "mode must be one of hf, mpt, tone, dtmf, sitor"],
    ["decode x --jsno", "unknown option '--jsno' (Did you mean --json?)"],
    ["decode x --set hf.preamble=0", "hf.preamble must be a number from 1 to 20 s"],
    ["encode -o new.wav --set id=1234 selcall 56", "Invalid address: it has 4 or 6 digits, or is a contact's name"],
    ["encode -o new.wav ver", "ver sends no audio"],
    ["encode -o new.wav --rate 100 dtmf 1", "the sample rate is 100 Hz, and must be from 8000 to 384000"],
    ["sim --rx notes.txt --tx notes.txt", "notes.txt: --tx would overwrite an input"],
    ["sim --state notes.txt", "notes.txt: it is a file, not a folder"],
    ["console ./absent", "./absent: No such file or directory"],
  ])("fail for %s with one line", (words, cause) => {
    save("notes.txt", "These are my notes, and not a recording at all.");
    expect(run(words)).toMatchObject({ status: 1, stdout: "", stderr: `selbox: ${cause}\n` });
    expect(existsSync(join(folder, "new.wav"))).toBe(false);
  });
});

describe("sim", () => {
  it("gives the same bytes for the same inputs, with --rx, --tx and @ on one clock", () => {
    save("request.wav", wavFile(audioOf("gpsbeacon 5678", 44100), 44100));
    save("fix.nmea", rmc(PLACE));
    const [first, second] = ["1.wav", "2.wav"].map((name) =>
      run(
        `sim --rx request.wav --gps fix.nmea --tx ${name} --set id=5678 --set hf.preamble=1`,
        "echo off\n@20\nselcall 1234 s",
      ),
    );
    expect(second).toEqual(first);
    expect(readFileSync(join(folder, "2.wav")).equals(readFileSync(join(folder, "1.wav")))).toBe(true);
    expect(first.stderr).toMatch(/^ +5\.\d+ PTT on\n +11\.\d+ PTT off\n +20\.040 PTT on\n +24\.240 PTT off\n$/);
    expect(callsIn("1.wav")).toMatchObject([
      { kind: "gps", lat: -32.095233 },
      { kind: "selcall", t: expect.closeTo(24.17, 1) },
    ]);
  });

  it("keeps settings, lock and log in --state, and ends after --seconds", () => {
    run("sim --state flash", `set id 5678\npin ${PIN}\n`);
    save("stun.wav", wavFile(audioOf(`stun 5678 ${PIN}`), 8000));
    run("sim --state flash --rx stun.wav");
    const { stdout } = run("sim --state flash --tx quiet.wav --seconds 2.5", "log\nselcall 1234\n@3\nver\n");
    expect(stdout).toMatch(/LOG: STUN-CALL: .*LOCKED\r\nselcall 1234\r\nERROR: System locked\r\n$/);
    expect(readWav(join(folder, "quiet.wav")).samples).toEqual(new Float32Array(20_000));
  });

  it("keeps its console alive on the real clock when live inputs fall silent, and can be stopped", async () => {
    const silent = (name) => {
      runProgram("mkfifo", [join(folder, name)]);
      return [join(folder, name), openSync(join(folder, name), "r+")];
    };
    const [[rx, rxEnd], [gps, gpsEnd]] = [silent("rx"), silent("gps")];
    writeSync(rxEnd, Buffer.alloc(640));
    const box = new Running(process.execPath, [SELBOX, "sim", "--realtime", "--rx", rx, "--gps", gps]);
    box.child.stdin.write("@0.3\nver\n");
    await expect.poll(() => box.output, { timeout: 60_000 }).toContain("CICS");
    await box.stop();
    expect(await box.exited).toBe(0);
    for (const end of [rxEnd, gpsEnd]) closeSync(end);
  });

  it("presses buttons, and names the line of a bad @", () => {
    const { stdout, stderr, status } = run("sim --set id=1234", "@press emergency\n@20\n@soon\n");
    expect([stdout, status]).toEqual([expect.stringMatching(/^CALL STARTED\r\nCALL SENT\r\n/), 1]);
    expect(stderr).toContain("selbox: line 3: an @ line is");
  });

  it("presses keys, and shows the screen", () => {
    const { stdout, stderr } = run("sim --set id=1234", "@key 56 78\n@screen\n@key #\n");
    expect(stderr).toMatch(/^(SCREEN: .*\n)*SCREEN: .*5678.*\n(SCREEN: .*\n)* +[\d.]+ PTT on/);
    expect(stdout).toContain("CALL SENT");
    expect(run("sim --set id=1234", "@unplug keypad\n@key 5678#\n").stdout).not.toContain("CALL");
    expect(run("sim", "\n@key 12x\n")).toMatchObject({ status: 1, stderr: expect.stringContaining("line 2: ") });
  });

  it("gives the box a transceiver, which a script can turn and unplug", () => {
    const { stdout } = run("sim --radio icom --seconds 30", "@radio turn 7045\n@3\nfreq\n@radio unplug\n");
    expect(stdout).toMatch(/FREQ: 7045[\s\S]*RADIO: NO ANSWER/);
    expect(run("sim", "@radio off\n").stderr).toContain("line 1: @radio needs --radio icom|");
  });

  it("runs mpt test against the simulated radio, which a fault fails", () => {
    expect(run("sim --radio", "set mpt.sys 2F09\nmpt test\n").stdout).toMatch(/END 43\/124, PASS/);
    expect(run("sim --radio wrong-system", "mpt test\n").stdout).toMatch(/FAIL registration/);
  });
});

describe("text as people save it", () => {
  const script = "set id 1234\r\n\r\n ver \r\nlast";
  const wide = Buffer.from(`\uFEFF${script}`, "utf16le");

  it.each([
    ["LF", Buffer.from(script.replaceAll("\r", ""))],
    ["CR", Buffer.from(script.replaceAll("\n", ""))],
    ["a byte-order mark", Buffer.from(`\uFEFF${script}`)],
    ["UTF-16", wide],
    ["big-endian UTF-16", Buffer.from(wide).swap16()],
    ["UTF-16 with no mark", wide.subarray(2)],
  ])("gives the same lines with %s, whole or byte by byte", async (_, bytes) => {
    for (const pieces of [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
      const lines = [];
      for await (const line of consoleLines(uartText(pieces))) lines.push(line);
      expect(lines).toEqual(["set id 1234\r", "\r", " ver \r", "last\r"]);
    }
  });

  it("does not take noise for UTF-16", () => {
    const { stdout } = run("sim", Buffer.from("\xFF\xFE\x00\x80\x01\n@\x90\nver\n", "latin1"));
    expect(stdout.match(/ERROR: Invalid characters|CICS/g)).toEqual([
      "ERROR: Invalid characters",
      "ERROR: Invalid characters",
      "CICS",
    ]);
  });
});
