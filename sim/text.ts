/** Text files as people save them, brought to the bytes that a UART would carry. */
import { joinBytes } from "./audio/pcm.js";

/** A byte-order mark and two characters. */
const SNIFF_BYTES = 6;
/** A line with no end is passed on in pieces of this length, so that it cannot fill the memory. */
const LONGEST_PIECE = 4096;

function isPlain(byte: number): boolean {
  return (byte >= 0x20 && byte < 0x7f) || byte === 0x09 || byte === 0x0a || byte === 0x0d;
}

/** UTF-16 is known by plain characters with zeros between, so noise that starts like its mark is not taken for it. */
function sniff(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const at = bytes[0] + bytes[1] === 0xff + 0xfe ? 2 : 0;
  const [a, b, c, d] = bytes.subarray(at, at + 4);
  if (isPlain(a) && b === 0 && isPlain(c) && d === 0) return "utf-16le";
  return a === 0 && isPlain(b) && c === 0 && isPlain(d) ? "utf-16be" : undefined;
}

function bytesAsText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

function withoutMark(line: string): string {
  return line.replace(/^\xEF\xBB\xBF/, "");
}

/** Gives bytes as the characters 0 to 255. UTF-16 is turned into UTF-8 first; all else passes unchanged. */
export async function* uartText(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let wide: TextDecoder | undefined;
  for await (let bytes of source) {
    if (head) {
      head = joinBytes(head, bytes);
      if (head.length < SNIFF_BYTES && !(isPlain(head[0]) && isPlain(head[1]))) continue;
      const encoding = sniff(head);
      wide = encoding && new TextDecoder(encoding);
      bytes = head;
      head = undefined;
    }
    yield bytesAsText(wide ? new TextEncoder().encode(wide.decode(bytes, { stream: true })) : bytes);
  }
  if (head) yield bytesAsText(head);
}

/** Cuts text into lines at CR, LF or CR LF, and ends each with CR. A UTF-8 byte-order mark is dropped. */
export async function* consoleLines(source: AsyncIterable<string>): AsyncGenerator<string> {
  let rest = "";
  let afterReturn = false;
  let unended = false;
  for await (const text of source) {
    rest += text;
    for (;;) {
      if (afterReturn && rest !== "") {
        rest = rest.replace(/^\n/, "");
        afterReturn = false;
      }
      const end = rest.slice(0, LONGEST_PIECE).search(/[\r\n]/);
      if (end < 0 && rest.length < LONGEST_PIECE) break;
      unended = end < 0;
      yield unended ? rest.slice(0, LONGEST_PIECE) : `${withoutMark(rest.slice(0, end))}\r`;
      afterReturn = rest[end] === "\r";
      rest = rest.slice(unended ? LONGEST_PIECE : end + 1);
    }
  }
  if (rest !== "" || unended) yield `${withoutMark(rest)}\r`;
}
