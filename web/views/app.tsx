/** The frame of the page. */
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { useParts } from "../parts.js";
import { ConsoleView } from "./bench/console.js";
import { FirmwareView } from "./bench/firmware.js";
import { IdentitiesView } from "./bench/identities.js";
import { MptView } from "./bench/mpt.js";
import { SettingsView } from "./bench/settings.js";
import { SignalView, Sources } from "./bench/signal.js";
import { CONTACT_NAMES, Options } from "./controls/basic.js";
import { TabList, TabPanels } from "./controls/tabs.js";
import { Banners } from "./desk/banners.js";
import { ChannelsView } from "./desk/channels.js";
import { ContactsView } from "./desk/contacts.js";
import { FleetView } from "./desk/fleet.js";
import { LogView } from "./desk/log.js";
import { PagesView } from "./desk/pages.js";
import { PanelView } from "./desk/panel.js";
import { SendView } from "./desk/send.js";
import { Footer } from "./footer.js";
import { Header } from "./header.js";

const STAGES = { Signal: SignalView, Fleet: FleetView };
/** Two rows: the desk's, and the bench's. */
const TOOLS = {
  ...{ Send: SendView, Pages: PagesView, Channels: ChannelsView, Contacts: ContactsView, Panel: PanelView },
  ...{ MPT: MptView, Identities: IdentitiesView, Settings: SettingsView, Console: ConsoleView, Firmware: FirmwareView },
};

function Badge({ count, what }: { readonly count: number; readonly what: string }): JSX.Element | null {
  if (count === 0) return null;
  return (
    <span class="badge">
      {count}
      <span class="unseen"> {what}</span>
    </span>
  );
}

function UnreadBadge(): JSX.Element {
  return <Badge count={useParts().desk.unread.value} what="unread" />;
}

function OverdueBadge(): JSX.Element {
  return <Badge count={useParts().desk.overdue.value} what="overdue" />;
}

function ContactNames(): JSX.Element {
  return (
    <datalist id={CONTACT_NAMES}>
      <Options values={useParts().bench.box.contacts.value.map(({ name }) => name)} />
    </datalist>
  );
}

function onDrop(take: (files: File[]) => void): void {
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dropping", on);
  window.addEventListener("dragover", (event) => {
    if (highlight(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
  });
  window.addEventListener("dragleave", () => highlight(false));
  window.addEventListener("drop", (event) => {
    highlight(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(Array.from(event.dataTransfer.files));
  });
}

export function App(): JSX.Element {
  const { stage, tool, recordings, notices } = useParts();
  useEffect(() => onDrop((files) => notices.attempt(recordings.decode(files))), []);
  return (
    <>
      <Banners />
      <Header />
      <main>
        <section id="scope" class="panel" aria-label="Signal and fleet">
          <div class="bar">
            <TabList label="Signal or fleet" views={STAGES} chosen={stage} badges={{ Fleet: <OverdueBadge /> }} />
            <Sources />
          </div>
          <TabPanels views={STAGES} chosen={stage} />
        </section>
        <LogView />
        <section id="tools" class="panel" aria-label="Tools">
          <TabList label="Tools" views={TOOLS} chosen={tool} badges={{ Pages: <UnreadBadge /> }} />
          <TabPanels views={TOOLS} chosen={tool} />
        </section>
        <ContactNames />
      </main>
      <Footer />
    </>
  );
}
