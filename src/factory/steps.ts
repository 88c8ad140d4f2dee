// Bean creation is written once, as generators. This driver runs them from a stack of its own, so that no chain of
// dependencies overflows the call stack, and it stays synchronous for as long as nothing is awaited.

/** Yield other steps to run them and get their result, or a Wait to get a promise's. */
export type Steps<T = unknown> = Generator<Steps | Wait, T, unknown>;

export class Wait {
  constructor(readonly promise: PromiseLike<unknown>) {}
}

/** Boxed, because a promise would unwrap a bean that has a `then` method. */
export interface Outcome<T> {
  readonly value: T;
}

/** Whoever the steps run for. */
let running: object | undefined;

export function runningOwner(): object | undefined {
  return running;
}

function advance(stack: Steps[], owner: object | undefined, input: unknown, failed: boolean): Outcome<unknown> | Wait {
  const interrupted = running;
  running = owner;
  try {
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      let next: IteratorResult<Steps | Wait>;
      try {
        next = failed ? top.throw(input) : top.next(input);
      } catch (error) {
        stack.pop();
        input = error;
        failed = true;
        continue;
      }
      failed = false;
      input = next.done ? next.value : undefined;
      if (next.done) stack.pop();
      else if (next.value instanceof Wait) return next.value;
      else stack.push(next.value);
    }
  } finally {
    running = interrupted;
  }
  if (failed) throw input;
  return { value: input };
}

async function resume(stack: Steps[], owner: object | undefined, first: Wait): Promise<Outcome<unknown>> {
  let state: Outcome<unknown> | Wait = first;
  while (state instanceof Wait) {
    let input: unknown;
    let failed = false;
    try {
      input = await state.promise;
    } catch (error) {
      input = error;
      failed = true;
    }
    state = advance(stack, owner, input, failed);
  }
  return state;
}

/** Gives a promise only if the steps waited. Until they do, a failure is thrown directly. */
export function drive<T>(steps: Steps<T>, owner?: object): Outcome<T> | Promise<Outcome<T>> {
  const stack: Steps[] = [steps];
  const state = advance(stack, owner, undefined, false);
  return (state instanceof Wait ? resume(stack, owner, state) : state) as Outcome<T> | Promise<Outcome<T>>;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}
