/** Emergencies, across the top of the page until someone acknowledges them. */
import type { JSX } from "preact";
import { showPosition } from "../../../lib/position.js";
import type { Emergency } from "../../desk/emergencies.js";
import { type Entry, timeOf } from "../../log/entry.js";
import { positionOf, rangeText, shown, wayText } from "../../log/summary.js";
import { ageText, whenText } from "../../log/time.js";
import { counted } from "../../notices.js";
import { type Parts, useParts } from "../../parts.js";
import { Button } from "../controls/basic.js";

/** A call with no position is placed by the station's last, if there is one. */
function placeText({ bench, desk }: Parts, { newest, placed, recorded }: Emergency): string {
  const lastFix = recorded
    ? undefined
    : desk.stations.value.find(({ address }) => address === newest.summary.from)?.track.at(-1);
  const position = placed ? positionOf(placed.event) : lastFix;
  if (!position) return `No position${newest.event.fault ? ` (${shown(newest.event.fault)})` : ""}`;
  const here = bench.box.position.value;
  const way =
    (here ? wayText(here, position) : placed && rangeText(placed.event)) ??
    "no range or bearing, since this box has no position";
  const age = lastFix?.doubt ?? (lastFix?.atMs && ageText(desk.nowMs.value - lastFix.atMs));
  const doubt = placed
    ? placed.event.lastKnown && "Last known position "
    : `No position in the call. Last placed${age ? ` ${age}` : ""} at `;
  return `${doubt || ""}${showPosition(position)}; ${way}`;
}

function timeText(entry: Entry, nowMs: number): string {
  const { source } = entry;
  if (source.kind === "recording") return `in the recording ${source.fileName}, at ${whenText(entry)}`;
  const atMs = timeOf(entry);
  const when = atMs === undefined ? whenText(entry) : `${whenText(entry)}, ${ageText(nowMs - atMs)}`;
  return source.kind === "box-log" ? `from the box's log, ${when}` : when;
}

function Banner({ emergency }: { readonly emergency: Emergency }): JSX.Element {
  const parts = useParts();
  const { bench, desk, notices } = parts;
  const { newest, calls, placed } = emergency;
  const { from, to } = newest.summary;
  const channel = shown(newest.event.channel);
  const details = [
    timeText(newest, desk.nowMs.value),
    `to ${to}`,
    channel && `channel ${channel}`,
    calls.length > 1 && counted(calls.length, "call"),
  ];

  /** The caller listens on the channel that it used. The banner stays if the box refuses the call. */
  async function callBack(): Promise<void> {
    const { radio, channels } = bench.box;
    const tunable =
      radio.peek() && radio.peek()?.channel !== channel && channels.peek().some(({ name }) => name === channel);
    if (tunable) await bench.run(["chan", channel]);
    await bench.run(["selcall", from]);
    await desk.emergencies.acknowledge(emergency);
  }

  return (
    <div class="banner">
      <div>
        <p role="alert">
          <strong>EMERGENCY from {desk.callerOf(newest)}</strong> <span>{placeText(parts, emergency)}</span>
        </p>
        <p class="details">{details.filter(Boolean).join(" · ")}</p>
      </div>
      <div class="bar">
        <Button onClick={() => notices.attempt(desk.emergencies.acknowledge(emergency))}>Acknowledge</Button>
        <Button onClick={() => notices.attempt(callBack())}>Call back</Button>
        {placed && <Button onClick={() => parts.showOnMap(from)}>Map</Button>}
      </div>
    </div>
  );
}

export function Banners(): JSX.Element | null {
  const { bench, desk, notices, order } = useParts();
  const { pending, boxAlarm, ringing, own } = desk.emergencies;
  const unexplained = boxAlarm.value && pending.value.every(({ recorded }) => recorded);
  const silence = desk.audible.value
    ? desk.speaker.heldBack.value && "The browser holds the siren back until the page is clicked."
    : "Audible alert is off, so there is no siren.";
  if (pending.value.length === 0 && !unexplained && !own.value) return null;
  return (
    <section id="banners" aria-label="Emergencies">
      {pending.value.map((emergency) => (
        <Banner key={emergency.calls.at(-1)?.id} emergency={emergency} />
      ))}
      {unexplained && (
        <div class="banner">
          <p role="alert">
            <strong>EMERGENCY</strong> The box's alarm has not been acknowledged. See the log for the caller.
          </p>
          <Button onClick={() => notices.attempt(desk.emergencies.acknowledge())}>Acknowledge</Button>
        </div>
      )}
      {ringing.value && silence && <p class="banner details">{silence}</p>}
      {own.value && (
        <div class="banner own">
          <p role="status">
            <strong>This box is sending an emergency</strong> to {shown(own.value.to)}: {shown(own.value.sent)} of{" "}
            {shown(own.value.tries)} calls sent
          </p>
          {bench.connection.value.kind === "page" && !bench.card.running.value && (
            <p>The browser holds its sound back until the page is clicked.</p>
          )}
          <Button onClick={() => order("emergency", "off")}>Stop calling</Button>
        </div>
      )}
    </section>
  );
}
