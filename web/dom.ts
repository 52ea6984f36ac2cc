/** The little that the page needs in place of a framework. Strings become text nodes, and never markup. */

type Child = Node | string | undefined | false;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** A download has begun well within this. */
const URL_LIFE_MS = 30_000;

function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== undefined && child !== false);
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  node.append(...present(children));
  return node;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

/** Leaves equal text alone, so that a selection survives and a screen reader does not say it again. */
export function setText(node: Element, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  const node = document.getElementById(id);
  if (!node) throw new Error(`the page has no #${id}`);
  return node as Kind;
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}

/** A box for codes and addresses, which a phone must not correct and the browser must not remember. */
export function textInput(attributes: Attributes = {}): HTMLInputElement {
  const plain = { type: "text", autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false" };
  return element("input", { ...plain, ...attributes });
}

export function options(values: readonly string[]): HTMLOptionElement[] {
  return values.map((value) => element("option", { value }, value));
}

export function labelled(label: string, control: HTMLElement, className = "field"): HTMLLabelElement {
  control.setAttribute("aria-label", label);
  const text = element("span", {}, label);
  return element("label", { class: className }, ...(className === "check" ? [control, text] : [text, control]));
}

export function factList(facts: Iterable<readonly [name: string, value: string]>): HTMLDListElement {
  const pairs = Array.from(facts, ([name, value]) =>
    element("div", {}, element("dt", {}, name), element("dd", {}, value)),
  );
  return element("dl", { class: "facts" }, ...pairs);
}

export function tableRow(cells: readonly Child[], tag: "td" | "th" = "td"): HTMLTableRowElement {
  return element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
}

/** Calls back with the files chosen. The same file can be chosen again. */
export function onFiles(input: HTMLInputElement, take: (files: File[]) => void): void {
  input.addEventListener("change", () => {
    const files = Array.from(input.files ?? []);
    input.value = "";
    if (files.length > 0) take(files);
  });
}

export function download(name: string, type: string, content: BlobPart): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  element("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), URL_LIFE_MS);
}

/** However often the returned function is called, `draw` runs at most once in `ms`, and once after the last call. */
export function paced(ms: number, draw: () => void): () => void {
  let waiting = false;
  let drawnAtMs = Number.NEGATIVE_INFINITY;
  return () => {
    if (waiting) return;
    waiting = true;
    const run = (): void => {
      waiting = false;
      drawnAtMs = performance.now();
      draw();
    };
    setTimeout(run, Math.max(0, drawnAtMs + ms - performance.now()));
  };
}

/** Keeps a list's end in view through a change, unless the user has scrolled away from it. */
export function followingEnd(scroller: HTMLElement, change: () => void): void {
  const atEnd = scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight < 40;
  change();
  if (atEnd) scroller.scrollTop = scroller.scrollHeight;
}
