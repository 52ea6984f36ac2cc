/** The test site's news, as events and as console lines. */
import { hex } from "../../../lib/format.js";
import { frozen } from "../../../lib/frozen.js";
import { showParty, showRadio } from "../../../lib/mpt/site/parties.js";
import { showTiming } from "../../../lib/mpt/site/timing.js";
import type { Notice, SiteIdentity } from "../../../lib/mpt/site/types.js";
import type { Services } from "../../services.js";
import { type MptNews, newsEvent } from "../events.js";
import { Directory } from "../monitor/directory.js";
import { MPT_FLEETS, MPT_PLAN } from "../settings.js";

/** An event's kind and fields, and its line if it has one. */
interface News {
  readonly event: MptNews;
  readonly text?: string;
}

export const WARNINGS = frozen({
  echo: "the box hears its own signal; its receiver must be on the return frequency, with no audio loop",
  "forbidden-sys": "MPT 1327 forbids this system code, since its CCSC holds a false sync word",
});

/** A slow console drops what radios cause before it drops a verdict, a prompt or a change of the site's state. */
export function publish(box: Services, { event, text }: News): void {
  const urgent = event.kind !== "procedure" && event.kind !== "radio";
  box.reporter.report(newsEvent(box.nowMs(), event), text, urgent);
}

/** `channel 1`, with its frequency if `mpt.plan` gives one. */
export function showChannel(box: Services, channel: number): string {
  return new Directory(box.settings.get(MPT_PLAN), box.settings.get(MPT_FLEETS)).channel(channel);
}

export function showIdentity(box: Services, { sys, channel, sync }: SiteIdentity): string {
  return `system ${hex(sys, 4)}, control ${showChannel(box, channel)}, ${sync} sync`;
}

export function siteOn(box: Services, identity: SiteIdentity): News {
  const { sys, channel, sync } = identity;
  const event: MptNews = { kind: "site", state: "control", sys: hex(sys, 4), channel, sync };
  return { event, text: `MPT SITE: on, ${showIdentity(box, identity)}` };
}

export function siteOff(reason: string | undefined): News {
  return { event: { kind: "site", state: "off", reason }, text: `MPT SITE: off${reason ? `, ${reason}` : ""}` };
}

export function warning(problem: keyof typeof WARNINGS): News {
  const detail = WARNINGS[problem];
  return { event: { kind: "warning", problem, detail }, text: `MPT SITE: ${detail}` };
}

export function newsOf(box: Services, notice: Notice, { sys, sync }: SiteIdentity): News {
  switch (notice.kind) {
    case "outcome": {
      const { radio, party, timing, detail } = notice.outcome;
      const who = radio && showRadio(radio);
      const event: MptNews = { kind: "procedure", ...notice.outcome, radio: who, party: party && showParty(party) };
      return { event, text: `MPT SITE: ${who ? `${who}: ` : ""}${detail}${timing ? `; ${showTiming(timing)}` : ""}` };
    }
    case "radio": {
      const { address, registered, serial } = notice.record;
      return { event: { kind: "radio", radio: showRadio(address), registered, serial } };
    }
    case "ringing": {
      const radio = showRadio(notice.radio);
      return { event: { kind: "ringing", radio }, text: `MPT SITE: ${radio}: ringing` };
    }
    case "channel": {
      const { use, channel, retune } = notice;
      const event: MptNews = { kind: "site", state: use, sys: hex(sys, 4), channel, sync, retune };
      return { event, text: retune ? `MPT SITE: retune to ${use} ${showChannel(box, channel)}` : undefined };
    }
    case "echo":
      return warning("echo");
  }
}
