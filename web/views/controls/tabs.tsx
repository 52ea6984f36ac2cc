/** Tabs as the ARIA practices have them: one stop for the Tab key, and arrows between them. */
import type { Signal } from "@preact/signals";
import type { ComponentChildren, ComponentType, JSX } from "preact";
import { useRef } from "preact/hooks";
import { Button } from "./basic.js";

interface Tabs {
  readonly views: Readonly<Record<string, ComponentType>>;
  readonly chosen: Signal<string>;
}

export function TabList({
  views,
  chosen,
  label,
  badges,
}: Tabs & { readonly label: string; readonly badges?: Record<string, ComponentChildren> }): JSX.Element {
  const names = Object.keys(views);
  function move(event: KeyboardEvent): void {
    const at = names.indexOf(chosen.value);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    chosen.value = names[(to + names.length) % names.length];
    document.getElementById(`tab-${chosen.value}`)?.focus();
  }
  return (
    <div role="tablist" aria-label={label} onKeyDown={move}>
      {names.map((name) => (
        <Button
          key={name}
          role="tab"
          id={`tab-${name}`}
          aria-controls={`view-${name}`}
          aria-selected={name === chosen.value}
          tabIndex={name === chosen.value ? 0 : -1}
          onClick={() => {
            chosen.value = name;
          }}
        >
          {name}
          {badges?.[name]}
        </Button>
      ))}
    </div>
  );
}

/** A view is made when it is first chosen, and then keeps what was typed in it. */
export function TabPanels({ views, chosen }: Tabs): JSX.Element {
  const opened = useRef(new Set<string>()).current.add(chosen.value);
  return (
    <>
      {Object.entries(views).map(([name, View]) => (
        <div
          key={name}
          role="tabpanel"
          id={`view-${name}`}
          aria-labelledby={`tab-${name}`}
          hidden={name !== chosen.value}
        >
          {opened.has(name) && <View />}
        </div>
      ))}
    </>
  );
}
