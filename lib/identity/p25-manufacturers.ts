/** Project 25 manufacturer IDs (MFID), as listed by sdrtrunk. They have not been compared with the TIA's register. */
import { frozen } from "../frozen.js";
import { parseField } from "./field.js";
import { SNE } from "./p25.js";

const MANUFACTURERS = frozen([
  [0x00, "Standard (no maker)"],
  [0x10, "Relm/BK Radio"],
  [0x20, "Cycomm"],
  [0x28, "Efratom"],
  [0x30, "Ericsson"],
  [0x38, "Datron"],
  [0x40, "Icom"],
  [0x48, "Garmin"],
  [0x50, "GTE"],
  [0x55, "IFR Systems"],
  [0x60, "GEC-Marconi"],
  [0x68, "Kenwood"],
  [0x70, "Glenayre"],
  [0x74, "Japan Radio"],
  [0x78, "Kokusai"],
  [0x7c, "Maxon"],
  [0x80, "Midland"],
  [0x86, "Daniels"],
  [0x90, "Motorola"],
  [0xa0, "Thales"],
  [0xa4, "Harris (M/A-COM)"],
  [0xb0, "Raytheon"],
  [0xc0, "SEA"],
  [0xc8, "Securicor"],
  [0xd0, "ADI"],
  [0xd8, "Tait"],
  [0xe0, "Teletec"],
  [0xf0, "Transcrypt"],
]);

const SHORTEST_NAME = 3;

export function manufacturerName(mfid: number): string | undefined {
  return MANUFACTURERS.find(([id]) => id === mfid)?.[1];
}

/** Reads an ID in hex, or a maker's name, whole or its first word. No name can be taken for hex. */
export function parseManufacturer(text: string): number {
  const typed = text.trim().toLowerCase();
  if (typed.length < SHORTEST_NAME) return parseField(SNE, text);
  const named = MANUFACTURERS.find(([, name]) => {
    const lower = name.toLowerCase();
    return lower === typed || (lower.startsWith(typed) && " /-".includes(lower[typed.length]));
  });
  return named ? named[0] : parseField(SNE, text);
}
