/** What the build says of a board's image, for an installer. */

export interface ImagePart {
  readonly file: string;
  /** In bytes, as is `size`. */
  readonly offset: number;
  readonly size: number;
  readonly sha256: string;
  /** The only digest that the chip's loader can take of its flash. */
  readonly md5: string;
}

export interface ImageManifest {
  readonly format: 1;
  readonly name: "selbox";
  readonly version: string;
  readonly board: string;
  /** As Espressif writes it: `ESP32`, `ESP32-S3` or `ESP32-C3`. */
  readonly chip: string;
  readonly parts: readonly ImagePart[];
}
