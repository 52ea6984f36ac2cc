/**
 * A board's image, as an installer takes it: three files and a manifest of where they go. They stay apart because one
 * merged file would cover the settings, which lie between them.
 */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../lib/input-error.js";
import type { ImageManifest, ImagePart } from "../web/install/image-manifest.js";
import { readBoard } from "./firmware-boards.js";
import { projectPath } from "./paths.js";

interface Region {
  readonly offset: number;
  readonly size: number;
}

const IMAGES = projectPath("build/firmware/images");
const MANIFEST = "manifest.json";
const TABLE = "partition-table.bin";
const APPLICATION = "xs_esp32.bin";
const PARTS = ["bootloader.bin", TABLE, APPLICATION];

/** An entry of ESP-IDF's partition table starts with a magic number, a type and a subtype. */
const ENTRY_BYTES = 32;
const ENTRY_STARTS = { application: 0xaa50_0000, settings: 0xaa50_0102 };

export function imagePath(board: string, file = ""): string {
  return join(IMAGES, board, file);
}

function findPartition(table: Buffer, kind: keyof typeof ENTRY_STARTS): Region {
  for (let at = 0; at + ENTRY_BYTES <= table.length; at += ENTRY_BYTES) {
    if (table.readUInt32BE(at) !== ENTRY_STARTS[kind]) continue;
    return { offset: table.readUInt32LE(at + 4), size: table.readUInt32LE(at + 8) };
  }
  throw new InputError(`the partition table has no place for the ${kind}`);
}

function needRoom(parts: readonly ImagePart[], table: Buffer): void {
  const settings = findPartition(table, "settings");
  const room = findPartition(table, "application").size;
  for (const { file, offset, size } of parts) {
    if (offset < settings.offset + settings.size && settings.offset < offset + size) {
      throw new InputError(`${file} would overwrite the settings`);
    }
    if (file === APPLICATION && size > room) throw new InputError(`${file} is ${size - room} bytes too big`);
  }
}

/** ESP-IDF lists what it would flash, and where, in flasher_args.json. */
function readPart(idfBuild: string, file: string): { part: ImagePart; bytes: Buffer } {
  const list = join(idfBuild, "flasher_args.json");
  const places: Record<string, string> = existsSync(list) ? JSON.parse(readFileSync(list, "utf8")).flash_files : {};
  const [offset, path] = Object.entries(places).find(([, path]) => basename(path) === file) ?? [];
  if (!path || !existsSync(join(idfBuild, path))) throw new InputError(`ESP-IDF made no ${file}`);
  const bytes = readFileSync(join(idfBuild, path));
  const [sha256, md5] = ["sha256", "md5"].map((kind) => createHash(kind).update(bytes).digest("hex"));
  return { part: { file, offset: Number(offset), size: bytes.length, sha256, md5 }, bytes };
}

function writeJson(path: string, value: object): void {
  writeFileSync(path, `${JSON.stringify(value, null, 2)}\n`);
}

/** A page cannot list a folder. */
function writeIndex(): void {
  const boards = readdirSync(IMAGES).filter((board) => existsSync(imagePath(board, MANIFEST)));
  writeJson(join(IMAGES, "index.json"), { boards: boards.sort() });
}

export function removeImage(board: string): void {
  if (!existsSync(imagePath(board))) return;
  rmSync(imagePath(board), { recursive: true });
  writeIndex();
}

/** Takes the parts from ESP-IDF's build folder. */
export function saveImage(board: string, idfBuild: string): ImageManifest {
  const files = PARTS.map((file) => readPart(idfBuild, file));
  const manifest: ImageManifest = {
    format: 1,
    name: "selbox",
    version: JSON.parse(readFileSync(projectPath("package.json"), "utf8")).version,
    board,
    chip: readBoard(board)
      .build.ESP32_SUBCLASS.toUpperCase()
      .replace(/^ESP32(?=.)/, "ESP32-"),
    parts: files.map(({ part }) => part),
  };
  needRoom(manifest.parts, files[PARTS.indexOf(TABLE)].bytes);

  mkdirSync(imagePath(board), { recursive: true });
  for (const { part, bytes } of files) writeFileSync(imagePath(board, part.file), bytes);
  writeJson(imagePath(board, MANIFEST), manifest);
  writeIndex();
  return manifest;
}
