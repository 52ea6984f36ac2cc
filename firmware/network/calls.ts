/** How the network's procedures make their calls. */
import type { Content } from "../../lib/selcall/call.js";
import type { CallOptions } from "../hf/outgoing-call.js";
import type { Timers } from "../services.js";
import type { SettingsReader } from "../settings/setting.js";

export interface Calls {
  readonly settings: SettingsReader;
  readonly timers: Timers;
  nowMs(): number;
  /** Throws an InputError, as the command for that call would. */
  place(to: string, content: Content | "position", options: CallOptions): void;
  /** Whether nobody is using the radio, so that an automatic call may have it. */
  isFree(): boolean;
  notice(text: string): void;
}
