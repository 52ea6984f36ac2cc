/** What SDK 8.2 has and @moddable/typings lacks. The SDK's own build uses its own typings, and not this file. */

// biome-ignore lint/suspicious/noExplicitAny: C may return anything; native.ts gives each function its type.
declare function native(name: string): (...parameters: unknown[]) => any;
declare function Native(destructorName: string): new () => object;

declare module "embedded:storage/key-value" {
  const keyValue: import("./device.js").Device["keyValue"];
  export default keyValue;
}

declare module "embedded:io/i2c" {
  const I2C: unknown;
  export default I2C;
}
