import { button, element } from "../dom.js";

/** Tabs as the ARIA practices have them: one stop for the Tab key, and arrows between them. */
export function mountTabs(root: HTMLElement, views: Readonly<Record<string, HTMLElement>>): void {
  const names = Object.keys(views);
  const tabs = names.map((name, index) =>
    button(name, () => select(index), { role: "tab", id: `tab-${index}`, "aria-controls": `view-${index}` }),
  );
  const panels = names.map((name, index) =>
    element("div", { role: "tabpanel", id: `view-${index}`, "aria-labelledby": `tab-${index}` }, views[name]),
  );

  function select(chosen: number): void {
    for (const [index, tab] of tabs.entries()) {
      tab.setAttribute("aria-selected", String(index === chosen));
      tab.tabIndex = index === chosen ? 0 : -1;
      panels[index].hidden = index !== chosen;
    }
  }

  const list = element("div", { role: "tablist", "aria-label": "Tools" }, ...tabs);
  list.addEventListener("keydown", (event) => {
    const at = tabs.indexOf(event.target as HTMLButtonElement);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    const index = (to + tabs.length) % tabs.length;
    select(index);
    tabs[index].focus();
  });
  root.append(list, ...panels);
  select(0);
}
