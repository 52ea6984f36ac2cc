/**
 * Tait's way of numbering a network, from its technical note of 1999 on system identity codes. There are no zones and
 * the area fills the NDD, so that a radio registers whenever it changes site, and only then.
 */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { checked, type Field } from "./field.js";
import { NETWORK_TYPES, type NetworkType } from "./system-code.js";

export interface TaitSite {
  /** National networks alone have nodes. */
  readonly node?: number;
  readonly site: number;
}

export const TAIT_LAB = 1;
export const NODE: Field = frozen({ name: "Node", min: 1, max: 32 });
export const SITES: Readonly<Record<NetworkType, Field>> = frozen({
  regional: { name: "Site", min: 0, max: 15 },
  national: { name: "Site", min: 1, max: 16 },
});

/** Tait's regional table stops here, though its rule goes on. */
export const LAST_PRINTED_REGIONAL_SITE = 9;
const AREA_OF_REGIONAL_SITE_0 = 10;
const SITES_PER_NODE = 16;

/** The rule alone, which gives the forbidden area 0 for node 32, site 16. */
export function taitArea({ node, site }: TaitSite): number {
  if (node === undefined) return site === 0 ? AREA_OF_REGIONAL_SITE_0 : site;
  return (node % NODE.max) * SITES_PER_NODE + (site % SITES_PER_NODE);
}

/** The NDD of a site, or an error where the policy gives it none of its own. */
export function taitNdd(place: TaitSite): number {
  const { node, site } = place;
  if (node === undefined) {
    if (checked(SITES.regional, site) === AREA_OF_REGIONAL_SITE_0) {
      throw new InputError("Site must be 0 to 9 or 11 to 15: site 10 would share area 10 with site 0");
    }
  } else if (taitArea({ node: checked(NODE, node), site: checked(SITES.national, site) }) === 0) {
    throw new InputError("Site must be 1 to 15 on node 32: site 16 gives area 0, where radios need not register");
  }
  return taitArea(place);
}

/** Undefined for area 0, which the policy never uses. */
export function taitSiteOf(type: NetworkType, ndd: number): TaitSite | undefined {
  if (ndd === 0) return undefined;
  if (type === "regional") return { site: ndd === AREA_OF_REGIONAL_SITE_0 ? 0 : ndd };
  return { node: Math.floor(ndd / SITES_PER_NODE) || NODE.max, site: ndd % SITES_PER_NODE || SITES_PER_NODE };
}

/** The cells of Tait's table for one network, in its order. */
export function* taitTableSites(type: NetworkType): Generator<TaitSite> {
  if (type === "regional") {
    for (let site = 0; site <= LAST_PRINTED_REGIONAL_SITE; site++) yield { site };
    return;
  }
  for (let node = NODE.min; node <= NODE.max; node++) {
    for (let site = 1; site <= SITES_PER_NODE; site++) yield { node, site };
  }
}

export function lowestFreeNetwork(type: NetworkType, taken: readonly number[]): number {
  const { name, max } = NETWORK_TYPES[type].network;
  for (let network = 0; network <= max; network++) if (!taken.includes(network)) return network;
  throw new InputError(`Every ${name} from 0 to ${max} is taken`);
}
