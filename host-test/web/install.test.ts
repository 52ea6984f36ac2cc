import { describe, expect, it } from "vitest";
import { imagesIn } from "../../web/install/images.js";
import { install } from "../../web/install/install.js";
import { ChipLoader, madeUpImage, SETTINGS } from "./chip-loader.js";
import { FakePort } from "./fake-port.js";
import { done, withoutBrowser } from "./rig.js";

withoutBrowser();

function folderOf({ manifest, files }, path = "images/board/") {
  const contents = [["manifest.json", JSON.stringify(manifest)], ...files];
  return contents.map(([name, content]) =>
    Object.assign(new File([content], name), { webkitRelativePath: path + name }),
  );
}

async function installed(chip, made, { erase = false, port = new FakePort(chip) } = {}) {
  const progress = [];
  const [image] = await imagesIn(folderOf(made));
  const error = await done(install(port, image, { erase, onProgress: (now) => progress.push(now) })).catch(
    (thrown) => thrown.message,
  );
  return { error, progress, port };
}

const settingsOf = ({ flash }) => Buffer.from(flash.subarray(SETTINGS.start, SETTINGS.end));
const untouched = ({ flash }) => flash.equals(new ChipLoader().flash);

describe("installing the firmware", () => {
  it.each(["ESP32-C3", "ESP32-S3", "ESP32"])(
    "on an %s writes each part, keeps the settings and restarts the box",
    async (name) => {
      const [chip, made] = [new ChipLoader(name), madeUpImage(name)];
      const settings = settingsOf(chip);
      const { error, progress, port } = await installed(chip, made);
      expect([error, chip.state, port.readable]).toEqual([undefined, "firmware", null]);
      for (const { file, offset, size } of made.manifest.parts)
        expect(chip.flash.subarray(offset, offset + size).equals(made.files.get(file))).toBe(true);
      expect(settingsOf(chip).equals(settings)).toBe(true);
      const shares = progress.flatMap(({ share }) => share ?? []);
      expect(shares).toEqual(shares.toSorted((a, b) => a - b));
      expect(new Set(shares).size).toBeGreaterThan(4);
    },
  );

  it("erases the settings when asked", async () => {
    const chip = new ChipLoader();
    expect((await installed(chip, madeUpImage(), { erase: true })).error).toBeUndefined();
    expect(new Set(settingsOf(chip))).toEqual(new Set([0xff]));
  });

  it("refuses the wrong chip before it erases or writes", async () => {
    const chip = new ChipLoader("ESP32-S3");
    const { error } = await installed(chip, madeUpImage(), { erase: true });
    expect(error).toBe("This board has an ESP32-S3, but esp32-c3-board has an ESP32-C3. Nothing was written.");
    expect([untouched(chip), chip.state]).toEqual([true, "firmware"]);
  });

  it("finds a byte that the flash did not take", async () => {
    const chip = Object.assign(new ChipLoader(), { wornAt: 0x1_2345 });
    expect((await installed(chip, madeUpImage())).error).toMatch(/does not hold xs_esp32.bin as it was sent/);
  });

  it("gives up on a board that is unplugged half way, and on a port with no loader behind it", async () => {
    const chip = new ChipLoader();
    const port = new FakePort(chip);
    chip.onBlock = () => port.unplug();
    expect((await installed(chip, madeUpImage(), { port })).error).toMatch(
      /^Installing failed.*settings are untouched/,
    );
    const silent = await installed({ take: () => "" }, madeUpImage());
    expect([silent.error, silent.port.readable]).toEqual([expect.stringMatching(/does not answer.*hold BOOT/), null]);
  });

  it.each([
    ["is damaged", ({ files }) => files.get("xs_esp32.bin").fill(0, 9, 19)],
    ["lacks bootloader.bin", ({ files }) => files.delete("bootloader.bin")],
    ["would overwrite the box's settings", ({ manifest }) => Object.assign(manifest.parts[0], { offset: 0x8000 })],
  ])("refuses an image that %s, without opening the port", async (message, spoil) => {
    const made = madeUpImage();
    spoil(made);
    expect((await installed(undefined, made, { port: null })).error).toContain(message);
  });

  it("finds each board's image in a folder, and says what is wrong with any other", async () => {
    const foreign = folderOf({ manifest: { modules: {} }, files: [] }, "images/");
    const found = await imagesIn([
      ...foreign,
      ...folderOf(madeUpImage("ESP32"), "images/a/"),
      ...folderOf(madeUpImage(), "images/b/"),
    ]);
    expect(found.map(({ manifest }) => manifest.chip)).toEqual(["ESP32", "ESP32-C3"]);
    await expect(imagesIn(foreign)).rejects.toThrow("holds no selbox image");
    const changed = (fields) => imagesIn(folderOf({ manifest: { ...madeUpImage().manifest, ...fields }, files: [] }));
    await expect(changed({ format: 2 })).rejects.toThrow("later format");
    await expect(changed({ parts: [null] })).rejects.toThrow("damaged");
  });
});
