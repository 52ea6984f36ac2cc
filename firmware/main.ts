/** The image's entry, and its one module that is not preloaded. */
import { run } from "../hal/esp32/run.js";
import { thisDevice } from "../hal/esp32/sdk.js";
import { Box } from "./box.js";

export default function main(): void {
  run(thisDevice(), (hal) => new Box(hal));
}
