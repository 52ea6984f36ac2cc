/** Checks a board's pin plan. The SDK does not: it will open a UART on a pin of the flash chip. */
import type { Pins } from "../hal/esp32/board.js";
import type { BoardManifest } from "./firmware-boards.js";

interface Chip {
  readonly gpios: readonly number[];
  /** Wired to the flash, or on some modules to PSRAM. */
  readonly flash: readonly number[];
  readonly strapping: readonly number[];
  /** The strapping pins with which the chip starts from flash, and can be flashed, while they are high. */
  readonly mayRestHigh: readonly number[];
  readonly inputOnly: readonly number[];
  readonly adc1: readonly number[];
  /** The pins of UART0, USB and JTAG's clock or mode line, which can be high while the chip starts. */
  readonly highInReset: readonly number[];
  /** Whether PDM output can run beside the ADC. */
  readonly hasPdm: boolean;
  readonly uarts: number;
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** From ESP-IDF's GPIO summaries and `soc` headers. */
const CHIPS: Readonly<Record<string, Chip>> = {
  esp32: {
    gpios: [...range(0, 19), ...range(21, 23), ...range(25, 27), ...range(32, 39)],
    flash: [...range(6, 11), 16, 17],
    strapping: [0, 2, 5, 12, 15],
    mayRestHigh: [5, 15],
    inputOnly: range(34, 39),
    adc1: range(32, 39),
    highInReset: [1, 3, 14],
    hasPdm: false,
    uarts: 3,
  },
  esp32c3: {
    gpios: range(0, 21),
    flash: range(11, 17),
    strapping: [2, 8, 9],
    mayRestHigh: [2, 8, 9],
    inputOnly: [],
    adc1: range(0, 4),
    highInReset: [6, ...range(18, 21)],
    hasPdm: true,
    uarts: 2,
  },
  esp32s3: {
    gpios: [...range(0, 21), ...range(26, 48)],
    flash: range(26, 37),
    strapping: [0, 3, 45, 46],
    mayRestHigh: [],
    inputOnly: [],
    adc1: range(1, 10),
    highInReset: [19, 20, 39, 43, 44],
    hasPdm: true,
    uarts: 3,
  },
};

/**
 * A `switch` is an output that must stay off through a reset, and a `line` one that rests high. A `pulled` input and a
 * `detector` need the chip's own resistors, which the pins that only take input lack.
 */
type Use = "analogue" | "detector" | "input" | "pulled" | "output" | "line" | "switch";

const USES: Readonly<Record<keyof Pins, Use>> = {
  audioIn: "analogue",
  audioOut: "output",
  bitClock: "output",
  wordClock: "output",
  ptt: "switch",
  consoleTx: "output",
  consoleRx: "input",
  gpsRx: "pulled",
  gpsTx: "line",
  radioTx: "line",
  radioRx: "input",
  sda: "line",
  scl: "line",
  supply: "analogue",
  forward: "detector",
  reflected: "detector",
  call: "pulled",
  emergency: "pulled",
  led: "output",
  alarm: "switch",
  mute: "output",
};

/** The optional pins, each with the one that it needs, if any. */
const PARTNERS: Readonly<Record<string, string>> = {
  bitClock: "wordClock",
  wordClock: "bitClock",
  forward: "reflected",
  reflected: "forward",
  gpsTx: "gpsTx",
  radioTx: "radioRx",
  radioRx: "radioTx",
  sda: "scl",
  scl: "sda",
};

function pinFault(chip: Chip, use: Use, pin: number): string | undefined {
  if (!chip.gpios.includes(pin)) return "does not exist";
  if (chip.flash.includes(pin)) return "belongs to the flash or PSRAM";
  if (chip.strapping.includes(pin) && !(use === "line" && chip.mayRestHigh.includes(pin))) return "is a strapping pin";
  if ((use === "analogue" || use === "detector") && !chip.adc1.includes(pin)) return "is not on ADC1";
  if (use !== "input" && use !== "analogue" && chip.inputOnly.includes(pin)) return "is a bare input";
  if (use === "switch" && chip.highInReset.includes(pin)) return "can go high during a reset";
  return undefined;
}

/** What is wrong with the plan, if anything. */
export function pinPlanFaults({ build, config }: BoardManifest): string[] {
  const chip = CHIPS[build.ESP32_SUBCLASS];
  if (!chip) return [`the chip must be one of ${Object.keys(CHIPS).join(", ")}`];
  const pins: Record<string, number | undefined> = { ...config.board.pins };
  const faults = Object.keys(pins)
    .filter((name) => !(name in USES))
    .map((name) => `${name} is not a signal of the box`);

  const owners = new Map<number, string>();
  for (const [name, use] of Object.entries(USES)) {
    const pin = pins[name];
    if (pin === undefined) {
      if (!(name in PARTNERS) || pins[PARTNERS[name]] !== undefined) faults.push(`${name} has no pin`);
      continue;
    }
    const fault = owners.has(pin) ? `is taken by ${owners.get(pin)}` : pinFault(chip, use, pin);
    if (fault) faults.push(`${name}: GPIO${pin} ${fault}`);
    owners.set(pin, name);
  }
  if (!chip.hasPdm && pins.bitClock === undefined)
    faults.push("this chip needs an I2S DAC: give bitClock and wordClock");
  if (chip.uarts < 3 && pins.radioRx !== undefined)
    faults.push("this chip has no third UART: leave out radioTx and radioRx, and the radio shares the GPS's pins");
  return faults;
}
