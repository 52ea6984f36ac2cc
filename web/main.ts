/** The bench page: joins the box, the log and the views. */
import { Bench } from "./box/bench.js";
import { byId } from "./dom.js";
import { CallLog } from "./log/call-log.js";
import { Notices } from "./notices.js";
import { Scope } from "./scope/scope.js";
import { consoleView } from "./views/console.js";
import { mountFooter } from "./views/footer.js";
import { mountHeader } from "./views/header.js";
import { identitiesView } from "./views/identities.js";
import { mountLiveInput } from "./views/live-input.js";
import { mountLog } from "./views/log.js";
import { mptView } from "./views/mpt.js";
import type { Parts } from "./views/parts.js";
import { mountRecordings } from "./views/recordings.js";
import { sendView } from "./views/send.js";
import { settingsView } from "./views/settings.js";
import { mountTabs } from "./views/tabs.js";

const notices = new Notices();
const bench = new Bench(notices);
const log = new CallLog();
const parts: Parts = { notices, bench, log, scope: new Scope(bench, log) };

mountFooter(parts);
mountHeader(parts);
mountLiveInput(parts);
mountRecordings(parts);
mountLog(parts);
mountTabs(byId("tools"), {
  Send: sendView(parts),
  MPT: mptView(parts),
  Identities: identitiesView(),
  Settings: settingsView(parts),
  Console: consoleView(parts),
});
