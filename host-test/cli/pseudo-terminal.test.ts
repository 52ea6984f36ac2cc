import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inTempFolder, lacksProgram } from "../support/programs.js";
import { Running, SELBOX } from "./selbox.js";

const PATIENCE = { timeout: 60_000 };
const onTerminal = (words) => `EXEC:${process.execPath} ${SELBOX} ${words},pty,rawer`;

/** Runs `selbox sim` behind a pseudo-terminal, as a board is behind its serial port. */
function withPort(work) {
  return inTempFolder(async (folder) => {
    const port = join(folder, "tty");
    const sim = new Running("socat", [`PTY,link=${port},rawer`, onTerminal("sim --set id=1234 --set hf.preamble=1")]);
    try {
      await expect.poll(() => existsSync(port), PATIENCE).toBe(true);
      // The simulator is up once it has answered.
      const probe = new Running("socat", ["-", `${port},rawer`]);
      probe.child.stdin.write("ver\r");
      await expect.poll(() => probe.output, PATIENCE).toContain("CICS");
      await probe.stop();
      expect(probe.output).toMatch(/^ver\r\nCICS/);
      await work(port, sim);
    } finally {
      await sim.stop();
    }
  });
}

describe.skipIf(lacksProgram("socat", "rigctl"))("the simulator on a pseudo-terminal", () => {
  it("is driven by selbox console from a script", () =>
    withPort(async (port) => {
      const terminal = new Running(process.execPath, [SELBOX, "console", port]);
      terminal.child.stdin.end("# saved settings\necho off\nset hf.dialect codan\nset hf.dialect\n");
      expect(await terminal.exited).toBe(0);
      expect(terminal.output).toBe("echo off\r\nECHO: OFF\r\nOK\r\nSET: hf.dialect = codan\r\n");
      const refused = new Running(process.execPath, [SELBOX, "console", port]);
      refused.child.stdin.end("set id 1\n");
      expect([await refused.exited, refused.output]).toEqual([1, expect.stringContaining("the box refused 1 of")]);
    }));

  it("is driven by selbox console from a keyboard, which says when the box is unplugged", () =>
    withPort(async (port, sim) => {
      const terminal = new Running("socat", ["-", onTerminal(`console ${port}`)]);
      await expect.poll(() => terminal.output, PATIENCE).toContain("Connected to");
      terminal.child.stdin.write("selcalx\bl 5678\r");
      await expect.poll(() => terminal.output, PATIENCE).toContain("OK\r\nCALL STARTED\r\n");
      await sim.stop();
      await terminal.exited;
      expect(terminal.output).toContain("the box was unplugged");
    }));

  it.each(["sim", "run --rx /dev/zero --tx /dev/null"])("greets a person at %s, and leaves on quit", (words) =>
    inTempFolder(async (folder) => {
      const command = `EXEC:${process.execPath} ${SELBOX} ${words} --state ${folder},pty,stderr`;
      const terminal = new Running("socat", ["-", command]);
      await terminal.says(/Type help for the commands[\s\S]*selbox> /);
      terminal.child.stdin.write("ve\t\r");
      await terminal.says("CICS");
      terminal.child.stdin.write("quit\r");
      expect(await terminal.exited).toBe(0);
    }),
  );

  it("greets a person at console, completes and suggests for the box, and leaves on quit", () =>
    withPort(async (port) => {
      const terminal = new Running("socat", ["-", `EXEC:${process.execPath} ${SELBOX} console ${port},pty,stderr`]);
      await terminal.says(/Connected to[\s\S]*selbox> /);
      terminal.child.stdin.write("set hf.dia\t\r");
      await terminal.says("SET: hf.dialect = open");
      terminal.child.stdin.write("selcal 5678\r");
      await terminal.says(/[Dd]id you mean selcall/);
      terminal.child.stdin.write("quit\r");
      expect(await terminal.exited).toBe(0);
    }));

  it("is opened and keyed by Hamlib's Codan backend", () =>
    withPort(async (port, sim) => {
      const rigctl = new Running("rigctl", ["-m", "34001", "-r", port, "-s", "9600", "T", "1", "pause", "1", "T", "0"]);
      expect(await rigctl.exited).toBe(0);
      expect(rigctl.output).not.toMatch(/error/i);
      await expect.poll(() => sim.output, PATIENCE).toMatch(/PTT on[\s\S]*PTT off/);
    }));
});
