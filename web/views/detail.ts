/** All that is known of one call. */
import { element, factList } from "../dom.js";
import type { Entry } from "../log/call-log.js";
import { bitFieldsOf, isWord } from "../log/mpt-words.js";
import { positionText, rangeText, shown } from "../log/summary.js";
import { minutesAndSeconds, utcText } from "../log/time.js";
import { bitFields } from "./bit-fields.js";

/** These come first, in this order. Any other field follows under its own name. */
const NAMED: Readonly<Record<string, readonly [label: string, unit?: string]>> = {
  snr: ["S/N", " dB"],
  offset: ["Tuning offset", " Hz"],
  centre: ["Centre", " Hz"],
  clockPercent: ["Clock error", " %"],
  hex: ["Codeword"],
  corrected: ["Bits corrected"],
  frequencyErrorPercent: ["Frequency error", " %"],
  worstFrequencyErrorPercent: ["Worst tone", " %"],
  toneMs: ["Tone length", " ms"],
  lengthErrorPercent: ["Length error", " %"],
  firstToneMs: ["First tone", " ms"],
  keyMs: ["Key length", " ms"],
  twistDb: ["Twist", " dB"],
};
/** These are shown in some other way. */
const ELSEWHERE = ["t", "mode", "kind", "to", "from", "text", "lat", "lon", "rangeKm", "bearing", "symbols"];

function* factsOf({ event, trace, date, count }: Entry, drawn: boolean): Generator<[string, string]> {
  const position = positionText(event);
  if (position) {
    yield ["Position", position];
    yield ["Range and bearing", rangeText(event) ?? "need a fix or gps.fixed"];
  }
  for (const [name, [label, unit = ""]] of Object.entries(NAMED)) {
    if (event[name] !== undefined) yield [label, `${shown(event[name])}${unit}`];
  }
  for (const [name, value] of Object.entries(event)) {
    const skipped = value === undefined || name in NAMED || ELSEWHERE.includes(name) || (drawn && name === "fields");
    const label = name.replace(/[A-Z]/g, " $&");
    if (!skipped) yield [label, typeof value === "boolean" ? (value ? "yes" : "no") : shown(value)];
  }
  if (count > 1) yield ["Heard", `${count} times`];
  yield date ? ["Received", utcText(date)] : ["Recording", `${trace.fileName} at ${minutesAndSeconds(event.t, 2)}`];
}

export function detailOf(entry: Entry): HTMLElement[] {
  const { event, summary } = entry;
  const fields = isWord(event) ? bitFieldsOf(event) : [];
  const parties = isWord(event) ? "" : `${summary.from && ` from ${summary.from}`}${summary.to && ` to ${summary.to}`}`;
  const message = isWord(event) ? summary.content : shown(event.text);
  const symbols = Array.isArray(event.symbols) ? event.symbols.map((each) => element("li", {}, shown(each))) : [];
  return [
    element("h3", {}, `${event.mode.toUpperCase()} ${event.kind}${parties}`),
    message !== "" && element("p", { class: "message" }, message),
    fields.length > 0 && bitFields(fields),
    factList(factsOf(entry, fields.length > 0)),
    symbols.length > 0 && element("ol", { class: "symbols", "aria-label": "Symbols" }, ...symbols),
  ].filter((part) => part !== false);
}
