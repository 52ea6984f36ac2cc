/** The MPT view: the site that is heard or sent, the radios seen, the radio test, and orders to the site. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { RADIO_FAULT_TABLE, RADIO_FAULTS } from "../../../sim/mpt-radio/faults.js";
import { download } from "../../download.js";
import { SITE_FORMS } from "../../forms/calls.js";
import { type Form, flag, type Typed, wordsOf } from "../../forms/form.js";
import { useParts } from "../../parts.js";
import { Button, Facts, Headings, Labelled, Verdict } from "../controls/basic.js";
import { Composer } from "../controls/composer.js";
import { Fields } from "../controls/fields.js";
import { SettingFields } from "../controls/setting.js";

const SITE_SETTINGS = ["mpt.sys", "mpt.channel", "mpt.sync"];
const SITE_ON = ["mpt", "site", "on"];
const RADIO_HEADINGS = ["Address", "Words", "Last", "At", "Notes"];
const STATE_WORDS: Readonly<Record<string, string>> = { waiting: "·", running: "…", prompt: "Do" };
const TEST: Form = {
  title: "Radio test",
  parts: [
    "mpt",
    "test",
    { label: "Radio's address", optional: true, example: "any" },
    flag("Automatic steps only", "auto"),
  ],
};

function Site(): JSX.Element {
  const site = useParts().survey.site.value;
  if (site.length > 0) return <Facts facts={site} />;
  return <p class="caption">Set the mode to mpt to monitor a site, or start this box's own.</p>;
}

function Radios(): JSX.Element {
  const radios = useParts().survey.radios.value;
  if (radios.length === 0) return <p class="caption">None yet.</p>;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <section class="scroller radios" aria-label="Radios seen" tabIndex={0}>
      <table>
        <Headings names={RADIO_HEADINGS} />
        <tbody>
          {radios.map(([address, { words, lastKind, when, notes }]) => (
            <tr key={address}>
              {[address, words, lastKind, when, notes].map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

/** Chooses what the box in the page is wired to. */
function RadioChooser(): JSX.Element | null {
  const { page } = useParts().bench;
  const wiring = page.wiring.value;
  if (wiring.kind === "idle") return null;
  function wire({ currentTarget: { value } }: JSX.TargetedEvent<HTMLSelectElement>): void {
    const fault = RADIO_FAULTS.find((name) => name === value);
    page.wire(value === "real" ? { kind: "sound-card" } : { kind: "simulated-radio", fault });
  }
  return (
    <Labelled label="Radio under test">
      <select
        aria-label="Radio under test"
        value={wiring.kind === "simulated-radio" ? (wiring.fault ?? "sound") : "real"}
        onChange={wire}
      >
        <option value="real">A real one, on the sound card</option>
        <option value="sound">Simulated: in good order</option>
        {RADIO_FAULTS.map((fault) => (
          <option key={fault} value={fault}>
            Simulated: {RADIO_FAULT_TABLE[fault].help}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

function Checklist(): JSX.Element | null {
  const { radioTest } = useParts();
  const list = useRef<HTMLOListElement>(null);
  const steps = radioTest.steps.value;
  const { text, result } = radioTest.verdict.value;
  useLayoutEffect(() => {
    const latest = [...(list.current?.querySelectorAll<HTMLElement>('li:not([data-state="waiting"])') ?? [])].at(-1);
    if (list.current && latest)
      list.current.scrollTop = latest.offsetTop + latest.offsetHeight - list.current.clientHeight * 0.7;
    else list.current?.scrollIntoView({ block: "nearest" });
  }, [steps]);
  if (steps.length === 0) return null;
  return (
    <>
      <Verdict text={text} tone={result === "pass" ? "good" : result === "fail" ? "bad" : undefined} />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
      <ol ref={list} class="checklist scroller" aria-label="Test steps" tabIndex={0}>
        {steps.map(({ name, title, state, lines }) => (
          <li key={name} data-state={state}>
            <span class="state">{STATE_WORDS[state] ?? state}</span>
            <span>{title}</span>
            {lines.map((line) => (
              <p>{line}</p>
            ))}
          </li>
        ))}
      </ol>
      <div>
        <Button
          disabled={radioTest.running.value}
          onClick={() => download("selbox-mpt-test.txt", "text/plain", radioTest.report())}
        >
          Save report
        </Button>
      </div>
    </>
  );
}

function TestControls(): JSX.Element {
  const { bench, radioTest, order } = useParts();
  const typed = useSignal<Typed>(new Map());
  const running = radioTest.running.value;
  function begin(): void {
    const wiring = bench.page.wiring.peek();
    // The test starts with the radio being switched on.
    if (wiring.kind === "simulated-radio") bench.page.wire(wiring);
    order(...wordsOf(TEST, typed.value));
  }
  return (
    <>
      <RadioChooser />
      <Fields form={TEST} typed={typed} />
      <div class="bar">
        <Button class="primary" disabled={running} onClick={begin}>
          Start test
        </Button>
        <Button disabled={!running} onClick={() => order("mpt", "test", "skip")}>
          Skip step
        </Button>
        <Button disabled={!running} onClick={() => order("mpt", "test", "stop")}>
          Stop test
        </Button>
      </div>
    </>
  );
}

export function MptView(): JSX.Element {
  const { bench, order } = useParts();
  const on = bench.siteOn.value;
  return (
    <div class="stack">
      <div class="bar">
        <h3>Site</h3>
        <Button class={on ? "active" : undefined} onClick={() => order("mpt", "site", on ? "off" : "on")}>
          {on ? "Stop the site" : "Start the site"}
        </Button>
      </div>
      <SettingFields names={SITE_SETTINGS} />
      <Site />
      <h3>Radios seen</h3>
      <Radios />
      <h3>Radio test</h3>
      <TestControls />
      <Checklist />
      <h3>Orders to the site</h3>
      <Composer label="Order" forms={SITE_FORMS} prelude={SITE_ON}>
        <Button onClick={() => order("mpt", "clear")}>Clear down</Button>
      </Composer>
    </div>
  );
}
