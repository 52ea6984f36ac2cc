/** The fleet: a map, and a list with each station's buttons. */
import { effect, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { showPosition } from "../../../lib/position.js";
import type { Station } from "../../desk/fleet.js";
import { wayText } from "../../log/summary.js";
import { ageText } from "../../log/time.js";
import { FleetMap } from "../../map/fleet-map.js";
import { useParts } from "../../parts.js";
import { Button, Check } from "../controls/basic.js";

function MapPane(): JSX.Element {
  const { bench, desk, notices } = useParts();
  const node = useRef<HTMLElement>(null);
  const map = useRef<FleetMap>();
  const tiles = useSignal(false);

  useEffect(() => {
    if (!node.current) return undefined;
    const choose = (address: string): void => {
      desk.chosen.value = { address };
    };
    const made = new FleetMap(node.current, choose, () =>
      notices.problem("Map tiles cannot be loaded. The coastlines and the grid need no network."),
    );
    map.current = made;
    const stops = [
      effect(() =>
        made.show({
          stations: desk.stations.value,
          here: bench.box.position.value,
          chosen: desk.chosen.value?.address,
        }),
      ),
      effect(() => void (desk.chosen.value && made.centreOn(desk.chosen.value.address))),
      effect(() => made.setTiles(tiles.value)),
    ];
    return () => {
      for (const stop of stops) stop();
    };
  }, []);

  return (
    <div class="map-pane">
      <section ref={node} id="map" aria-label="Map of the fleet" />
      <div class="bar">
        <Button onClick={() => map.current?.showAll()}>Show all</Button>
        <Check
          label="Map tiles from OpenStreetMap"
          on={tiles.value}
          onChange={(on) => {
            tiles.value = on;
          }}
        />
      </div>
    </div>
  );
}

function StationCard({ station }: { readonly station: Station }): JSX.Element {
  const { bench, desk, notices, order, writeTo } = useParts();
  const { address, name, state, track, heardAtMs } = station;
  const node = useRef<HTMLLIElement>(null);
  const chosen = desk.chosen.value?.address === address;
  const fix = track.at(-1);
  const here = bench.box.position.value;
  const ago = (atMs: number | undefined): string | undefined =>
    atMs === undefined ? undefined : ageText(desk.nowMs.value - atMs);
  const age = fix
    ? [fix.doubt, ago(fix.atMs)].filter(Boolean).join(", ") || "time unknown"
    : heardAtMs && `heard ${ago(heardAtMs)}`;
  const who = name ?? address;
  const isContact = bench.box.nameOf(address) !== undefined;
  useEffect(() => {
    const list = node.current?.parentElement;
    // scrollIntoView would move a phone's whole page away from the map.
    if (chosen && list && node.current)
      list.scrollTop = Math.min(
        node.current.offsetTop,
        Math.max(list.scrollTop, node.current.offsetTop + node.current.offsetHeight - list.clientHeight),
      );
  }, [chosen]);
  return (
    <li ref={node} class={state} aria-current={chosen}>
      <Button
        class="station"
        onClick={() => {
          desk.chosen.value = { address };
        }}
      >
        <span>
          <strong>{who}</strong> {name && <span class="caption">{address}</span>}{" "}
          {state !== "ok" && <span class="mark">{state}</span>}
        </span>
        <span class="caption">{age}</span>
        <span class="place">{fix ? showPosition(fix) : "No position yet"}</span>
        {fix && here && <span class="place">{wayText(here, fix)}</span>}
      </Button>
      <div class="bar">
        <Button aria-label={`Poll ${who}`} title="Ask for its position" onClick={() => order("gpsbeacon", address)}>
          Poll
        </Button>
        <Button aria-label={`Call ${who}`} onClick={() => order("selcall", address)}>
          Call
        </Button>
        <Button aria-label={`Page ${who}`} onClick={() => writeTo(who)}>
          Page
        </Button>
        {chosen && (fix || state === "overdue" || !isContact) && (
          <Button
            aria-label={`Forget ${who}`}
            title="Take it off the map until it is heard again"
            onClick={() => notices.attempt(desk.forget(address))}
          >
            Forget
          </Button>
        )}
      </div>
    </li>
  );
}

function StationList(): JSX.Element {
  const stations = useParts().desk.stations.value;
  if (stations.length === 0)
    return <p class="empty">No stations yet. Each one that is heard, and each contact, shows here.</p>;
  return (
    <ul class="stations scroller" aria-label="Stations">
      {stations.map((station) => (
        <StationCard key={station.address} station={station} />
      ))}
    </ul>
  );
}

export function FleetView(): JSX.Element {
  return (
    <div class="fleet">
      <MapPane />
      <StationList />
    </div>
  );
}
