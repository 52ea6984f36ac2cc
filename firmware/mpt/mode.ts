import { frozen } from "../../lib/frozen.js";
import type { ModeDefinition } from "../services.js";

export const MPT_MODE: ModeDefinition = frozen({
  name: "mpt",
  settings: [],
  commands: [],
  create: () => ({ listen: () => ({ hear() {}, busy: false, close() {} }) }),
});
