/** The stored contacts, and the polling of their positions. */
import type { JSX } from "preact";
import { contactCommand } from "../../box/network-answers.js";
import type { Field, Form } from "../../forms/form.js";
import { useParts } from "../../parts.js";
import { SettingFields } from "../controls/setting.js";
import { EntryButtons, EntryForm, NAME, useListEditor } from "./list-editor.js";

const ADDRESS: Field = { label: "Address", digits: true, example: "5678" };
const FORM: Form = { title: "Contact", parts: ["contact", "add", NAME, ADDRESS] };

export function ContactsView(): JSX.Element {
  const editor = useListEditor("contact");
  const contacts = useParts().bench.box.contacts.value;
  return (
    <div class="stack">
      <p class="caption">A name serves wherever an address does, and shows in the log and on the map.</p>
      <ul class="stored" aria-label="Contacts">
        {contacts.map((contact) => (
          <li key={contact.name}>
            <span>
              <strong>{contact.name}</strong>
              <span class="caption">{contact.address}</span>
            </span>
            <EntryButtons
              editor={editor}
              typed={
                new Map([
                  [NAME, contact.name],
                  [ADDRESS, contact.address],
                ])
              }
              restore={contactCommand(contact)}
            />
          </li>
        ))}
      </ul>
      <EntryForm
        editor={editor}
        form={FORM}
        names={contacts.map(({ name }) => name)}
        isSame={(a, b) => a.toLowerCase() === b.toLowerCase()}
      />
      <h3>Tracking</h3>
      <SettingFields names={["poll.list", "poll.minutes", "overdue.minutes"]} />
    </div>
  );
}
