/** Things that happen, each of which counts. State is kept in signals, which pass on only their latest value. */
export class Feed<Message = void> {
  readonly #listeners: ((message: Message) => void)[] = [];

  listen(listener: (message: Message) => void): void {
    this.#listeners.push(listener);
  }

  emit(message: Message): void {
    for (const listener of this.#listeners) listener(message);
  }
}
