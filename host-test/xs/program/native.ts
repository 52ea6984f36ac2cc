/// <reference path="../../../hal/esp32/missing-typings.d.ts" />
/** main.c. A file is named by its place among the program's arguments. */

export function readFile(this: unknown, argument: number): ArrayBuffer {
  return native("xs_read_file").call(this, argument);
}

export function writeFile(this: unknown, argument: number, contents: string | ArrayBufferLike): void {
  native("xs_write_file").call(this, argument, contents);
}
