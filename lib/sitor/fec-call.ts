/** Mode B: which station a selective call names. The call repeats the identity six times, each followed by β. */

/** Stands for a signal that could not be read. The code has no such character. */
export const ERROR_MARK = "*";
export const LONGEST_IDENTITY = 7;
const SHORTEST_IDENTITY = 4;
/** By how many votes each letter must beat all others in its place. */
const LEAD = 2;

/**
 * `call` holds a letter or a mark for each signal, and a space for each β. The repeats vote on each letter. One alone
 * selects nobody: on a weak signal it is too often wrong.
 */
export function calledStation(call: string): string | undefined {
  const named = call.split(" ").slice(0, -1);
  const long = named.filter((each) => each.length === LONGEST_IDENTITY);
  const short = named.filter((each) => each.length === SHORTEST_IDENTITY);
  return elected(long.length >= short.length ? long : short);
}

function elected(repeats: readonly string[]): string | undefined {
  if (repeats.length < LEAD) return undefined;
  let letters = "";
  for (let place = 0; place < repeats[0].length; place++) {
    const votes = repeats.map((each) => each[place]).filter((letter) => letter !== ERROR_MARK);
    const winner = votes.find((letter) => 2 * votes.filter((vote) => vote === letter).length - votes.length >= LEAD);
    if (winner === undefined) return undefined;
    letters += winner;
  }
  return letters;
}
