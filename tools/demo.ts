/** `npm start`: two boxes call each other over a noisy, mistuned channel. It fails if any step does not go as told. */
import { writeFileSync } from "node:fs";
import { Air, Station, type Transceiver } from "../host-test/support/station.js";
import { wavFile } from "../sim/audio/wav-writer.js";
import { addNoise, joined, noiseRms, RATE_HZ, toPcm } from "../sim/channel/audio.js";
import { Mistuning } from "../sim/channel/hf-channel.js";
import { Random } from "../sim/channel/random.js";
import { rmc } from "../sim/nmea.js";

const WAV_PATH = "demo.wav";
const SNR_DB = 0;
const OFFSET_HZ = 37;
const PIN = "73519046";
const WRONG_PIN = "11112222";
/** The boxes send at this level, which leaves room for the noise. */
const LEVEL_DB = -16;
const START_UTC_MS = Date.UTC(2026, 4, 17, 6, 30);

const settings = { "hf.preamble": "2", "tx.level": String(LEVEL_DB) };
const base = new Station({ ...settings, id: "1234", "gps.fixed": "-31.9523,115.8613" });
const truck = new Station({ ...settings, id: "5678" });
const names = new Map([
  [base, "base "],
  [truck, "truck"],
]);

const recording: Float32Array[] = [];
const scanner: Transceiver = { play: () => new Int16Array(160), hear: () => {}, idle: true };
const tunings = new Map<Transceiver, Mistuning>([
  [base, new Mistuning(-OFFSET_HZ)],
  [truck, new Mistuning(OFFSET_HZ)],
  [scanner, new Mistuning(OFFSET_HZ / 2)],
]);
const random = new Random(493);
const air = new Air([base, truck, scanner], (block, to) => {
  tunings.get(to)?.apply(block);
  addNoise(block, noiseRms(10 ** (LEVEL_DB / 20), SNR_DB), random);
  if (to === scanner) recording.push(block);
});

/** Prints what the boxes have said and done since the last call, and gives it. */
function showNews(): string {
  let news = "";
  for (const [station, name] of names) {
    const outputs = station.lineChanges
      .filter(({ line, active }) => line === "alarm" && active)
      .map(() => "(the alarm rings)");
    for (const line of [...station.lines, ...outputs]) {
      console.log(`${(station.nowMs / 1000).toFixed(1).padStart(7)} s  ${name}  ${line}`);
      news += `${name.trim()} ${line}\n`;
    }
    station.clear();
  }
  return news;
}

/** Types a command, and runs the air until it is quiet. Each of `expected` must then have been said. */
function act(station: Station, command: string, ...expected: RegExp[]): void {
  // The box's own echo shows the command, with any PIN hidden.
  station.type(command);
  let news = "";
  let idleMs = 0;
  air.runUntil(() => {
    if (truck.nowMs % 1000 === 0) truck.hal.gps.send(rmc("3205.7140,S,11548.0360,E", START_UTC_MS + truck.nowMs));
    news += showNews();
    idleMs = base.idle && truck.idle ? idleMs + 20 : 0;
    return idleMs > 1000;
  });
  for (const pattern of expected) if (!pattern.test(news)) throw new Error(`the demonstration did not show ${pattern}`);
}

function scene(title: string): void {
  console.log(`\n${title}`);
}

console.log(`Two boxes, base (1234) and truck (5678), on one HF channel: ${SNR_DB} dB SNR, ${OFFSET_HZ} Hz off tune.`);
for (const station of names.keys()) station.box.console.echo = true;

scene("The truck's owner gives it a PIN");
act(truck, `pin ${PIN}`, /truck OK/);

scene("A selcall, and its revertive");
act(base, "selcall 5678", /truck SEL-CALL/, /truck \(the alarm/, /truck ANSWER SENT: REVERTIVE/);

scene("A page");
act(truck, 'pagecall 1234 "BRIDGE OUT, BACK AT SIX"', /base PAGE-CALL: .*BRIDGE OUT/, /truck PAGE-CALL-ACK/);

scene("A GPS request, and its answer");
act(base, "gpsbeacon 5678", /base GPS-POSITION: .*3205.7140, S, 11548.0360, E/);

scene("A stun with the wrong PIN");
act(base, `stun 5678 ${WRONG_PIN}`, /truck STUN-CALL: .*WRONG PIN/);

scene("A stun with the right PIN");
act(base, `stun 5678 ${PIN}`, /truck STUN-CALL: .*, LOCKED/);
act(truck, "selcall 1234", /truck ERROR: System locked/);

scene("The local unlock");
act(truck, `unlock ${PIN}`, /truck OK/);
act(truck, "selcall 1234", /base SEL-CALL/);

const audio = joined(...recording);
writeFileSync(WAV_PATH, wavFile(toPcm(audio), RATE_HZ));
console.log(
  `\nListen to all ${Math.round(audio.length / RATE_HZ)} s of it in ${WAV_PATH}, or try: npx selbox decode ${WAV_PATH}`,
);
