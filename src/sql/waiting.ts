import { ignore } from "./failures";

/** Waits until `work` settles, either way, or the time is up. Says whether it settled. */
export function settlesWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds, false);
    void work.catch(ignore).then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

/** Hands out turns, one at a time, in the order in which they were asked for. */
export class Turns {
  #last: Promise<void> = Promise.resolve();

  /** Takes a place in the queue. `leave` ends the turn, or gives the place up if the turn has not come. */
  join(): { readonly ready: Promise<void>; readonly leave: () => void } {
    const ready = this.#last;
    let leave = ignore;
    const left = new Promise<void>((resolve) => (leave = resolve));
    this.#last = ready.then(() => left);
    return { ready, leave };
  }
}
