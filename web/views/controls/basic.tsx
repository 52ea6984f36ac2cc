/** The small controls that the views share. */
import type { ComponentChildren, JSX, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** The id of the list that offers the contacts' names. */
export const CONTACT_NAMES = "contact-names";
/** A list this near to its end is taken to be at it. */
const END_PIXELS = 40;

type InputProps = Omit<JSX.IntrinsicElements["input"], "onInput"> & { readonly onText: (text: string) => void };

export function Button(props: JSX.IntrinsicElements["button"]): JSX.Element {
  return <button type="button" {...props} />;
}

/** A box for codes and addresses, which a phone must not correct and the browser must not remember. */
export function TextInput({ onText, ...props }: InputProps): JSX.Element {
  const plain = { type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false };
  const all = { ...plain, ...props } as JSX.IntrinsicElements["input"];
  return <input {...all} onInput={({ currentTarget }) => onText(currentTarget.value)} />;
}

export function Options({ values }: { readonly values: readonly string[] }): JSX.Element {
  return (
    <>
      {values.map((value) => (
        <option key={value}>{value}</option>
      ))}
    </>
  );
}

export function Labelled(props: {
  readonly label: string;
  readonly wide?: boolean;
  readonly children: ComponentChildren;
}): JSX.Element {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the control is among the children
    <label class={props.wide ? "field wide" : "field"}>
      <span>{props.label}</span>
      {props.children}
    </label>
  );
}

export function Check(props: {
  readonly label: string;
  readonly on: boolean;
  readonly onChange: (on: boolean) => void;
}): JSX.Element {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={props.on}
        onChange={({ currentTarget }) => props.onChange(currentTarget.checked)}
      />
      {props.label}
    </label>
  );
}

/** Calls back with the files chosen. The same file can be chosen again. */
export function FileButton(
  props: JSX.IntrinsicElements["input"] & {
    readonly text: string;
    readonly primary?: boolean;
    readonly onFiles: (files: File[]) => void;
  },
): JSX.Element {
  const { text, primary, onFiles, ...rest } = props;
  function take({ currentTarget }: JSX.TargetedEvent<HTMLInputElement>): void {
    const files = Array.from(currentTarget.files ?? []);
    currentTarget.value = "";
    if (files.length > 0) onFiles(files);
  }
  return (
    <label class={primary ? "button primary" : "button"}>
      {text}
      <input {...({ ...rest, type: "file" } as JSX.IntrinsicElements["input"])} onChange={take} />
    </label>
  );
}

export function Facts({
  facts,
}: {
  readonly facts: Iterable<readonly [name: string, value: string | undefined]>;
}): JSX.Element {
  return (
    <dl class="facts">
      {Array.from(facts, ([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Headings({ names }: { readonly names: readonly string[] }): JSX.Element {
  return (
    <thead>
      <tr>
        {names.map((name) => (
          <th key={name}>{name}</th>
        ))}
      </tr>
    </thead>
  );
}

/** A command as the box will get it, or what is wrong with it. */
export function Verdict({ text, tone }: { readonly text: string; readonly tone?: "good" | "bad" }): JSX.Element {
  return <output class={`verdict ${tone ?? ""}`}>{text}</output>;
}

/** A handler for a form, which the browser must not send anywhere. */
export function submitting(act: () => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    act();
  };
}

/** Keeps the end of a list in view as it grows or is resized, unless the user has scrolled away from it. */
export function useFollowedEnd<Scroller extends HTMLElement>(): RefObject<Scroller> {
  const ref = useRef<Scroller>(null);
  const atEnd = useRef(true);
  const follow = (): void => void (atEnd.current && ref.current?.scrollTo(0, ref.current.scrollHeight));
  useLayoutEffect(follow);
  useLayoutEffect(() => {
    const node = ref.current;
    if (!node) return undefined;
    let top = 0;
    node.onscroll = (): void => {
      // The list may have grown again since the page last scrolled it, so only a move upwards ends the following.
      atEnd.current =
        node.scrollHeight - node.scrollTop - node.clientHeight < END_PIXELS || (atEnd.current && node.scrollTop >= top);
      top = node.scrollTop;
    };
    const observer = new ResizeObserver(follow);
    observer.observe(node);
    return () => observer.disconnect();
  }, []);
  return ref;
}
