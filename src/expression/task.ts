/** Recursive work that runs from an explicit stack, so that deep nesting cannot overflow the call stack. */
export type Task<Result, Request = never> = Generator<Subtask<Request> | Request, Result, unknown>;

class Subtask<Request> {
  constructor(readonly task: Task<unknown, Request>) {}
}

/** `yield* descend(task)` is a recursive call. What the task throws ends the whole run. */
export function* descend<Result, Request>(task: Task<Result, Request>): Task<Result, Request> {
  return (yield new Subtask(task)) as Result;
}

/** Runs a task, and passes on its requests. */
export function* drive<Result, Request>(task: Task<Result, Request>): Generator<Request, Result, unknown> {
  const stack: Task<unknown, Request>[] = [task];
  let answer: unknown;
  while (stack.length > 0) {
    const step = stack.at(-1)!.next(answer);
    if (step.done) {
      stack.pop();
      answer = step.value;
    } else if (step.value instanceof Subtask) {
      stack.push(step.value.task);
      answer = undefined;
    } else {
      answer = yield step.value;
    }
  }
  return answer as Result;
}

export function complete<Result>(task: Task<Result>): Result {
  return drive(task).next().value;
}
