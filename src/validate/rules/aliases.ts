import { unknownBean } from "../../wiring/plan-reference";
import type { Analysis } from "../analysis-types";

export function check(analysis: Analysis): void {
  const { wiring, host } = analysis;
  const { aliases, definitions } = host.registry;
  for (const [alias, { name, position }] of aliases) {
    // Of a chain of aliases that leads nowhere, only the last is at fault.
    if (!aliases.has(name) && !wiring.find(name) && !host.unresolved.has(name)) {
      analysis.error(unknownBean(wiring, alias, position));
    }
    const hidden = definitions.get(alias);
    if (!hidden) continue;
    const message = `The alias "${alias}" hides the bean of that name: whatever asks for "${alias}" gets "${name}". Rename one of the two.`;
    const related = hidden.position && [{ message: "the hidden bean", position: hidden.position }];
    analysis.warn({ code: "bean-hidden-by-alias", message, position, related, subject: alias });
  }
}
