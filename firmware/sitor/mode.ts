import { frozen } from "../../lib/frozen.js";
import type { ModeDefinition } from "../services.js";

export const SITOR_MODE: ModeDefinition = frozen({
  name: "sitor",
  settings: [],
  commands: [],
  create: () => ({ listen: () => ({ hear() {}, busy: false, close() {} }) }),
});
