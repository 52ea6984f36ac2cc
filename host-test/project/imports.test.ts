import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, it } from "vitest";
import { projectPath } from "../../tools/paths.js";

const LIB = "lib/";
const FIRMWARE = `${LIB}|firmware/|hal/ports`;
const SIM = `${FIRMWARE}|hal/host/|sim/`;

/** The first row that fits a file gives all that it may import. `$1` is the file's own folder. */
const RULES = [
  [/^lib\/(\w+)\//, "lib/($1|dsp|identity)/|lib/[\\w-]+\\.js"],
  [/^lib\//, "lib/[\\w-]+\\.js"],
  [/^firmware\/main/, `${FIRMWARE}|hal/esp32/`],
  [/^firmware\//, FIRMWARE],
  [/^hal\/esp32\//, `${LIB}|hal/ports|hal/esp32/|embedded:|mc/config|time$|timer$`],
  [/^hal\/host\/folder-store/, "hal/ports|node:"],
  [/^hal\/pc\//, `${LIB}|hal/ports|hal/host/|hal/pc/|node:|serialport$`],
  [/^hal\//, `${LIB}|hal/ports|hal/host/|build/kernels-wasm`],
  [/^sim\/audio\/compressed/, `${SIM}|@wasm-audio-decoders/|[\\w-]+-decoder$`],
  [/^sim\//, SIM],
  [/^api\//, `${SIM}|api/`],
  [/^cli\//, `${SIM}|cli/|hal/pc/|node:|commander$|serialport$`],
  [/^web\//, `${SIM}|web/|preact|@preact/|leaflet|topojson-(client|specification)$|world-atlas/|esptool-js`],
];

it("imports point one way", () => {
  const files = ["lib", "firmware", "hal", "sim", "api", "cli", "web"].flatMap((folder) =>
    readdirSync(projectPath(folder), { recursive: true }).map((name) => `${folder}/${name}`),
  );
  const imports = files
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) =>
      [
        ...readFileSync(projectPath(file), "utf8").matchAll(
          /(?:^(?:import|export|\})[^"\n]* from |^import |\bimport\()"([^"]+)"/gm,
        ),
      ].map(([, name]) => ({
        file,
        target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
      })),
    );
  const wrong = imports.filter(({ file, target }) => {
    const [files, allowed] = RULES.find(([files]) => files.test(file));
    return !new RegExp(`^(${allowed.replace("$1", files.exec(file)[1])})`).test(target);
  });
  expect(imports.length).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
});
