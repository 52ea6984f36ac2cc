/** `npm start`: two boxes call each other over noisy, mistuned channels. It fails if any step does not go as told. */
import { writeFileSync } from "node:fs";
import { createAir, createBox, type SimulatedBox } from "../api/index.js";
import { wavFile } from "../sim/audio/wav-writer.js";
import { RATE_HZ } from "../sim/channel/audio.js";
import { joinBlocks } from "../sim/encoder.js";
import { rmc } from "../sim/nmea.js";

const WAV_PATH = "demo.wav";
const SNR_DB = 0;
const OFFSET_HZ = 37;
const PIN = "73519046";
const WRONG_PIN = "11112222";
const CHANNELS = { DAY: 11_612, DUSK: 8022, NIGHT: 5455 };
const START_UTC_MS = Date.UTC(2027, 4, 17, 6, 30);
/** A scene goes on for this long after its last line, so that any answer is over. */
const QUIET_SECONDS = 5;

const base = createBox({
  settings: { id: "1234", "hf.preamble": 2, "gps.fixed": "-31.9523,115.8613" },
  transceiver: "icom",
});
const truck = createBox({ settings: { id: "5678", "hf.preamble": 2 }, transceiver: "ft817" });
const stations = [
  { box: base, name: "base ", unfinished: "", ringing: false },
  { box: truck, name: "truck", unfinished: "", ringing: false },
];

const air = createAir([base, truck], { snrDb: SNR_DB, offsetHz: OFFSET_HZ, seed: 493 });
air.setPath(truck, base, { snrDb: SNR_DB, offsetHz: -OFFSET_HZ });
const recording: Int16Array[] = [];
air.listen((samples) => recording.push(samples), CHANNELS.DAY);

/** Prints what the boxes have said and done since the last call, and gives it. */
function showNews(): string {
  let news = "";
  for (const station of stations) {
    const { box, name } = station;
    const lines = (station.unfinished + new TextDecoder().decode(box.console.read())).split("\r\n");
    station.unfinished = lines.pop() ?? "";
    if (box.lines.alarm && !station.ringing) lines.push("(the alarm rings)");
    station.ringing = box.lines.alarm;
    for (const line of lines) {
      console.log(`${box.seconds.toFixed(1).padStart(7)} s  ${name}  ${line}`);
      news += `${name.trim()} ${line}\n`;
    }
  }
  return news;
}

/** Types a command, and runs the air until it is quiet. Each of `expected` must then have been said. */
function act(box: SimulatedBox, command: string, ...expected: RegExp[]): void {
  // The box's own echo shows the command, with any PIN hidden.
  box.console.write(`${command}\r`);
  let news = "";
  let activeAt = box.seconds;
  air.runUntil(() => {
    if (truck.seconds % 1 === 0) truck.gps.write(rmc("3205.7140,S,11548.0360,E", START_UTC_MS + 1000 * truck.seconds));
    const latest = showNews();
    news += latest;
    if (latest || base.lines.ptt || truck.lines.ptt) activeAt = box.seconds;
    return box.seconds - activeAt > QUIET_SECONDS;
  });
  for (const pattern of expected) if (!pattern.test(news)) throw new Error(`the demonstration did not show ${pattern}`);
}

/** Prints where the base sends its radio in two seconds. */
function showScan(): void {
  const { transceiver } = base;
  const visits: number[] = [];
  for (let block = 0; block < 100; block++) {
    air.run(0.02);
    if (transceiver && transceiver.hz / 1000 !== visits.at(-1)) visits.push(transceiver.hz / 1000);
  }
  if (new Set(visits).size !== Object.keys(CHANNELS).length) throw new Error("the demonstration did not show a scan");
  console.log(`${base.seconds.toFixed(1).padStart(7)} s  base   (its radio goes to ${visits.join(", ")} kHz)`);
}

function scene(title: string): void {
  console.log(`\n${title}`);
}

console.log(
  `Two boxes, base (1234) and truck (5678), with an HF radio each: ${SNR_DB} dB SNR, ${OFFSET_HZ} Hz off tune.`,
);

scene("Both are given the network's channels, and tune their radios to the first");
for (const box of [base, truck]) {
  for (const [name, khz] of Object.entries(CHANNELS)) box.console.write(`channel add ${name} ${khz}\r`);
}
act(base, "contact add TRUCK 5678", /base OK/);

scene("The truck's owner gives it a PIN");
act(truck, `pin ${PIN}`, /truck OK/);

scene("A selcall, and its revertive");
act(base, "selcall TRUCK", /truck SEL-CALL/, /truck \(the alarm/, /truck ANSWER SENT: REVERTIVE/);

scene("A page");
act(truck, 'pagecall 1234 "BRIDGE OUT, BACK AT SIX"', /base PAGE-CALL: .*BRIDGE OUT/, /truck PAGE-CALL-ACK/);

scene("A GPS request, and its answer");
act(base, "gpsbeacon TRUCK", /base GPS-POSITION: .*3205.7140, S, 11548.0360, E/);

scene("A stun with the wrong PIN");
act(base, `stun 5678 ${WRONG_PIN}`, /truck STUN-CALL: .*WRONG PIN/);

scene("A stun with the right PIN");
act(base, `stun 5678 ${PIN}`, /truck STUN-CALL: .*, LOCKED/);
act(truck, "selcall 1234", /truck ERROR: System locked/);

scene("The local unlock");
act(truck, `unlock ${PIN}`, /truck OK/);
act(truck, "selcall 1234", /base SEL-CALL/);

scene("The base scans, and the truck calls it on another channel");
act(base, "scan on", /base SCAN: ON/);
showScan();
act(truck, "chan NIGHT", /truck CHAN: NIGHT/);
act(truck, "selcall 1234", /base SEL-CALL: NIGHT/, /base CHAN: NIGHT/, /base ANSWER SENT: REVERTIVE/);
act(base, "hangup", /base SCAN: ON/);
act(base, "fleet", /base FLEET: 5678, TRUCK, -32.095.*, NIGHT/);

const audio = joinBlocks(recording);
writeFileSync(WAV_PATH, wavFile(audio, RATE_HZ));
console.log(
  `\nListen to all ${Math.round(audio.length / RATE_HZ)} s of the DAY channel in ${WAV_PATH}, or try: npx selbox decode ${WAV_PATH}`,
);
