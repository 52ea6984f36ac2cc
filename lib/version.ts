/** The firmware's version. A test holds it equal to the package's. */
export const VERSION = "0.1.0";

/** No date before this year can be the present. */
export const RELEASE_YEAR = 2026;
