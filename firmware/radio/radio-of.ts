/** Joins the radio to the rest of the box. */
import type { Hal } from "../../hal/ports.js";
import { HF_MODE } from "../hf/mode.js";
import type { Receiver } from "../receiver.js";
import type { Services } from "../services.js";
import { Radio } from "./radio.js";
import type { ChannelUse } from "./scanner.js";

export interface RadioHost extends Pick<Services, "settings" | "reporter" | "panel" | "mode"> {
  readonly hal: Hal;
  readonly receiver: Receiver;
  readonly transmitter: { readonly keyed: boolean; readonly settled: boolean; readonly lastKeyedMs: number };
  readonly mayStore: boolean;
}

/** Whether the box is sending, has something to send, or waits for an answer. */
export function isExchanging(box: RadioHost): boolean {
  return box.transmitter.keyed || !box.transmitter.settled || box.mode(HF_MODE).holdsChannel;
}

export function isListeningForHf({ receiver }: RadioHost): boolean {
  return receiver.modes[0] === HF_MODE;
}

function useOf(box: RadioHost): ChannelUse {
  const { panel, transmitter } = box;
  const { repeater, caller, answerer } = box.mode(HF_MODE);
  if (!repeater.active || panel.alarming) return panel.linked ? "talk" : isExchanging(box) ? "exchange" : undefined;
  if (transmitter.keyed) return "talk";
  return transmitter.settled && !caller.listening && !answerer.waiting ? "pause" : "exchange";
}

/** Only `hal` and `settings` are used before the first tick. */
export function radioOf(box: RadioHost): Radio {
  return new Radio({
    hal: box.hal,
    settings: box.settings,
    listener: () => (isListeningForHf(box) ? box.mode(HF_MODE).scanListener : undefined),
    use: () => useOf(box),
    isActive: (nowMs) => box.transmitter.keyed || box.receiver.isOccupied(nowMs),
    lastKeyedMs: () => box.transmitter.lastKeyedMs,
    mayStore: () => box.mayStore,
    notice: (text) => box.reporter.notice(text),
  });
}
