import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { projectPath } from "../../tools/paths.js";

test.each([
  [["build"], /^firmware: no Moddable SDK at \$MODDABLE: run `npx xs-dev setup`.*\n$/],
  [["flash", "esp32-devkitc"], /^firmware: no Moddable SDK .*xs-dev.*\n$/],
  [["build", "uno"], /^firmware: there is no board uno; choose from .*esp32-s3-devkitc-1.*\n$/],
])("with no SDK, %o fails with one line", (words, line) => {
  const result = spawnSync(process.execPath, ["--import", "tsx", "tools/firmware.ts", ...words], {
    cwd: projectPath(),
    env: { ...process.env, MODDABLE: "" },
    encoding: "utf8",
  });
  expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringMatching(line) });
});
