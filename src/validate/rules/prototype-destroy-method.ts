import { INFERRED } from "../../wiring/plan-bean";
import type { Analysis } from "../analysis-types";

export function check(analysis: Analysis): void {
  for (const node of analysis.nodes) {
    const { definition } = node;
    const { destroyMethodName: method, enforceDestroyMethod, position } = definition;
    if (!definition.isPrototype() || !enforceDestroyMethod || !method || method === INFERRED) continue;
    const message = `The destroy-method "${method}" is never called, because the container does not keep track of prototypes. Whatever takes a "${node.name}" must release it.`;
    analysis.warn({ code: "prototype-destroy-method", message, position }, node);
  }
}
