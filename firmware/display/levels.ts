/** Setting the audio levels. */
import type { Key } from "../../lib/display/keys.js";
import { bar, COLUMNS, framed, gauge, large, type Row, spread } from "../../lib/display/rows.js";
import { frozen } from "../../lib/frozen.js";
import { TX_LEVEL } from "../settings/box-settings.js";
import { type LevelVerdict, levelVerdict } from "../status-commands.js";
import { LONG_HOLD_MS, type Screen, type Ui } from "./screen.js";

const METER_RANGE_DB = 60;
const METER_REFRESH_MS = 200;

const ADVICE: Readonly<Record<LevelVerdict, string>> = frozen({
  low: "Turn the input up",
  good: "",
  high: "Turn the input down",
  clipping: "Turn the input down",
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
    const verdict = levelVerdict(level);
    const meter: Row = { text: levelGauge(level.peakDb, COLUMNS), style: "tall" };
    const top = [bar("INPUT LEVEL", `${level.peakDb} dBFS`), large(verdict.toUpperCase()), meter, ADVICE[verdict]];
    return framed(top, "Set it on a signal", "*:Back");
  }

  press(): boolean {
    return false;
  }
}

export class OutputLevelScreen implements Screen {
  readonly holdMs = LONG_HOLD_MS;

  constructor(readonly ui: Ui) {}

  rows(): Row[] {
    const { settings, manualPtt, transmitter } = this.ui.box;
    const head = bar("OUTPUT LEVEL", transmitter.keyed ? "ON AIR" : "");
    const top = [head, large(`${settings.get(TX_LEVEL)} dBFS`), "Raise it until the", "radio's ALC just moves"];
    return framed(top, "A:Up  B:Down", spread(manualPtt.held ? "#:Stop tone" : "#:Test tone", "*:Back"));
  }

  press(key: Key): boolean {
    const { ui } = this;
    const { held } = ui.box.manualPtt;
    if (key === "A" || key === "B") {
      const level = Math.round(ui.box.settings.get(TX_LEVEL)) + (key === "A" ? 1 : -1);
      if (level >= TX_LEVEL.min && level <= TX_LEVEL.max) ui.run(["set", TX_LEVEL.name, `${level}`]);
    } else if (key === "#") ui.run(held ? ["ptt", "off"] : ["testtone", "1000", "30"]);
    else if (held && (key === "*" || key === "D")) ui.run(["ptt", "off"]);
    return key !== "*" && key !== "D";
  }
}
