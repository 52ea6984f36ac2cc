/** Works a simulated box by its keys, and draws what its display holds into docs/field-box/. */
import { mkdirSync, writeFileSync } from "node:fs";
import { BLOCK_SAMPLES } from "../hal/host/virtual-audio.js";
import type { VirtualDisplay } from "../hal/host/virtual-display.js";
import { hostDsp } from "../hal/host/wasm-dsp.js";
import { PAGES, WIDTH_DOTS } from "../lib/display/rows.js";
import { Air } from "../sim/air.js";
import { SimulatedRadio } from "../sim/mpt-radio/index.js";
import { rmc } from "../sim/nmea.js";
import { SimulatedTransceiver } from "../sim/transceiver/index.js";
import { rethrow, VirtualBox } from "../sim/virtual-box.js";
import { projectPath } from "./paths.js";

const FOLDER = projectPath("docs/field-box");
const HEIGHT_DOTS = PAGES * 8;
const ACROSS = 3;
/** In dots. */
const BEZEL = 4;
const CELL_WIDTH = WIDTH_DOTS + 2 * BEZEL + 4;
const CELL_HEIGHT = HEIGHT_DOTS + 2 * BEZEL + 14;
const SCALE = 2;
const PAINT_SECONDS = 0.6;
const SILENCE = new Int16Array(BLOCK_SAMPLES);
const NOON_MS = Date.UTC(2027, 1, 24, 12, 30);

