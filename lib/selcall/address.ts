/** Who a call is for. Trailing zeros widen an address to ten, a hundred or a thousand stations. */

export type Reach = "individual" | "sub-group" | "group" | "all-call" | "everyone";

export function isAddress(text: string): boolean {
  if (text.length !== 4 && text.length !== 6) return false;
  for (let at = 0; at < text.length; at++) if (text[at] < "0" || text[at] > "9") return false;
  return true;
}

function wildDigits(address: string): number {
  return address.endsWith("000") ? 3 : address.endsWith("00") ? 2 : address.endsWith("0") ? 1 : 0;
}

export function reachOf(address: string): Reach {
  if (Number(address) === 0) return "everyone";
  return (["individual", "sub-group", "group", "all-call"] as const)[wildDigits(address)];
}

/** Whether a call to `called` is meant for the station `own`, alone or among others. */
export function reaches(called: string, own: string): boolean {
  if (Number(called) === 0) return true;
  return called.length === own.length && own.startsWith(called.slice(0, called.length - wildDigits(called)));
}

/** Whether `called` is the "99 beacon" address of the group that holds `own`. */
export function isGroupBeacon(called: string, own: string): boolean {
  return called === `${own.slice(0, -2)}99`;
}
