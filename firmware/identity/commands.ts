import { frozen } from "../../lib/frozen.js";
import type { Command } from "../services.js";

export const IDENTITY_COMMANDS: readonly Command[] = frozen([]);
