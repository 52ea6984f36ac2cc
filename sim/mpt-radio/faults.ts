/** What can be wrong with a simulated radio, and the step of `mpt test` that finds it. */
export const RADIO_FAULT_TABLE = {
  late: { step: "timing", help: "transmits 15 ms late on the control channel" },
  early: { step: "timing", help: "transmits 9 ms early on the control channel" },
  "late-traffic": { step: "traffic-timing", help: "replies 15 ms late in a call" },
  silent: { step: "registration", help: "never transmits" },
  "wrong-system": { step: "registration", help: "is programmed for another network" },
  "wrong-sync": { step: "registration", help: "is programmed for the other sync word" },
  "wrong-channel": { step: "registration", help: "gives the control channel's frequency another number" },
  garbled: { step: "registration", help: "sends damaged words" },
  "no-answer": { step: "presence", help: "registers, but answers no ahoy" },
  "no-traffic": { step: "call-to", help: "does not go to the traffic channel" },
  "no-clear": { step: "site-clear", help: "ignores CLEAR" },
  "no-move": { step: "move", help: "ignores MOVE" },
  "no-disconnect": { step: "radio-clear", help: "leaves a call without saying so" },
} as const;

export type RadioFault = keyof typeof RADIO_FAULT_TABLE;

export const RADIO_FAULTS = Object.keys(RADIO_FAULT_TABLE) as readonly RadioFault[];
