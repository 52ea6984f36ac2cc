import { frozen } from "../../lib/frozen.js";
import type { ModeDefinition, Services } from "../services.js";
import { MPT_FORMS, runMpt } from "./commands.js";
import { type MptEvent, summariseMpt } from "./events.js";
import { MPT_SETTINGS } from "./settings.js";
import { SiteRunner } from "./site/runner.js";
import { SITE_SETTINGS } from "./site/settings.js";

const SETTINGS = frozen([...MPT_SETTINGS, ...SITE_SETTINGS]);

/** A monitor, until the test site is turned on. */
export const MPT_MODE: ModeDefinition<SiteRunner, MptEvent> = frozen({
  name: "mpt",
  settings: SETTINGS,
  receiverSettings: SETTINGS,
  commands: [
    {
      name: "mpt",
      forms: MPT_FORMS,
      takesText: true,
      run: (box: Services, words: readonly string[]) => runMpt(box, box.mode(MPT_MODE), words),
    },
  ],
  create: (box: Services) => new SiteRunner(box, MPT_MODE),
  summarise: summariseMpt,
});
