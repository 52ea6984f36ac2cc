/** Finds a sound card by its name, or by any part of it. */
import { DEFAULT_CARD, type Direction, type Endpoint, type SoundSystem, soundSystems } from "./sound-systems.js";

export const NO_SUCH_CARD = "there is no such card; selbox run --list shows them";

export interface Listing {
  readonly system: SoundSystem;
  readonly endpoints: readonly Endpoint[];
}

export interface Found {
  readonly system: SoundSystem;
  readonly name: string;
}

/** The systems that are there, with their cards. */
export async function listCards(): Promise<Listing[]> {
  const listings = soundSystems().map((system) =>
    system.list().then(
      (endpoints) => [{ system, endpoints }],
      () => [],
    ),
  );
  return (await Promise.all(listings)).flat();
}

/** PulseAudio's names have underscores for spaces. */
function plain(text: string): string {
  return text.toLowerCase().replaceAll("_", " ");
}

/** The middle of one of PulseAudio's names, such as alsa_output.usb-C-Media-00.analog-stereo. */
function hardwareOf(name: string): string {
  return name.split(".").slice(1, -1).join(".");
}

/** The closest kind of match wins. A monitor stands for an input only where a card has no other, as a null sink. */
function matches(endpoints: readonly Endpoint[], direction: Direction, wanted: string): Endpoint[] {
  const card = wanted.replace(/\.monitor$/, "");
  const holds = ({ name, description }: Endpoint): boolean => plain(`${name}\n${description}`).includes(plain(card));
  // A card's input and output may have names of their own, but share a description.
  const described = endpoints.find(({ name }) => name === card)?.description || card;
  const tests: ((endpoint: Endpoint) => boolean)[] = [
    ({ name }) => name === wanted || name === card,
    ({ description }) => description.toLowerCase() === described.toLowerCase(),
    ({ name }) => name.startsWith("alsa_") && hardwareOf(name) === hardwareOf(card) && !name.endsWith(".monitor"),
    ({ name }) => name === `${card}.monitor`,
    (endpoint) => holds(endpoint) && !endpoint.isMonitor,
    holds,
  ];
  const candidates = endpoints.filter((endpoint) => endpoint.direction === direction);
  return tests.map((test) => candidates.filter(test)).find((found) => found.length > 0) ?? [];
}

/** Throws the cause if no card has that name, or more than one. */
export function findCard(listings: readonly Listing[], direction: Direction, wanted: string): Found {
  if (listings.length === 0)
    throw new Error("no sound system answers; on Linux, install pulseaudio-utils or alsa-utils");
  if (wanted === DEFAULT_CARD) return { system: listings[0].system, name: wanted };
  for (const { system, endpoints } of listings) {
    const names = matches(endpoints, direction, wanted).map(({ name }) => name);
    if (names.length > 1) throw new Error(`that fits more than one ${direction}: ${names.join(", ")}`);
    if (names.length === 1) return { system, name: names[0] };
  }
  const taker = listings.find(({ system }) => system.takes?.(wanted));
  if (!taker) throw new Error(NO_SUCH_CARD);
  return { system: taker.system, name: wanted };
}
