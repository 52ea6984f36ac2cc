/** All that is known of one call. */
import type { JSX } from "preact";
import { showPosition } from "../../../lib/position.js";
import { type Entry, isEmergency, isOutgoing, kindOf } from "../../log/entry.js";
import { bitFieldsOf, isWord } from "../../log/mpt-words.js";
import { outcomeOf, positionOf, rangeText, shown } from "../../log/summary.js";
import { minutesAndSeconds, utcText } from "../../log/time.js";
import { Facts } from "../controls/basic.js";
import { BitFields } from "../controls/bit-fields.js";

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
const ELSEWHERE = ["t", "mode", "kind", "to", "from", "text", "lat", "lon", "rangeKm", "bearing", "symbols", "entry"];
const IN_THE_OUTCOME = ["id", "call", "state", "reason", "attempt", "tries"];

function sourceFact(entry: Entry): [string, string] {
  const { source, event } = entry;
  if (source.kind === "recording") return ["Recording", `${source.fileName} at ${minutesAndSeconds(event.t, 2)}`];
  if (source.kind === "box-log") return ["From the box's log", source.atMs ? utcText(source.atMs) : "time unknown"];
  return [isOutgoing(entry) ? "Placed" : "Received", utcText(source.atMs)];
}

function* factsOf(entry: Entry, drawn: boolean): Generator<[string, string]> {
  const { event, count, seenAtMs } = entry;
  const position = positionOf(event);
  const skipped = [
    ...ELSEWHERE,
    ...Object.keys(NAMED),
    ...(isOutgoing(entry) ? IN_THE_OUTCOME : []),
    drawn && "fields",
  ];
  if (isOutgoing(entry)) yield ["Outcome", outcomeOf(entry)];
  if (position) yield ["Position", showPosition(position)];
  if (position && rangeText(event)) yield ["Range and bearing", rangeText(event) ?? ""];
  for (const [name, [label, unit = ""]] of Object.entries(NAMED)) {
    if (event[name] !== undefined) yield [label, `${shown(event[name])}${unit}`];
  }
  for (const [name, value] of Object.entries(event)) {
    if (value === undefined || skipped.includes(name)) continue;
    yield [name.replace(/[A-Z]/g, " $&"), typeof value === "boolean" ? (value ? "yes" : "no") : shown(value)];
  }
  if (count > 1) yield ["Heard", `${count} times`];
  yield sourceFact(entry);
  if (isEmergency(entry)) yield ["Acknowledged", seenAtMs === undefined ? "not yet" : utcText(seenAtMs)];
}

export function Detail({ entry }: { readonly entry: Entry }): JSX.Element {
  const { event, summary } = entry;
  const fields = isWord(event) ? bitFieldsOf(event) : [];
  const parties = isWord(event) ? "" : `${summary.from && ` from ${summary.from}`}${summary.to && ` to ${summary.to}`}`;
  const message = isWord(event) ? summary.content : shown(event.text);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <section id="detail" class="scroller" aria-label="Call detail" tabIndex={0}>
      <h3>{`${event.mode.toUpperCase()} ${kindOf(entry)}${parties}`}</h3>
      {message !== "" && <p class="message">{message}</p>}
      {fields.length > 0 && <BitFields fields={fields} />}
      <Facts facts={[...factsOf(entry, fields.length > 0)]} />
      {Array.isArray(event.symbols) && (
        <ol class="symbols" aria-label="Symbols">
          {event.symbols.map((symbol) => (
            <li>{shown(symbol)}</li>
          ))}
        </ol>
      )}
    </section>
  );
}
