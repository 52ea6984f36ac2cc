/** Radios and cables that behave less well than the simulated ones. */
import { describe, expect, it } from "vitest";
import { Rig, WatchedTransceiver } from "./rig.js";

const QUICK = { mode: "dtmf" };

function send(rig, seconds = 1) {
  rig.sentOn.clear();
  rig.type("testtone 1000 0.3").wait(seconds);
  return [...rig.sentOn];
}

/** Behind a cable that gives back what it is sent, at 4800 Bd. */
class Echoing extends WatchedTransceiver {
  echoes = true;
  #line = "";

  override write(bytes) {
    if (this.echoes) this.#line += bytes;
    super.write(bytes);
  }

  override read() {
    const all = this.#line + super.read();
    this.#line = all.slice(9);
    return all.slice(0, 9);
  }
}

describe("a radio that is too slow", () => {
  it.each([3500, 5000, 7000])("by %i ms is not taken at its late word", (delayMs) => {
    const radio = Object.assign(new WatchedTransceiver("icom"), { delayMs });
    const rig = new Rig(QUICK, { radio });
    for (const name of ["LOW", "MID", "LOW", "MID"]) {
      const { hz } = rig.box.radio.channels.find(name);
      expect(send(rig.type(`chan ${name}`), 17).filter((sent) => sent !== hz)).toEqual([]);
    }
  });
});

describe.each(["kenwood", "yaesu"])("a %s behind a cable that echoes", (type) => {
  it("is not confirmed by the echo of an order", () => {
    const radio = Object.assign(new Echoing(type), { on: false });
    const rig = new Rig(QUICK, { type, radio }).wait(8).type("chan MID");
    send(rig, 10);
    expect([rig.spans("ptt"), rig.radioNews]).toEqual([[], ["RADIO: NO ANSWER"]]);
    radio.on = true;
    expect(send(rig.wait(4))).toEqual([7_045_500]);
    radio.echoes = false;
    expect(send(rig.wait(5))).toEqual([7_045_500]);
  });
});
