/** Firmware images: those beside the page, and those in a folder that the user picks. */
import { hex } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";
import type { ImageManifest, ImagePart } from "./image-manifest.js";

const MANIFEST = "manifest.json";
/** The partition that holds the settings, on every board and in every release. */
const SETTINGS = { start: 0x9000, end: 0xf000 };
/** Flash is erased in whole sectors before it is written. */
const SECTOR_BYTES = 4096;
const LARGEST_MANIFEST_BYTES = 16_384;

export interface Image {
  readonly manifest: ImageManifest;
  /** Undefined if the file is not there. */
  read(file: string): Promise<Blob | undefined>;
}

export interface LoadedPart extends ImagePart {
  readonly bytes: Uint8Array;
}

function isPart(part: Partial<ImagePart> | null): boolean {
  const { file, offset = -1, size = 0, sha256, md5 } = part ?? {};
  const placed =
    Number.isInteger(offset) && Number.isInteger(size) && offset >= 0 && offset % SECTOR_BYTES === 0 && size > 0;
  return (
    placed &&
    typeof file === "string" &&
    /^\w[\w.-]*$/.test(file) &&
    typeof sha256 === "string" &&
    typeof md5 === "string"
  );
}

/** Undefined for a file that is some other program's manifest. */
async function manifestIn(blob: Blob | undefined): Promise<ImageManifest | undefined> {
  if (!blob || blob.size > LARGEST_MANIFEST_BYTES) return undefined;
  const manifest = await new Response(blob).json().catch(() => undefined);
  if (manifest?.name !== "selbox") return undefined;
  if (manifest.format !== 1) throw new InputError("That image is of a later format; use the page that came with it");
  const { version, board, chip, parts } = manifest;
  const named = [version, board, chip].every((text) => typeof text === "string");
  if (named && Array.isArray(parts) && parts.length > 0 && parts.every(isPart)) return manifest;
  throw new InputError(`The image's ${MANIFEST} is damaged`);
}

async function fetched(path: string): Promise<Blob | undefined> {
  const response = await fetch(path).catch(() => undefined);
  return response?.ok ? response.blob() : undefined;
}

/** A page that was opened from the disk may not read the files beside it. */
export async function bundledImages(): Promise<Image[]> {
  if (location.protocol === "file:") return [];
  const index = await new Response(await fetched("firmware/index.json")).json().catch(() => undefined);
  const images: Image[] = [];
  for (const board of Array.isArray(index?.boards) ? index.boards : []) {
    const read = (file: string): Promise<Blob | undefined> => fetched(`firmware/${encodeURIComponent(board)}/${file}`);
    const manifest = await manifestIn(await read(MANIFEST));
    if (manifest) images.push({ manifest, read });
  }
  return images;
}

/** Takes one board's folder, or any folder above it. */
export async function imagesIn(files: readonly File[]): Promise<Image[]> {
  const pathOf = (file: File): string => file.webkitRelativePath || file.name;
  const images: Image[] = [];
  for (const file of files.filter(({ name }) => name === MANIFEST)) {
    const folder = pathOf(file).slice(0, -MANIFEST.length);
    const manifest = await manifestIn(file);
    if (manifest) images.push({ manifest, read: async (name) => files.find((each) => pathOf(each) === folder + name) });
  }
  if (images.length > 0) return images;
  throw new InputError("That folder holds no selbox image; npm run firmware leaves them in build/firmware/images");
}

async function sha256Of(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => hex(byte, 2)).join("");
}

/** Reads every file and checks it, so that a bad image is refused before the chip is touched. */
export async function loadParts({ manifest, read }: Image): Promise<LoadedPart[]> {
  const parts: LoadedPart[] = [];
  for (const part of manifest.parts) {
    const { file, offset, size, sha256 } = part;
    if (offset < SETTINGS.end && offset + size > SETTINGS.start)
      throw new InputError(`${file} would overwrite the box's settings`);
    const blob = await read(file);
    if (!blob) throw new InputError(`The image lacks ${file}`);
    const bytes = new Uint8Array(await blob.arrayBuffer());
    const whole = bytes.length === size && (await sha256Of(bytes)) === sha256.toUpperCase();
    if (!whole) throw new InputError(`${file} is damaged, or is from another build`);
    parts.push({ ...part, bytes });
  }
  return parts;
}
