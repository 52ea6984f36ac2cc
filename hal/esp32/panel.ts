import type { Button, OutputLine, PanelPort } from "../ports.js";
import type { Device, Digital } from "./device.js";

export class Panel implements PanelPort {
  readonly #pins: Readonly<Record<Button | OutputLine, Digital>>;

  constructor({ Digital, board: { pins } }: Device) {
    const button = (pin: number): Digital => new Digital({ pin, mode: Digital.InputPullUp });
    const line = (pin: number): Digital => new Digital({ pin, mode: Digital.Output });
    this.#pins = {
      call: button(pins.call),
      emergency: button(pins.emergency),
      led: line(pins.led),
      alarm: line(pins.alarm),
      mute: line(pins.mute),
    };
  }

  isPressed(button: Button): boolean {
    return this.#pins[button].read() === 0;
  }

  set(line: OutputLine, active: boolean): void {
    this.#pins[line].write(active ? 1 : 0);
  }
}
