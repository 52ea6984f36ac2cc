/**
 * `JSON.stringify` for the firmware. XS marks each object as it walks it, and so throws on one that lies in flash: a
 * value that holds part of a `frozen` table is written from copies instead.
 */
export function jsonOf(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return JSON.stringify(value, (_, member: unknown) => copyIfFrozen(member));
  }
}

function copyIfFrozen(value: unknown): unknown {
  if (typeof value !== "object" || value === null || !Object.isFrozen(value)) return value;
  return Array.isArray(value) ? [...value] : { ...value };
}
