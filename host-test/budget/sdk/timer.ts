import { startTimer } from "./native.js";

export default {
  set: (callback: () => void, delayMs: number): void => startTimer(callback, delayMs, 0),
  repeat: (callback: () => void, periodMs: number): void => startTimer(callback, periodMs, periodMs),
};
