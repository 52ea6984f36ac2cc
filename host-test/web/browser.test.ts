import { describe } from "vitest";
import { lacksProgram } from "../support/programs.js";
import { benchTests } from "./browser/bench.js";
import { deskTests } from "./browser/desk.js";
import { serialTests } from "./browser/serial.js";
import { siteForTests } from "./browser/site.js";

describe.skipIf(lacksProgram("chromium"))("in a browser", () => {
  const site = siteForTests();
  describe("the bench", () => benchTests(site));
  describe("the desk", () => deskTests(site));
  describe("a serial port", () => serialTests(site));
});
