/** All that the package exports. Whatever stands here is kept working in every later release. */
export { numberOfSignals, signalsOfNumber } from "../lib/identity/m491.js";
export {
  type P25Reading,
  type P25System,
  readSystem as readP25System,
  type SneNumber,
  systemOfCallSign as p25SystemOfCallSign,
  systemOfSne as p25SystemOfSne,
} from "../lib/identity/p25.js";
export { buildSystemCode, type SystemCode, splitSystemCode } from "../lib/identity/system-code.js";
export { InputError } from "../lib/input-error.js";
export type { Call as HfCall } from "../lib/selcall/call.js";
export { decodeCall as decodeHfCall, encodeCall as encodeHfCall } from "../lib/selcall/codec.js";
export { type AirOptions, createAir, type PathOptions, type SimulatedAir } from "./air.js";
export {
  createDecoder,
  type DecodedEvent,
  type DecoderOptions,
  type EncodeOptions,
  encode,
  type Mode,
  type SelboxEvent,
  type StreamDecoder,
} from "./audio.js";
export { type BoxOptions, createBox, type SimulatedBox, type SimulatedRadio, type Wire } from "./box.js";
export { decodeMptWord, encodeMptWord, type MptWord } from "./mpt.js";
