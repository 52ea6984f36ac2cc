import { frozen } from "../../lib/frozen.js";
import type { ModeDefinition } from "../services.js";

export const TONE_MODE: ModeDefinition = frozen({
  name: "tone",
  settings: [],
  commands: [],
  create: () => ({ listen: () => ({ hear() {}, busy: false, close() {} }) }),
});
