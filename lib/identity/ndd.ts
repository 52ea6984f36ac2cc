/**
 * The parts of a system code's network dependent data (NDD). The zone is its top LZ bits and the area its top LA bits,
 * so the area includes the zone. Both lengths are programmed into radios, and are not sent on air.
 */
import { InputError } from "../input-error.js";
import { checked, type Field } from "./field.js";
import { NETWORK_TYPES, type NetworkType } from "./system-code.js";

export interface NddLengths {
  readonly zoneBits: number;
  readonly areaBits: number;
}

export interface NddParts {
  readonly zone: number;
  readonly area: number;
  /** The bits below the area: the free and SIL fields. */
  readonly rest: number;
}

export function nddLengthFields(type: NetworkType): Record<keyof NddLengths, Field> {
  const max = NETWORK_TYPES[type].nddBits;
  return { zoneBits: { name: "Zone length LZ", min: 0, max }, areaBits: { name: "Area length LA", min: 0, max } };
}

export function nddPartFields(type: NetworkType, { zoneBits, areaBits }: NddLengths): Record<keyof NddParts, Field> {
  const lengths = nddLengthFields(type);
  if (checked(lengths.zoneBits, zoneBits) > checked(lengths.areaBits, areaBits)) {
    throw new InputError(`Zone length LZ must be 0 to ${areaBits}, as the area includes the zone, not ${zoneBits}`);
  }
  const field = (name: string, bits: number): Field => ({ name, min: 0, max: (1 << bits) - 1 });
  return {
    zone: field(`Zone with LZ ${zoneBits}`, zoneBits),
    area: field(`Area with LA ${areaBits}`, areaBits),
    rest: field(`Rest with LA ${areaBits}`, NETWORK_TYPES[type].nddBits - areaBits),
  };
}

export function splitNdd(type: NetworkType, ndd: number, lengths: NddLengths): NddParts {
  const { rest } = nddPartFields(type, lengths);
  const { nddBits } = NETWORK_TYPES[type];
  return { zone: ndd >> (nddBits - lengths.zoneBits), area: ndd >> (nddBits - lengths.areaBits), rest: ndd & rest.max };
}

/** A zone left out follows from the area. An area left out is the zone's first. */
export function buildNdd(type: NetworkType, parts: Partial<NddParts>, lengths: NddLengths): number {
  const fields = nddPartFields(type, lengths);
  let areas = fields.area;
  if (parts.zone !== undefined) {
    const count = 1 << (lengths.areaBits - lengths.zoneBits);
    const min = checked(fields.zone, parts.zone) * count;
    areas = { name: `Area in zone ${parts.zone}`, min, max: min + count - 1 };
  }
  const area = checked(areas, parts.area ?? areas.min);
  return (area << (NETWORK_TYPES[type].nddBits - lengths.areaBits)) | checked(fields.rest, parts.rest ?? 0);
}
