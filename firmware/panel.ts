/** The buttons, the LED, and the alarm and mute outputs: all that a box with no computer has. */
import type { Button, ClockPort, OutputLine, PanelPort } from "../hal/ports.js";
import { ALARM_HOLD, MUTE_HOLD } from "./settings/box-settings.js";
import type { SettingsReader } from "./settings/setting.js";

/** Two readings in a row must agree, which outlasts contact bounce. */
const POLL_MS = 40;
const CALL_PRESS_MS = 40;
const EMERGENCY_PRESS_MS = 2000;
const EMERGENCY_ALARM_MS = 600_000;

/** The LED's patterns: sixteen steps of 125 ms, lowest bit first. */
const LED_STEP_MS = 125;
const LED_STEADY = 0xffff;
const LED_CALLED = 0x5555;
const LED_LOCKED = 0x00ff;
const LED_READY_WITH_FIX = 0x0005;
const LED_READY = 0x0001;

export interface PanelView {
  isLocked(): boolean;
  isKeyed(): boolean;
  hasFix(): boolean;
  onPress(button: Button): void;
}

/** Fires once when a button has been down for long enough. One that is down at power-up is taken to be stuck. */
class Press {
  /** Whether it was down when last read. */
  down = true;
  #downAtMs: number | undefined = Number.POSITIVE_INFINITY;

  constructor(readonly holdMs: number) {}

  fires(down: boolean, nowMs: number): boolean {
    this.down = down;
    this.#downAtMs = down ? (this.#downAtMs ?? nowMs) : undefined;
    if (this.#downAtMs === undefined || nowMs - this.#downAtMs < this.holdMs) return false;
    this.#downAtMs = Number.POSITIVE_INFINITY;
    return true;
  }
}

export class Panel {
  /** Told when `emergencyPending` changes. */
  onEmergency: ((pending: boolean) => void) | undefined;
  readonly #port: PanelPort;
  readonly #clock: ClockPort;
  readonly #settings: SettingsReader;
  readonly #view: PanelView;
  readonly #call = new Press(CALL_PRESS_MS);
  readonly #emergency = new Press(EMERGENCY_PRESS_MS);
  readonly #lines: Record<OutputLine, boolean | undefined> = { led: undefined, alarm: undefined, mute: undefined };
  #pollAtMs = 0;
  #alarmUntilMs = 0;
  #emergencyUntilMs = 0;
  #openUntilMs = 0;
  #called = false;
  #stepAtMs = 0;
  #ledIdle = LED_READY;

  constructor(port: PanelPort, clock: ClockPort, settings: SettingsReader, view: PanelView) {
    this.#port = port;
    this.#clock = clock;
    this.#settings = settings;
    this.#view = view;
    this.#driveOutputs();
  }

  /** Whether a call has opened the mute, and nothing has closed it yet. An emergency's alarm holds it open. */
  get linked(): boolean {
    return this.#clock.nowMs() < Math.max(this.#openUntilMs, this.#emergencyUntilMs);
  }

  /** Whether the box has rung, and nobody has come to it since. */
  get called(): boolean {
    return this.#called;
  }

  get alarming(): boolean {
    return this.#clock.nowMs() < Math.max(this.#alarmUntilMs, this.#emergencyUntilMs);
  }

  /** Whether an emergency has rung that nobody has acknowledged. It outlasts the alarm's sound. */
  get emergencyPending(): boolean {
    return this.#emergencyUntilMs > 0;
  }

  ring(emergency: boolean): void {
    if (this.#view.isLocked()) return;
    const nowMs = this.#clock.nowMs();
    if (emergency) this.#soundEmergency(nowMs + EMERGENCY_ALARM_MS);
    else this.#alarmUntilMs = nowMs + this.#settings.get(ALARM_HOLD) * 1000;
    this.#called = true;
    this.openMute();
  }

  openMute(): void {
    this.#openUntilMs = this.#clock.nowMs() + this.#settings.get(MUTE_HOLD) * 1000;
    this.#driveOutputs();
  }

  /** An operator stops the alarm and the LED's "you were called". After an emergency the mute stays open, to talk. */
  acknowledge(): void {
    if (this.#clock.nowMs() < this.#emergencyUntilMs) this.openMute();
    this.#soundEmergency(0);
    this.#stopRinging();
  }

  /** Stops the ring, and closes the mute. Consoles hang up as a matter of routine, so an emergency's alarm goes on. */
  hangUp(): void {
    if (this.#view.isLocked()) this.#soundEmergency(0);
    this.#openUntilMs = 0;
    this.#stopRinging();
  }

  tick(nowMs: number): void {
    if (nowMs < this.#pollAtMs) return;
    this.#pollAtMs = nowMs + POLL_MS - 1;
    const call = this.#port.isPressed("call");
    const emergency = this.#port.isPressed("emergency");
    if (call || emergency || this.#call.down || this.#emergency.down) this.#readButtons(call, emergency, nowMs);
    if (nowMs >= this.#stepAtMs) this.#step(nowMs);
  }

  #readButtons(call: boolean, emergency: boolean, nowMs: number): void {
    if (this.#call.fires(call, nowMs)) {
      if (this.alarming) this.acknowledge();
      else this.#view.onPress("call");
    }
    if (this.#emergency.fires(emergency, nowMs)) this.#view.onPress("emergency");
  }

  #step(nowMs: number): void {
    const view = this.#view;
    const lines = this.#lines;
    const steps = Math.floor(nowMs / LED_STEP_MS);
    const step = steps % 16;
    this.#stepAtMs = (steps + 1) * LED_STEP_MS;
    if (step === 0) this.#ledIdle = view.isLocked() ? LED_LOCKED : view.hasFix() ? LED_READY_WITH_FIX : LED_READY;
    const pattern = view.isKeyed() ? LED_STEADY : this.#called ? LED_CALLED : this.#ledIdle;
    const lit = ((pattern >> step) & 1) === 1;
    if (lit !== lines.led) this.#drive("led", lit);
    // Only an alarm or an open mute can run out.
    if (lines.alarm || !lines.mute) this.#driveOutputs();
  }

  #stopRinging(): void {
    this.#alarmUntilMs = 0;
    this.#called = this.emergencyPending;
    this.#driveOutputs();
  }

  #soundEmergency(untilMs: number): void {
    const wasPending = this.emergencyPending;
    this.#emergencyUntilMs = untilMs;
    if (this.emergencyPending !== wasPending) this.onEmergency?.(!wasPending);
  }

  #driveOutputs(): void {
    const nowMs = this.#clock.nowMs();
    const emergency = nowMs < this.#emergencyUntilMs;
    this.#drive("alarm", emergency || nowMs < this.#alarmUntilMs);
    this.#drive("mute", !emergency && nowMs >= this.#openUntilMs);
  }

  #drive(line: OutputLine, active: boolean): void {
    if (this.#lines[line] === active) return;
    this.#lines[line] = active;
    this.#port.set(line, active);
  }
}
