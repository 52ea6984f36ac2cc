/** The text that Hamlib's rigctld speaks, by which a PC drives any radio that Hamlib knows. */
import { frozen } from "../frozen.js";
import type { Answer, Expected, Protocol } from "./protocol.js";

const REPORT = "RPRT ";

function answerOf(line: string, expected: Expected): Answer | undefined {
  if (line.startsWith(REPORT)) {
    if (line !== `${REPORT}0`) return { kind: "refused" };
    return expected === "ack" ? { kind: "ack" } : undefined;
  }
  const number = Number(line);
  if (expected === "mode") return Number.isNaN(number) ? { kind: "mode", code: line } : undefined;
  return expected === "frequency" && number > 0 ? { kind: "frequency", hz: Math.round(number) } : undefined;
}

export const RIGCTLD: Protocol = frozen<Protocol>({
  baud: 9600,
  stopBits: 1,
  acks: "always",
  endsInSilence: false,
  modes: { lsb: "LSB", usb: "USB", lsbData: "PKTLSB", usbData: "PKTUSB" },
  setFrequency: (hz) => `F ${hz}`,
  // A passband of -1 leaves the filter as it is.
  setMode: (code) => `M ${code} -1`,
  key: "T 1",
  keyData: "T 3",
  unkey: "T 0",
  askFrequency: "f",
  askMode: "m",
  frame: (request) => `${request}\n`,
  find(heard, expected) {
    const lines = heard.split("\n").slice(0, -1);
    // The mode is followed by its passband, which must not be left over to pass for a frequency.
    if (expected === "mode" && lines.length < 2 && !heard.startsWith(REPORT)) return undefined;
    for (const line of lines) {
      const answer = answerOf(line, expected);
      if (answer) return answer;
    }
    return undefined;
  },
});
