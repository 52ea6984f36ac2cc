/** What a screen is, and what it may use. */
import type { Hal } from "../../hal/ports.js";
import type { Key } from "../../lib/display/keys.js";
import type { Row } from "../../lib/display/rows.js";
import type { Typing } from "../../lib/display/typing.js";
import type { InputMeter } from "../input-meter.js";
import type { Network } from "../network/network.js";
import type { Radio } from "../radio/radio.js";
import type { Watcher } from "../reporter.js";
import type { CommandTraits, Reply, Services } from "../services.js";
import type { Settings } from "../settings/settings.js";
import type { ManualPtt } from "../transmit/manual-ptt.js";
import type { Bench } from "./bench.js";
import type { Inbox } from "./inbox.js";

/** The box. Screens read its state, and change it only by commands. */
export interface Host extends Services {
  readonly hal: Pick<Hal, "display" | "keypad">;
  readonly commands: readonly (CommandTraits & { readonly name: string })[];
  readonly settings: Settings;
  readonly reporter: Services["reporter"] & { watcher: Watcher | undefined };
  readonly transmitter: Services["transmitter"] & { readonly keyed: boolean };
  readonly meter: InputMeter;
  readonly radio: Radio;
  readonly network: Network;
  readonly manualPtt: ManualPtt;
  readonly warnings: readonly string[];
  execute(words: readonly string[]): Reply;
}

export interface Screen {
  /** All that it shows now. */
  rows(): Row[];
  /** False leaves the key its common meaning: `*` goes back, and `D` goes home. */
  press(key: Key): boolean;
  /** It only tells of something, so news may take its place, and a digit starts a new call. */
  readonly passive?: boolean;
  /** An error over it is passive: what was typed is not worth going back to. */
  readonly dials?: boolean;
  /** How long it stays with no key pressed, where that is not a minute. */
  readonly holdMs?: number;
  /** How often it is drawn anew, where that is not once a second. */
  readonly refreshMs?: number;
}

export interface Ui {
  readonly box: Host;
  readonly inbox: Inbox;
  readonly bench: Bench;
  /** The page that is being typed. It outlives its screen. */
  readonly draft: Typing;
  /** Without one, the screens name the buttons and not the keys. */
  readonly hasKeypad: boolean;
  open(screen: Screen): void;
  back(): void;
  /** Closes every screen, and then opens this one over the home screen. */
  home(screen?: Screen): void;
  /** Runs a command, and then `done`. If it is refused, the reason is shown. One that stores waits for a call to end. */
  run(words: readonly string[], done?: (reply: Reply) => void): void;
}

export const LONG_HOLD_MS = 600_000;
