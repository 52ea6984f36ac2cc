/** The live box's output. It is so far above the tones that straight lines between samples will do for any sound card. */
export const OUTPUT_RATE_HZ = 48_000;
