import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { boardNames, DEFAULT_BOARD, readBoard } from "../../tools/firmware-boards.js";
import { pinPlanFaults } from "../../tools/firmware-pins.js";
import { projectPath } from "../../tools/paths.js";

const [S3, C3, CLASSIC] = [DEFAULT_BOARD, "esp32-c3-devkitm-1", "esp32-devkitc"];

test.each(boardNames())("%s has a sound pin plan", (name) => {
  expect(pinPlanFaults(readBoard(name))).toEqual([]);
});

test.each([
  [S3, { led: 6 }, "led: GPIO6 is taken by ptt"],
  [S3, { ptt: 0 }, "ptt: GPIO0 is a strapping pin"],
  [S3, { ptt: 23 }, "ptt: GPIO23 does not exist"],
  [S3, { mute: 35 }, "mute: GPIO35 belongs to the flash or PSRAM"],
  [S3, { audioIn: 21 }, "audioIn: GPIO21 is not on ADC1"],
  [S3, { ptt: 20 }, "ptt: GPIO20 can go high during a reset"],
  [S3, { supply: undefined }, "supply has no pin"],
  [S3, { reflected: undefined }, "reflected has no pin"],
  [S3, { pt: 21 }, "pt is not a signal of the box"],
  [C3, { gpsRx: 17 }, "gpsRx: GPIO17 belongs to the flash or PSRAM"],
  [C3, { led: 2, gpsTx: undefined }, "led: GPIO2 is a strapping pin"],
  [C3, { sda: undefined }, "sda has no pin"],
  [CLASSIC, { sda: 12 }, "sda: GPIO12 is a strapping pin"],
  [CLASSIC, { gpsRx: 39 }, "gpsRx: GPIO39 is a bare input"],
  [CLASSIC, { forward: 39 }, "forward: GPIO39 is a bare input"],
  [
    C3,
    { radioTx: 2, radioRx: 9, gpsTx: undefined, sda: undefined, scl: undefined },
    [
      "radioRx: GPIO9 is a strapping pin",
      "this chip has no third UART: leave out radioTx and radioRx, and the radio shares the GPS's pins",
    ],
  ],
  [CLASSIC, { call: 39 }, "call: GPIO39 is a bare input"],
  [CLASSIC, { alarm: 12 }, "alarm: GPIO12 is a strapping pin"],
  [CLASSIC, { bitClock: undefined, wordClock: undefined }, "this chip needs an I2S DAC: give bitClock and wordClock"],
])("%s with %o is refused", (name, change, fault) => {
  const manifest = readBoard(name);
  Object.assign(manifest.config.board.pins, change);
  expect(pinPlanFaults(manifest)).toEqual([fault].flat());
});

test("a chip that the driver does not know is refused", () => {
  const manifest = { ...readBoard(S3), build: { ESP32_SUBCLASS: "esp32h2" } };
  expect(pinPlanFaults(manifest)).toEqual(["the chip must be one of esp32, esp32c3, esp32s3"]);
});

test("the manual's pin table agrees with the boards that it names", () => {
  const rows = readFileSync(projectPath("docs/building.md"), "utf8")
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim().replaceAll("`", "")));
  const top = rows.findIndex((row) => row[1] === "Signal");
  const table = rows.slice(
    top + 2,
    rows.findIndex((row, i) => i > top && row.length === 1),
  );
  for (const name of [S3, C3, CLASSIC]) {
    const column = rows[top].indexOf(name);
    const listed = table.filter((row) => row[column] !== "").map((row) => [row[1], Number(row[column])]);
    expect(Object.fromEntries(listed)).toEqual(readBoard(name).config.board.pins);
  }
});
