const DEEPEST_CALL = 64;

/** Fills collections at once, but puts off those deep inside others, so that nesting does not overflow the stack. */
export class CollectionFiller {
  readonly #waiting: (() => void)[] = [];
  #depth = 0;

  fill(addItems: () => void): void {
    if (this.#depth >= DEEPEST_CALL) return void this.#waiting.push(addItems);
    this.#depth++;
    addItems();
    this.#depth--;
  }

  /** Does what was put off. Until then, a deep collection may still be empty. */
  finish(): void {
    while (this.#waiting.length > 0) for (const addItems of this.#waiting.splice(0)) addItems();
  }
}