/** Each run of lit dots is one stroke. */
function pathOf(display: VirtualDisplay): string {
  return Array.from({ length: HEIGHT_DOTS }, (_, y) => {
    const row = Array.from({ length: WIDTH_DOTS }, (_, x) => (display.isLit(x, y) ? "#" : " ")).join("");
    return [...row.matchAll(/#+/g)].map((run) => `M${run.index} ${y}h${run[0].length}`).join("");
  }).join("");
}

function writeSheet(name: string, shots: readonly (readonly [caption: string, path: string])[]): void {
  const width = Math.min(ACROSS, shots.length) * CELL_WIDTH;
  const height = Math.ceil(shots.length / ACROSS) * CELL_HEIGHT;
  const cells = shots.map(
    ([caption, path], i) =>
      `<g transform="translate(${(i % ACROSS) * CELL_WIDTH + 2} ${Math.floor(i / ACROSS) * CELL_HEIGHT + 2})">` +
      `<rect width="${WIDTH_DOTS + 2 * BEZEL}" height="${HEIGHT_DOTS + 2 * BEZEL}" rx="3"/>` +
      `<path transform="translate(${BEZEL} ${BEZEL + 0.5})" stroke="#dff4ff" shape-rendering="crispEdges" d="${path}"/>` +
      `<text x="${BEZEL}" y="${HEIGHT_DOTS + 2 * BEZEL + 8}">${caption}</text></g>`,
  );
  const size = `width="${width * SCALE}" height="${height * SCALE}" viewBox="0 0 ${width} ${height}"`;
  const head = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="6.5">`;
  const paper = `<rect width="${width}" height="${height}" fill="#fff"/>`;
  writeFileSync(`${FOLDER}/${name}.svg`, [head, paper, ...cells, "</svg>\n"].join("\n"));
}

function newBox(settings: Record<string, string>, lines: readonly string[] = [], radio = false): VirtualBox {
  const box = new VirtualBox({
    settings: { "hf.preamble": "2", "gps.stale": "3600", ...settings, ...(radio ? { "radio.type": "icom" } : {}) },
    transceiver: radio ? new SimulatedTransceiver("icom") : undefined,
    system: { supplyVolts: () => 12.6 },
    frontPanel: true,
    onFault: rethrow,
  });
  for (const line of lines) box.box.execute(line.split(" "));
  return box;
}

/** One box's keys and display, on an air. */
class Operator {
  #shots: [string, string][] = [];

  constructor(
    readonly station: VirtualBox,
    readonly air: Air,
  ) {}

  /** Presses keys, waits until the screen shows a text, and takes its picture. */
  shoot(caption: string, keys = "", text = ""): this {
    const { hal, box } = this.station;
    this.press(keys);
    this.air.runUntil(() => (box.front?.lines() ?? []).some((line) => line.includes(text)), 120);
    this.air.run(PAINT_SECONDS);
    if (hal.display) this.#shots.push([caption, pathOf(hal.display)]);
    return this;
  }

  press(keys: string): this {
    const { keypad } = this.station.hal;
    keypad?.type(keys);
    this.air.runUntil(() => !keypad?.busy);
    return this;
  }

  /** The pictures since it was last asked. */
  take(): [string, string][] {
    return this.#shots.splice(0);
  }
}

function convoy(): void {
  const channels = ["channel add DAY 7045", "channel add NIGHT 3760"];
  const names = ["contact add BASE 1234", "contact add TRUCK 5678", "contact add CLINIC 4321"];
  const base = newBox({ id: "1234" }, [...channels, ...names, "chan DAY"], true);
  const truck = newBox({ id: "5678" }, [...channels, ...names, "chan DAY", "pin 73519046"], true);
  base.hal.gps.send(rmc("3157.1380,S,11551.6840,E", NOON_MS));
  truck.hal.gps.send(rmc("3205.7140,S,11548.0360,E", NOON_MS));
  const air = new Air([base, truck], { snrDb: 12 });
  const [here, there] = [new Operator(base, air), new Operator(truck, air)];
  air.run(2);

  here.shoot("Home").shoot("Type the address", "5678").shoot("# calls", "#", "SENDING");
  here.shoot("The revertive was heard", "", "ANSWERED").shoot("Address, C: other calls", "5678C");
  here.shoot("Address, A: a page", "*A").shoot("Typing it", "16B33B33802").shoot("A: names", "DA");
  here.shoot("D, 1: channels", "DD1").press("D");
  writeSheet("calling", here.take());

  there.press("D");
  air.run(4);
  there.press("1234#");
  here.shoot("A selcall", "", "SELCALL");
  air.settle();
  truck.box.execute(["pagecall", "1234", "BOGGED AT THE CREEK, BRING WINCH"]);
  here.shoot("A page", "", "BOGGED");
  air.settle();
  here.shoot("The first call was missed", "*").shoot("Address, C, 3: its position", "5678C3", "km");
  air.settle();
  truck.hal.press("emergency", 2500);
  here.shoot("An emergency", "", "EMERGENCY");
  there.shoot("The box that sent it", "", "Listening").press("*#");
  here.press("#").shoot("C: the log", "DCBB").shoot("D, 2: stations heard", "DD2");
  air.settle();
  base.box.execute(["stun", "5678", "73519046"]);
  there.shoot("A locked box", "", "LOCKED");
  writeSheet("called", [...here.take(), ...there.take()]);
}

function setUp(): void {
  const box = newBox({});
  const operator = new Operator(box, new Air([box], { snrDb: 12 }));
  operator.shoot("A new box").shoot("# asks for its address", "#1234").shoot("D: the menu", "#D");
  operator.shoot("D, 5: set-up", "5").shoot("The level meter", "4").shoot("The output level", "*5#");
  writeSheet("set-up", operator.take());
}

function bench(): void {
  const box = newBox({ mode: "mpt", "mpt.sys": "2F09" });
  const site = newBox({ "mpt.sys": "2F09" }, ["mpt site on"]);
  const listening = new Operator(box, new Air([box, site]));
  listening.air.run(2);
  site.box.execute(["mpt", "ping", "43/124"]);
  listening.air.run(2);
  listening.shoot("Listening to a site");

  const radio = new SimulatedRadio({ dsp: hostDsp(), sys: 0x2f09, channel: 1, sync: "normal" });
  // A control channel is full duplex, so the radio is wired to the box and is on no air.
  const wired = { play: () => SILENCE, hear: () => box.hear(radio.step(box.play())), idle: true };
  const testing = new Operator(box, new Air([wired]));
  testing.shoot("A, 2: a test prompts", "A2", "Switch").shoot("Its verdict", "", "passed");
  writeSheet("bench", [...listening.take(), ...testing.take()]);
}

mkdirSync(FOLDER, { recursive: true });
convoy();
setUp();
bench();
