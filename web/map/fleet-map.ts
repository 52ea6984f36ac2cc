/** The fleet on a Leaflet map. It needs no network unless tiles are turned on. */
import * as L from "leaflet";
import type { Position } from "../../lib/position.js";
import type { Station } from "../desk/fleet.js";
import { drawGrid, textIcon } from "./grid.js";
import { stackLabels } from "./labels.js";
import { readAtlas, unwrapped } from "./land.js";

const TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const TILE_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors';
/** A lone station is shown with some tens of kilometres round it. */
const CLOSEST_FIT_ZOOM = 10;
const FIT_PADDING: L.FitBoundsOptions = { paddingTopLeft: [70, 55], paddingBottomRight: [70, 30] };

export interface MapScene {
  readonly stations: readonly Station[];
  /** The box's own position. */
  readonly here?: Position;
  readonly chosen?: string;
}

export class FleetMap {
  readonly #map: L.Map;
  readonly #land = L.layerGroup();
  readonly #grid = L.layerGroup();
  readonly #fleet = L.layerGroup();
  readonly #tiles = L.tileLayer(TILES, { attribution: TILE_CREDIT, maxZoom: 17 });
  readonly #onChoice: (address: string) => void;
  #scene: MapScene = { stations: [] };
  #drawn = "";
  /** Until the user moves the map, it keeps every station in view. */
  #following = true;
  #steering = false;

  constructor(node: HTMLElement, onChoice: (address: string) => void, onTileError: () => void) {
    this.#onChoice = onChoice;
    const still = { zoomAnimation: false, fadeAnimation: false, markerZoomAnimation: false, trackResize: false };
    const map = L.map(node, {
      ...still,
      preferCanvas: true,
      zoomControl: false,
      minZoom: 1,
      maxZoom: 17,
      zoomSnap: 0.25,
    });
    this.#map = map.setView([0, 0], 1);
    map.attributionControl.setPrefix("Natural Earth");
    L.control.zoom({ position: "bottomright" }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    // The land lies under the tiles, and shows wherever one fails to load.
    map.createPane("land").style.zIndex = "150";
    for (const layer of [this.#land, this.#grid, this.#fleet]) layer.addTo(map);
    this.#tiles.on("tileerror", onTileError);
    map.on("moveend", () => this.#fitToView());
    map.on("movestart", () => {
      this.#following &&= this.#steering;
    });
    this.#drawLand();
    matchMedia("(prefers-color-scheme: light)").addEventListener("change", () => {
      this.#drawLand();
      this.#drawFleet();
      this.#fitToView();
    });
    new ResizeObserver(() => node.clientWidth > 0 && this.#steer(() => map.invalidateSize())).observe(node);
  }

  show(scene: MapScene): void {
    this.#scene = scene;
    const { stations, here, chosen } = scene;
    const marks = stations.map(({ address, name, state, track }) => [address, name, state, track.length, track.at(-1)]);
    const drawn = JSON.stringify([marks, here, chosen]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    this.#drawFleet();
    this.#steer(() => {});
  }

  showAll(): void {
    this.#following = true;
    this.#steer(() => {});
  }

  centreOn(address: string): void {
    const fix = this.#scene.stations.find((station) => station.address === address)?.track.at(-1);
    if (fix && !this.#map.getBounds().pad(-0.1).contains(this.#pointOf(fix)))
      this.#map.panTo(this.#pointOf(fix), { animate: false });
  }

  setTiles(on: boolean): void {
    if (on) this.#tiles.addTo(this.#map);
    else this.#tiles.remove();
  }

  /** Moves that the page makes itself do not end the following. */
  #steer(move: () => void): void {
    const { stations, here } = this.#scene;
    const points = [...stations.flatMap(({ track }) => track), ...(here ? [here] : [])].map((fix) =>
      this.#pointOf(fix),
    );
    this.#steering = true;
    move();
    if (this.#following && points.length > 0 && this.#map.getSize().x > 0) {
      this.#map.fitBounds(points, { ...FIT_PADDING, maxZoom: CLOSEST_FIT_ZOOM, animate: false });
    }
    this.#steering = false;
    this.#fitToView();
  }

  /** A fleet that works across 180° stays together. */
  #pointOf({ lat, lon }: Position): L.LatLngTuple {
    const { here, stations } = this.#scene;
    const anchor = here ?? stations.find(({ track }) => track.length > 0)?.track[0];
    return [lat, unwrapped(lon, anchor?.lon ?? 0)];
  }

  #colour(name: string): string {
    return getComputedStyle(this.#map.getContainer()).getPropertyValue(`--${name}`);
  }

  /** Draws what depends on the view. */
  #fitToView(): void {
    const map = this.#map;
    if (map.getSize().x === 0) return;
    drawGrid(map, this.#grid, this.#colour("map-grid"));
    const labelsOf = (pins: string): HTMLElement[] => [
      ...map.getContainer().querySelectorAll<HTMLElement>(`${pins} span`),
    ];
    stackLabels([...new Set([".pin.chosen", ".pin:not(.here)", ".pin"].flatMap(labelsOf))]);
  }

  #drawLand(): void {
    const { polygons, borders } = readAtlas();
    const line = { pane: "land", color: this.#colour("map-coast"), weight: 1, interactive: false };
    this.#land.clearLayers();
    for (const rings of polygons)
      L.polygon(rings, { ...line, fillColor: this.#colour("map-land"), fillOpacity: 1 }).addTo(this.#land);
    L.polyline(borders, { ...line, dashArray: "3 3" }).addTo(this.#land);
  }

  #drawFleet(): void {
    const { stations, here, chosen } = this.#scene;
    const layer = this.#fleet.clearLayers();
    if (here)
      L.marker(this.#pointOf(here), { icon: textIcon("Here", "pin here"), interactive: false, keyboard: false }).addTo(
        layer,
      );
    for (const { address, name, state, track } of stations) {
      const points = track.map((fix) => this.#pointOf(fix));
      if (points.length === 0) continue;
      const isChosen = address === chosen;
      const color = this.#colour({ ok: "accent", overdue: "warn", emergency: "bad" }[state]);
      L.polyline(points, { color, weight: isChosen ? 3.5 : 1.5, interactive: false }).addTo(layer);
      for (const point of isChosen ? points : [])
        L.circleMarker(point, { color, radius: 2, interactive: false }).addTo(layer);
      const icon = textIcon(
        `${name ?? address}${state === "ok" ? "" : `: ${state}`}`,
        `pin ${state}${isChosen ? " chosen" : ""}`,
      );
      // The list beside the map is the way for a keyboard.
      L.marker(points[points.length - 1], {
        icon,
        keyboard: false,
        zIndexOffset: isChosen || state !== "ok" ? 1000 : 0,
      })
        .on("click", () => this.#onChoice(address))
        .addTo(layer);
    }
  }
}
