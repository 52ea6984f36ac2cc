/** Input that cannot be used. The message names the cause, and is fit to show after `ERROR: `. */
export class InputError extends Error {
  /** More about the cause, where CICS fixes the message. The command line and the bench page show it. */
  readonly detail: string | undefined;

  constructor(message: string, detail?: string) {
    super(message);
    this.detail = detail;
  }
}

/** The message of anything thrown, with its detail. */
export function messageOf(error: unknown): string {
  if (error instanceof InputError && error.detail) return `${error.message}: ${error.detail}`;
  return error instanceof Error ? error.message : String(error);
}
