/** The FT-817, 857 and 897: four bytes of argument and then the command, with no framing either way. */
import { frozen } from "../frozen.js";
import { fromBcd, toBcd } from "./bcd.js";
import type { Protocol } from "./protocol.js";

const STEP_HZ = 10;
const FREQUENCY_BYTES = 4;
/** Its answer is the frequency and then the mode. */
const READ_STATUS = "\x00\x00\x00\x00\x03";
const NARROW_FILTER = 0x80;
/** LSB, USB, CW, CW-R, AM, WFM, FM, DIG, and PKT in its two forms. */
const MODES = "\x00\x01\x02\x03\x04\x06\x08\x0A\x0C\x7C";

export const FT817: Protocol = frozen<Protocol>({
  baud: 4800,
  stopBits: 2,
  acks: "sometimes",
  endsInSilence: true,
  // The radio's menu chooses the sideband of its one data mode, DIG.
  modes: { lsb: "\x00", usb: "\x01", lsbData: "\x0A", usbData: "\x0A" },
  setFrequency: (hz) => `${toBcd(Math.round(hz / STEP_HZ), FREQUENCY_BYTES, "high-first")}\x01`,
  setMode: (code) => `${code}\x00\x00\x00\x07`,
  key: "\x00\x00\x00\x00\x08",
  keyData: "\x00\x00\x00\x00\x08",
  unkey: "\x00\x00\x00\x00\x88",
  askFrequency: READ_STATUS,
  askMode: READ_STATUS,
  frame: (request) => request,
  find(heard, expected) {
    // The byte is 00, or F0 when PTT was already as asked.
    if (expected === "ack") return { kind: "ack" };
    // A late acknowledgement may come first, so the status is counted from the end.
    if (heard.length <= FREQUENCY_BYTES) return undefined;
    const steps = fromBcd(heard.slice(-FREQUENCY_BYTES - 1, -1), "high-first");
    const code = String.fromCharCode(heard.charCodeAt(heard.length - 1) & ~NARROW_FILTER);
    if (!steps || !MODES.includes(code)) return undefined;
    return expected === "frequency" ? { kind: "frequency", hz: steps * STEP_HZ } : { kind: "mode", code };
  },
});
