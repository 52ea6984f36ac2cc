/** `npm run docs` */
import { readFileSync, writeFileSync } from "node:fs";
import { projectPath } from "./paths.js";
import { REFERENCE_PAGE, withReference } from "./reference.js";

const path = projectPath(REFERENCE_PAGE);
writeFileSync(path, withReference(readFileSync(path, "utf8")));
