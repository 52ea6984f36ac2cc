/**
 * Freezes a constant and all that it holds. On the chip, top-level values are made at build time and live in flash;
 * the linker warns of any that could still be written. Typed arrays cannot be frozen and need not be.
 */
export function frozen<const T>(value: T): T {
  if (typeof value === "object" && value !== null && !ArrayBuffer.isView(value) && !Object.isFrozen(value)) {
    Object.freeze(value);
    for (const member of Object.values(value)) frozen(member);
  }
  return value;
}
