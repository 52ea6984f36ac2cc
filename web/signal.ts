/** Something that happens. */
export class Signal<Message = void> {
  readonly #listeners = new Set<(message: Message) => void>();

  /** Gives the function that ends the listening. */
  listen(listener: (message: Message) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(message: Message): void {
    for (const listener of [...this.#listeners]) listener(message);
  }
}

/** Something that changes. */
export class Value<Held> {
  readonly #changed = new Signal<Held>();
  #held: Held;

  constructor(initial: Held) {
    this.#held = initial;
  }

  get(): Held {
    return this.#held;
  }

  set(held: Held): void {
    if (held === this.#held) return;
    this.#held = held;
    this.#changed.emit(held);
  }

  /** Calls back now and at each change. Gives the function that ends that. */
  watch(watcher: (held: Held) => void): () => void {
    watcher(this.#held);
    return this.#changed.listen(watcher);
  }
}
