/** Each system's own recorder and player, and how to list its sound cards. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** The rate that every USB sound card runs at, so that no driver need resample. */
export const CARD_RATE_HZ = 48_000;
/** A player starts when this much is in its buffer. */
export const PLAYER_BUFFER_MS = 200;
const PERIOD_MS = 20;
const LIST_PATIENCE_MS = 20_000;
export const DEFAULT_CARD = "default";

export type Direction = "input" | "output";

export interface Endpoint {
  readonly direction: Direction;
  readonly name: string;
  readonly description: string;
  /** What an output plays, offered as an input. */
  readonly isMonitor?: boolean;
}

export interface SoundSystem {
  readonly name: string;
  /** Throws if the system is not there. */
  list(): Promise<Endpoint[]>;
  /** A program and its arguments, for raw signed 16-bit mono on its standard input or output. */
  command(direction: Direction, name: string): string[];
  /** Whether it takes this name although it does not list it. */
  takes?(name: string): boolean;
  /** What its programs say when their device has gone, if they carry on with another. */
  readonly goneSign?: string;
}

/** Programs are asked for their words in English. */
export function inEnglish(): NodeJS.ProcessEnv {
  return { ...process.env, LC_ALL: "C.UTF-8", LANGUAGE: "C" };
}

async function ask(program: string, ...words: string[]): Promise<string> {
  return (await promisify(execFile)(program, words, { env: inEnglish(), timeout: LIST_PATIENCE_MS })).stdout;
}

export function parsePulse(direction: Direction, text: string): Endpoint[] {
  return [...text.matchAll(/^\tName: (.*)\n\tDescription: (.*)/gm)].map(([, name, description]) => ({
    direction,
    name,
    description,
    isMonitor: name.endsWith(".monitor"),
  }));
}

export function parseAlsa(direction: Direction, text: string): Endpoint[] {
  return [...text.matchAll(/^card \d+: (\S+) \[(.*?)\], device (\d+):/gm)].map(([, card, description, device]) => ({
    direction,
    name: `plughw:CARD=${card},DEV=${device}`,
    description,
  }));
}

export function parseCoreAudio(json: string): Endpoint[] {
  const groups: { _items?: Record<string, unknown>[] }[] = JSON.parse(json).SPAudioDataType;
  return groups
    .flatMap((group) => group._items ?? [])
    .flatMap((item) =>
      (["input", "output"] as const)
        .filter((direction) => item[`coreaudio_device_${direction}`])
        .map((direction) => ({ direction, name: String(item._name), description: "" })),
    );
}

/** An endpoint's identifier has 0.0.0 in it for an output, and 0.0.1 for an input. */
export function parseWindows(text: string): Endpoint[] {
  return [...text.matchAll(/\{0\.0\.([01])\.\S* (.*\S)/g)].map(([, flow, name]) => ({
    direction: flow === "1" ? "input" : "output",
    name,
    description: "",
  }));
}

/** PipeWire answers to these programs too. */
const PULSE: SoundSystem = {
  name: "PulseAudio",
  list: async () => [
    ...parsePulse("input", await ask("pactl", "list", "sources")),
    ...parsePulse("output", await ask("pactl", "list", "sinks")),
  ],
  command: (direction, name) => [
    ...[
      "pacat",
      "--verbose",
      "--raw",
      "--format=s16le",
      "--channels=1",
      `--rate=${CARD_RATE_HZ}`,
      "--client-name=selbox",
    ],
    ...(name === DEFAULT_CARD ? [] : [`--device=${name}`]),
    ...(direction === "input"
      ? ["--record", `--latency-msec=${2 * PERIOD_MS}`]
      : ["--playback", `--latency-msec=${PLAYER_BUFFER_MS}`, `--process-time-msec=${PERIOD_MS}`]),
  ],
  goneSign: "Stream moved to device",
};

const ALSA: SoundSystem = {
  name: "ALSA",
  list: async () => [
    ...parseAlsa("input", await ask("arecord", "-l")),
    ...parseAlsa("output", await ask("aplay", "-l")),
  ],
  command: (direction, name) => [
    direction === "input" ? "arecord" : "aplay",
    ...["-q", "-D", name, "-t", "raw", "-f", "S16_LE", "-c", "1", "-r", `${CARD_RATE_HZ}`, "-F", `${PERIOD_MS * 1000}`],
    ...["-B", `${(direction === "input" ? 500 : PLAYER_BUFFER_MS) * 1000}`],
  ],
  // A user's .asoundrc can define any name, so ALSA itself is left to refuse one.
  takes: () => true,
};

function soxCommand(driver: string, direction: Direction, name: string): string[] {
  const raw = ["-t", "raw", "-e", "signed", "-b", "16", "-c", "1", "-r", `${CARD_RATE_HZ}`, "-"];
  const card = ["-t", driver, name];
  return [
    "sox",
    "-q",
    "--no-dither",
    "--buffer",
    "4096",
    ...(direction === "input" ? [...card, ...raw] : [...raw, ...card]),
  ];
}

const CORE_AUDIO: SoundSystem = {
  name: "Core Audio",
  list: async () => parseCoreAudio(await ask("system_profiler", "-json", "SPAudioDataType")),
  command: (direction, name) => soxCommand("coreaudio", direction, name),
};

const WINDOWS_LIST = "Get-PnpDevice -Class AudioEndpoint -Status OK | % { $_.InstanceId + ' ' + $_.FriendlyName }";
/** Windows's wave interface cuts names short. */
const WAVE_NAME_LENGTH = 31;

const WINDOWS: SoundSystem = {
  name: "Windows",
  list: async () => parseWindows(await ask("powershell", "-NoProfile", "-Command", WINDOWS_LIST)),
  command: (direction, name) => soxCommand("waveaudio", direction, name.slice(0, WAVE_NAME_LENGTH)),
};

/** In the order in which a name is looked for. */
export function soundSystems(platform: NodeJS.Platform = process.platform): SoundSystem[] {
  if (platform === "darwin") return [CORE_AUDIO];
  return platform === "win32" ? [WINDOWS] : [PULSE, ALSA];
}
