import type { Bench } from "../box/bench.js";
import type { CallLog } from "../log/call-log.js";
import type { Notices } from "../notices.js";
import type { Scope } from "../scope/scope.js";

/** What the views share. */
export interface Parts {
  readonly notices: Notices;
  readonly bench: Bench;
  readonly log: CallLog;
  readonly scope: Scope;
}
