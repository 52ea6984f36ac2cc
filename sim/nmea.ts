/** Sentences as a GPS receiver sends them. */

export function sentence(body: string): string {
  const checksum = [...body].reduce((sum, character) => sum ^ character.charCodeAt(0), 0);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, "0")}\r\n`;
}

/** `place` is the four fields `ddmm.mmmm,S,dddmm.mmmm,E`. */
export function rmc(place: string, utcMs = Date.UTC(2026, 1, 24, 22, 28)): string {
  const [, year, month, day, hour, minute, second] = new Date(utcMs).toISOString().match(/\d\d/g) ?? [];
  return sentence(`GPRMC,${hour}${minute}${second}.00,A,${place},0.0,0.0,${day}${month}${year},,,A`);
}
