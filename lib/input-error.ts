/** Input that cannot be used. The message names the cause, and is fit to show after `ERROR: `. */
export class InputError extends Error {}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
