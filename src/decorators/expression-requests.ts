import { exceptionFor } from "../errors/exceptions";
import { isProblem } from "../errors/problem";
import type { ExpressionRequest } from "../expression/evaluation";
import type { Wiring } from "../wiring/wiring";

/** Gives a decorator's expression the beans and classes that it names. `origin` is the file that it is written in. */
export function answering(
  wiring: Wiring,
  origin: string,
  getBean: (name: string) => unknown,
): (request: ExpressionRequest) => unknown {
  return (request) => {
    if (request.kind === "bean") return getBean(request.name);
    const resolved = wiring.resolveClass(request.name, origin);
    if (isProblem(resolved)) throw exceptionFor(resolved);
    return wiring.classes.load(resolved, request.member);
  };
}
