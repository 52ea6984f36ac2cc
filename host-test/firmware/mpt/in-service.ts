import { Rig } from "./rig.js";

export const R = { prefix: 43, ident: 124 };
export const at = (prefix: number, ident: number) => ({ kind: "address", prefix, ident });

/** A site with radios in service, and what has happened since. */
export function inService(settings = {}, radios = [{}]) {
  const rig = new Rig({ settings, radios: radios.map((radio) => ({ registered: true, ...radio })) })
    .type("mpt site on")
    .run(0.8);
  return {
    rig,
    unit: rig.radios[0].unit,
    display: rig.displays[0],
    outcomes: () => rig.ofKind("procedure"),
    /** The site's words, other than idle ones and repeats. */
    said: () =>
      rig
        .sentWords()
        .filter(({ kind }) => !["CCSC", "ALH", "BCAST"].includes(kind))
        .filter((word, i, all) => word.hex !== all[i - 1]?.hex)
        .map(({ kind, fields }) => {
          const { PFIX, IDENT1, IDENT2 } = fields as Record<string, number>;
          return IDENT2 === undefined || kind === "DATA" ? kind : `${kind} ${PFIX}/${IDENT1},${IDENT2}`;
        }),
  };
}
