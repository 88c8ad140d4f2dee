import { unknownScope } from "../../factory/scoped-beans";
import type { Analysis } from "../analysis-types";
import { placeOfSetting } from "../inheritance";

export function check(analysis: Analysis): void {
  const { wiring, host, scopes } = analysis;
  for (const node of analysis.nodes) {
    const { definition, outer } = node;
    // An inner bean is made with the bean around it, whatever scope it names, unless it has a proxy.
    if ((outer && !definition.scopedProxy) || definition.isSingleton() || definition.isPrototype()) continue;
    const scope = definition.getScope();
    if (scopes.has(scope) || host.unresolved.has(scope)) continue;
    const position = placeOfSetting(wiring, node, "scope");
    analysis.error({ ...unknownScope(node, scopes), position, subject: scope }, node);
  }
}
