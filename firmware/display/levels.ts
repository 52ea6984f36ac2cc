/** Setting the audio levels. */
import type { Key } from "../../lib/display/keys.js";
import { COLUMNS, framed, gauge, heading, large, type Row, spread } from "../../lib/display/rows.js";
import { frozen } from "../../lib/frozen.js";
import { MODE } from "../modes.js";
import type { Timer } from "../services.js";
import { TX_LEVEL } from "../settings/box-settings.js";
import { LONG_HOLD_MS, type Screen, type Ui } from "./screen.js";

const METER_RANGE_DB = 60;
const METER_REFRESH_MS = 250;
const RESTART_MS = 300;
const FSK_CENTRE_HZ = "1700";

const ADVICE: Readonly<Record<string, string>> = frozen({
  LOW: "Turn the input up",
  HIGH: "Turn the input down",
  CLIPPING: "Turn the input down",
});

/** From 60 dB under full scale. */
export function levelGauge(peakDb: number, columns: number): string {
  return gauge(1 + peakDb / METER_RANGE_DB, columns);
}

export class InputLevelScreen implements Screen {
  readonly holdMs = LONG_HOLD_MS;
  readonly refreshMs = METER_REFRESH_MS;

  constructor(readonly ui: Ui) {}

  rows(): Row[] {
    const level = this.ui.box.meter.level();
    // The last field of `METER: -12 dBFS, peak 0 dBFS, CLIPPING: turn the input down`.
    const verdict = `${this.ui.box.execute(["meter"])}`.split(", ")[2].split(":")[0].toUpperCase();
    const meter: Row = { text: levelGauge(level.peakDb, COLUMNS), style: "tall" };
    const top = [heading("INPUT LEVEL", `${level.peakDb} dBFS`), large(verdict), meter, ADVICE[verdict] ?? ""];
    return framed(top, "Set it on a signal", "*:Back");
  }

  press(): boolean {
    return false;
  }
}

export class OutputLevelScreen implements Screen {
  readonly holdMs = LONG_HOLD_MS;
  readonly refreshMs = METER_REFRESH_MS;
  #restart: Timer | undefined;

  constructor(readonly ui: Ui) {}

  rows(): Row[] {
    const { settings, manualPtt, transmitter } = this.ui.box;
    const head = heading("OUTPUT LEVEL", transmitter.keyed ? "ON AIR" : "");
    const advice = this.#onSideband ? ["Raise it until ALC", "just shows"] : ["Set it by the radio's", "deviation"];
    const top = [head, large(`${settings.get(TX_LEVEL)} dBFS`), ...advice];
    return framed(top, "A:Up  B:Down", spread(manualPtt.held ? "#:Stop" : "#:Test tone", "*:Back"));
  }

  press(key: Key): boolean {
    const { ui } = this;
    const { manualPtt, settings, timers } = ui.box;
    const sounding = manualPtt.held || this.#restart !== undefined;
    this.#restart?.cancel();
    this.#restart = undefined;
    if (manualPtt.held) ui.run(["ptt", "off"]);
    if (key === "#" && !sounding) this.#sound();
    if (key !== "A" && key !== "B") return key === "#";
    const level = Math.round(settings.get(TX_LEVEL)) + (key === "A" ? 1 : -1);
    if (level >= TX_LEVEL.min && level <= TX_LEVEL.max) ui.run(["set", TX_LEVEL.name, `${level}`]);
    // A transmission keeps the level that it began with.
    if (sounding) this.#restart = timers.after(RESTART_MS, () => this.#sound());
    return true;
  }

  #sound(): void {
    this.#restart = undefined;
    this.ui.run(this.#onSideband ? ["testtone", FSK_CENTRE_HZ] : ["testtone"]);
  }

  get #onSideband(): boolean {
    return ["hf", "sitor"].includes(this.ui.box.settings.get(MODE));
  }
}
