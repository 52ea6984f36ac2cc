/** Lines of latitude and longitude, as fine as the view can take. */
import * as L from "leaflet";
import { unwrapped } from "./land.js";

const STEPS_DEGREES = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const WIDEST_STEP_DEGREES = 60;
const LEAST_SPACING_PIXELS = 80;

function angleText(degrees: number, sides: string): string {
  const size = Number(Math.abs(degrees).toFixed(3));
  return size % 180 === 0 ? `${size}°` : `${size}°${sides[degrees > 0 ? 0 : 1]}`;
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.max(0, Math.floor(to / step) - first + 1) }, (_, index) => (first + index) * step);
}

/** Leaflet takes a string for markup, so text always reaches it inside an element. */
export function textIcon(text: string, className: string): L.DivIcon {
  const html = Object.assign(document.createElement("span"), { textContent: text });
  return L.divIcon({ html, className, iconSize: [0, 0] });
}

export function drawGrid(map: L.Map, layer: L.LayerGroup, color: string): void {
  const bounds = map.getBounds();
  const [south, west, north, east] = [bounds.getSouth(), bounds.getWest(), bounds.getNorth(), bounds.getEast()];
  const least = ((east - west) * LEAST_SPACING_PIXELS) / map.getSize().x;
  const step = STEPS_DEGREES.find((degrees) => degrees >= least) ?? WIDEST_STEP_DEGREES;
  const draw = (from: L.LatLngTuple, to: L.LatLngTuple, text: string): void => {
    L.polyline([from, to], { color, weight: 1, interactive: false }).addTo(layer);
    L.marker(from, {
      icon: textIcon(text, "grid-label"),
      interactive: false,
      keyboard: false,
      zIndexOffset: -10_000,
    }).addTo(layer);
  };
  layer.clearLayers();
  for (const lat of multiples(step, south, north)) draw([lat, west], [lat, east], angleText(lat, "NS"));
  for (const lon of multiples(step, west, east)) draw([north, lon], [south, lon], angleText(unwrapped(lon, 0), "EW"));
}
