import { frozen } from "../../lib/frozen.js";
import type { ModeDefinition } from "../services.js";

export const DTMF_MODE: ModeDefinition = frozen({
  name: "dtmf",
  settings: [],
  commands: [],
  create: () => ({ listen: () => ({ hear() {}, busy: false, close() {} }) }),
});
