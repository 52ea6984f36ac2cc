/** Coastlines and borders: Natural Earth's at 1:50 million, from the world-atlas package. */
import type { LatLngTuple } from "leaflet";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";

/** The atlas's JSON. tools/web-build.ts puts it here as text, which costs nothing until the map is opened. */
declare const ATLAS_SOURCE: string;

/** Land this near to 180° is drawn on both sides of it, for a fleet that works across that line. */
const FAR_LONGITUDE = 150;

/** The longitude that lies within half a turn of `near`. */
export function unwrapped(lon: number, near: number): number {
  return lon - 360 * Math.round((lon - near) / 360);
}

/** The atlas is drawn on a globe, where a line may jump from 180° to -180°. */
function flattened(line: readonly number[][]): LatLngTuple[] {
  let near = line[0][0];
  return line.map(([lon, lat]) => {
    near = unwrapped(lon, near);
    return [lat, near];
  });
}

/** Antarctica's coast goes right round, and is closed through the pole. */
function ringOf(line: readonly number[][]): LatLngTuple[] {
  const ring = flattened(line);
  const [first, last] = [ring[0][1], ring[ring.length - 1][1]];
  return Math.abs(last - first) < 180 ? ring : [...ring, [-90, last], [-90, first]];
}

function withCopies(rings: LatLngTuple[][]): LatLngTuple[][][] {
  const shifts = [-360, 360].filter((shift) => rings[0].some(([, lon]) => -Math.sign(shift) * lon > FAR_LONGITUDE));
  return [
    rings,
    ...shifts.map((shift) => rings.map((ring) => ring.map(([lat, lon]): LatLngTuple => [lat, lon + shift]))),
  ];
}

export function readAtlas(): { polygons: LatLngTuple[][][]; borders: LatLngTuple[][] } {
  const atlas: Topology<Record<"land" | "countries", GeometryCollection>> = JSON.parse(ATLAS_SOURCE);
  const polygons = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === "MultiPolygon" ? geometry.coordinates : [],
  );
  return {
    polygons: polygons.flatMap((rings) => withCopies(rings.map(ringOf))),
    borders: mesh(atlas, atlas.objects.countries, (a, b) => a !== b).coordinates.map(flattened),
  };
}
