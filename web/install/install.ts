/** Writes an image to a board through the loader in its chip. */
import type { ESPLoader } from "esptool-js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { type Image, type LoadedPart, loadParts } from "./images.js";

/** Every USB bridge on the boards manages this. esptool-js falls back to 115200 Bd by itself. */
const BAUD = 460_800;
/** esptool-js's own hard reset only lets go of EN, and never pulls it. */
const RESTART = "D0|R1|W100|R0";
/** esptool-js waits for ever to close a port whose last write failed. */
const CLOSING_MS = 2000;
const SILENT = { clean(): void {}, write(): void {}, writeLine(): void {} };

export interface InstallProgress {
  readonly text: string;
  /** From 0 to 1, where it is known. */
  readonly share?: number;
}

export interface InstallOptions {
  /** Wipes the whole flash first: the settings, channels, contacts, log and PIN too. */
  readonly erase: boolean;
  readonly onProgress: (progress: InstallProgress) => void;
}

async function reachLoader(loader: ESPLoader, { chip, board }: Image["manifest"]): Promise<void> {
  try {
    await loader.main();
  } catch (error) {
    const advice = "Close any other program that has the port; or hold BOOT, press RESET, and try again";
    throw new InputError(`The chip's loader does not answer (${messageOf(error)}). ${advice}. Nothing was written.`);
  }
  const found = loader.chip.CHIP_NAME;
  if (found !== chip)
    throw new InputError(`This board has an ${found}, but ${board} has an ${chip}. Nothing was written.`);
  if (!loader.IS_STUB)
    throw new InputError(
      "This chip is in secure download mode, so what it holds cannot be verified. Nothing was written.",
    );
}

async function write(
  loader: ESPLoader,
  parts: readonly LoadedPart[],
  { erase, onProgress }: InstallOptions,
): Promise<void> {
  const bytesOf = (some: readonly LoadedPart[]): number => some.reduce((sum, { size }) => sum + size, 0);
  if (erase) onProgress({ text: "Erasing the whole flash" });
  await loader.writeFlash({
    fileArray: parts.map(({ bytes, offset }) => ({ data: bytes, address: offset })),
    // Anything else changes the bootloader, and so its digest.
    flashMode: "keep",
    flashFreq: "keep",
    flashSize: "keep",
    eraseAll: erase,
    compress: true,
    reportProgress: (index, sent, total) => {
      const { file, size } = parts[index];
      onProgress({
        text: `Writing ${file}`,
        share: (bytesOf(parts.slice(0, index)) + (size * sent) / total) / bytesOf(parts),
      });
    },
  });
  for (const { file, offset, size, md5 } of parts) {
    onProgress({ text: `Verifying ${file}`, share: 1 });
    if ((await loader.flashMd5sum(offset, size)) !== md5.toLowerCase())
      throw new InputError(`the flash does not hold ${file} as it was sent`);
  }
}

/** The board is restarted and the port closed, whatever the outcome. */
export async function install(port: SerialPort, image: Image, options: InstallOptions): Promise<void> {
  options.onProgress({ text: "Checking the image" });
  const parts = await loadParts(image);
  const { ESPLoader, Transport } = await import("esptool-js");
  // It would otherwise write to the browser's console, even with tracing off.
  const transport = Object.assign(new Transport(port), { trace: SILENT.write });
  const loader = new ESPLoader({ transport, baudrate: BAUD, terminal: SILENT });
  try {
    options.onProgress({ text: "Reaching the chip" });
    await reachLoader(loader, image.manifest);
    await write(loader, parts, options).catch((error: unknown) => {
      const settings = options.erase ? "" : " Its settings are untouched.";
      throw new InputError(
        `Installing failed: ${messageOf(error)}. The box may not start until it is installed again.${settings}`,
      );
    });
  } finally {
    await loader.after("custom_reset", undefined, RESTART).catch(() => {});
    await Promise.race([
      transport.disconnect().catch(() => {}),
      new Promise((resolve) => setTimeout(resolve, CLOSING_MS)),
    ]);
  }
}
