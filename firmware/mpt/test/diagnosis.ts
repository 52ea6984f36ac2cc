/** Why a radio did not come into service: what the return channel carried, and what to check next. */
import type { Dsp } from "../../../lib/dsp/dsp.js";
import { Meter } from "../../../lib/dsp/meter/meter.js";
import { hex } from "../../../lib/format.js";
import type { RadioAddress } from "../../../lib/identity/dialled-number.js";
import { explainSystemCode, LAB_MEANINGS, splitSystemCode } from "../../../lib/identity/system-code.js";
import { isForbiddenSys, SYNC_WORDS } from "../../../lib/mpt/ccsc.js";
import { codewordToHex } from "../../../lib/mpt/check-bits.js";
import type { HeardWord } from "../../../lib/mpt/receiver.js";
import { addressKey, showRadio } from "../../../lib/mpt/site/parties.js";
import type { Site } from "../../../lib/mpt/site/site.js";
import type { Services } from "../../services.js";
import { showChannel, WARNINGS } from "../site/report.js";
import type { Verdict } from "./step.js";

/** Below this peak, nothing that the box could decode has come in. */
const SILENT_DBFS = -50;
/** Above this `noiseShare`, the input is a receiver's hiss. */
const HISS_SHARE = 0.5;

export class Evidence {
  goodWords = 0;
  badWords = 0;
  lastWord: HeardWord | undefined;
  readonly meter: Meter;

  constructor(dsp: Dsp) {
    this.meter = new Meter(dsp);
  }

  noteWord(heard: HeardWord): void {
    this.goodWords++;
    if (heard.role === "address") this.lastWord = heard;
  }

  noteBadWord(): void {
    this.badWords++;
  }
}

export function diagnose(box: Services, site: Site, evidence: Evidence, wanted: RadioAddress | undefined): Verdict {
  const failed = (heard: string, ...advice: string[]): Verdict => ({
    state: "fail",
    detail: `${wanted ? `${showRadio(wanted)} did not come` : "no radio came"} into service: ${heard}`,
    advice,
  });
  const { goodWords, badWords, lastWord } = evidence;
  const level = evidence.meter.take();
  const { clipped } = level;
  const peakDbfs = Math.round(20 * Math.log10(Math.max(level.peak, 1e-5)));
  const peak = `the input peaked at ${peakDbfs} dBFS`;

  const others = [...site.radios.values()].filter(
    ({ address }) => wanted && addressKey(address) !== addressKey(wanted),
  );
  if (others.length > 0) {
    const heard = others.map(({ address }) => showRadio(address)).join(", ");
    return failed(
      `the site heard only ${heard}`,
      "Check the radio's prefix and ident, or run mpt test with no address",
    );
  }
  if (lastWord && lastWord.sync !== site.config.sync) {
    return failed(`words came with the ${lastWord.sync} sync word`, `Type set mpt.sync ${lastWord.sync}`);
  }
  if (site.heardItself) {
    return failed(
      WARNINGS.echo,
      "Tune the box's receiver to the frequency on which the radio transmits",
      "Look for crosstalk from the box's output to its input",
    );
  }
  if (lastWord?.channel === "traffic") {
    return failed("a radio was heard, but it is in a call", "End the call at the radio, or switch it off and on");
  }
  if (lastWord) {
    const heard = `${goodWords} good words came, but no request (the last was ${codewordToHex(lastWord.word)})`;
    return failed(
      heard,
      "If another site is being heard, tune the box's receiver to the frequency on which the radio transmits",
    );
  }
  if (badWords > 0) {
    return failed(
      `${badWords} bursts came but none could be read, and ${peak}${clipped ? ", with clipping" : ""}`,
      clipped
        ? "Turn the level into the box down"
        : "Check the radio's frequency error and its FFSK deviation (1.5 kHz on a 12.5 kHz channel)",
      "Take the audio from before the receiver's squelch, or open it: a burst lasts only 90 ms",
      "The radio is transmitting, so it has accepted the frequency, the sync word and the system code",
    );
  }
  const silent = peakDbfs < SILENT_DBFS;
  return failed(
    silent
      ? "the input was silent"
      : `${level.noiseShare > HISS_SHARE ? "only noise" : "no FFSK"} was heard, and ${peak}`,
    "If the radio shows service or transmits, check the box's receiver: the return frequency, the squelch and the cable",
    ...acquisitionAdvice(box, site),
  );
}

/** A radio stays silent until all of these are right, so the box cannot tell which is wrong. They are in its order. */
function acquisitionAdvice(box: Services, site: Site): string[] {
  const { sys, channel, sync } = site.config;
  const { ndd, lab } = splitSystemCode(sys);
  const syncWord = SYNC_WORDS[sync].control;
  const advice = [
    `The transmitter must be on the forward frequency of ${showChannel(box, channel)}, which the radio must have in its hunt list`,
    "The FFSK deviation should be 1.5 kHz on a 12.5 kHz channel",
    `The radio's sync word must be ${hex(syncWord, 4)}; if it is not, change mpt.sync`,
    `The radio must be programmed for system ${explainSystemCode(sys)}; if it is not, change mpt.sys`,
  ];
  if (isForbiddenSys(sys, syncWord)) advice.push(WARNINGS["forbidden-sys"]);
  if (lab !== 1) advice.push(`LAB ${lab} means ${LAB_MEANINGS[lab]}; LAB 1 admits every radio`);
  advice.push(
    `The radio must count that frequency as channel ${channel}, since it checks CHAN4 (${channel & 15}); if it does not, change mpt.channel`,
    ndd === 0
      ? "In area 0 a radio need not register: give mpt.sys another NDD, or name the radio, as in mpt test 43/124"
      : "A radio may register only in a new area: give mpt.sys another NDD, or name the radio, as in mpt test 43/124",
  );
  return advice;
}
