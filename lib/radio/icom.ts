/** Icom's CI-V: `FE FE TO FROM COMMAND DATA FD` on a bus that echoes what is sent, and that other equipment may share. */
import { frozen } from "../frozen.js";
import { fromBcd, toBcd } from "./bcd.js";
import type { Answer, Expected, Protocol } from "./protocol.js";

const START = "\xFE\xFE";
const END = "\xFD";
const CONTROLLER = "\xE0";
const GOOD = "\xFB";
const NO_GOOD = "\xFA";
const READ_FREQUENCY = "\x03";
const READ_MODE = "\x04";
const FREQUENCY_BYTES = 5;

/** Some imitations repeat the order before FB. No request has the form of an answer, so an echo never passes for one. */
function answerOf(body: string, expected: Expected): Answer | undefined {
  if (body.endsWith(NO_GOOD)) return { kind: "refused" };
  if (expected === "ack") return body.endsWith(GOOD) ? { kind: "ack" } : undefined;
  if (expected === "mode") return body[0] === READ_MODE && body[1] ? { kind: "mode", code: body[1] } : undefined;
  if (body[0] !== READ_FREQUENCY || body.length !== 1 + FREQUENCY_BYTES) return undefined;
  const hz = fromBcd(body.slice(1), "low-first");
  return hz === undefined ? undefined : { kind: "frequency", hz };
}

function findAfter(head: string, heard: string, expected: Expected): Answer | undefined {
  for (let at = heard.indexOf(head); at >= 0; at = heard.indexOf(head, at + 1)) {
    const end = heard.indexOf(END, at);
    const answer = end < 0 ? undefined : answerOf(heard.slice(at + head.length, end), expected);
    if (answer) return answer;
  }
  return undefined;
}

export const ICOM: Protocol = frozen<Protocol>({
  baud: 19200,
  stopBits: 1,
  acks: "always",
  endsInSilence: false,
  modes: { lsb: "\x00", usb: "\x01", lsbData: "\x00", usbData: "\x01" },
  setFrequency: (hz) => `\x05${toBcd(hz, FREQUENCY_BYTES, "low-first")}`,
  // With no filter byte the radio takes that mode's own filter, on models that have several.
  setMode: (code) => `\x06${code}`,
  dataSwitch: ["\x1A\x06\x00\x00", "\x1A\x06\x01\x01"],
  key: "\x1C\x00\x01",
  keyData: "\x1C\x00\x01",
  unkey: "\x1C\x00\x00",
  askFrequency: READ_FREQUENCY,
  askMode: READ_MODE,
  frame: (request, address) => START + String.fromCharCode(address) + CONTROLLER + request + END,
  find(heard, expected, address) {
    const radio = String.fromCharCode(address);
    // Some imitations leave the two addresses as they came.
    return (
      findAfter(START + CONTROLLER + radio, heard, expected) ?? findAfter(START + radio + CONTROLLER, heard, expected)
    );
  },
});
