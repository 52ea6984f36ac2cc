import { showKhz } from "./channels.js";

export type RadioFault = "NO ANSWER" | "REFUSED" | "TURNED BY HAND";

/** What is wrong with the radio. Each fault is told once, however often it is met, and so is its end. */
export class Health {
  fault: RadioFault | undefined;
  readonly #notice: (text: string) => void;
  #told: RadioFault | undefined;
  /** A scan meets a refused frequency in every round, with good ones between. */
  #refusedHz: number | undefined;
  #toldOfPtt = false;

  constructor(notice: (text: string) => void) {
    this.#notice = notice;
  }

  silent(): void {
    this.#found("NO ANSWER", "check its power, its cable and the radio settings");
  }

  turned(hz: number): void {
    this.#found("TURNED BY HAND", `it is on ${showKhz(hz)} kHz`);
  }

  refused(hz: number): void {
    if (this.#told !== "REFUSED") this.#refusedHz = hz;
    this.#found("REFUSED", `it does not take ${showKhz(hz)} kHz in that mode`);
  }

  /** The radio answered the command to key. */
  keyed(accepted: boolean): void {
    if (!accepted && !this.#toldOfPtt) this.#notice("RADIO: REFUSED, it cannot be keyed by command");
    this.#toldOfPtt = !accepted;
  }

  /** The radio is where it should be. One that had to be asked twice is not yet said to be back. */
  confirmed(hz: number, prompt: boolean): void {
    this.fault = undefined;
    if (!this.#told || !prompt || (this.#told === "REFUSED" && (this.#refusedHz ?? hz) !== hz)) return;
    this.#told = undefined;
    this.#notice("RADIO: OK");
  }

  /** The box takes the radio back from whoever turned it. */
  retuning(): void {
    if (this.fault === "TURNED BY HAND") this.fault = undefined;
  }

  /** The channels have changed, so the refused frequency may never be tried again. */
  forgetRefusal(): void {
    this.#refusedHz = undefined;
  }

  #found(fault: RadioFault, advice: string): void {
    this.fault = fault;
    if (this.#told !== fault) this.#notice(`RADIO: ${fault}, ${advice}`);
    this.#told = fault;
  }
}
