/** A radio's counts and timers, at the values that MPT 1327 suggests. */

/** Tries at random access: for most requests, and in an emergency. */
export const NR = 8;
export const NE = 16;
/** WAIT, until an aloha gives it. */
export const NW = 4;
/** Disconnect messages: from the called radio, and from the caller. */
export const ND1 = 2;
export const ND2 = 4;
/** Pressel-on and pressel-off messages. */
export const NPON = 2;
export const NPOFF = 3;
/** Without a system code, before hunting. */
export const TS_MS = 5000;
/** Of attempts at random access. */
export const TC_MS = 60_000;
/** A caller's wait, and a called radio's. */
export const TW_MS = 60_000;
export const TA_MS = 60_000;
/** The wait for the site to finish anything but a call. */
export const TJ_MS = 20_000;
/** Without a signal on a traffic channel, before leaving it. */
export const TN_MS = 7000;
/** Between periodic messages while talking, until a broadcast gives it. */
export const TP_MS = 5000;
