import { frozen } from "../../lib/frozen.js";
import type { ModeDefinition, Services } from "../services.js";
import { MPT_FORMS, runMpt } from "./commands.js";
import { MPT_SETTINGS } from "./settings.js";
import { SiteRunner } from "./site/runner.js";
import { SITE_SETTINGS } from "./site/settings.js";

/** A monitor, until the test site is turned on. */
export const MPT_MODE: ModeDefinition<SiteRunner> = frozen({
  name: "mpt",
  settings: [...MPT_SETTINGS, ...SITE_SETTINGS],
  commands: [
    {
      name: "mpt",
      forms: MPT_FORMS,
      run: (box: Services, words: readonly string[]) => runMpt(box, box.mode(MPT_MODE), words),
    },
  ],
  create: (box: Services) => new SiteRunner(box, MPT_MODE),
});
