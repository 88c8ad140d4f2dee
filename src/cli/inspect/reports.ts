import { exceptionFor } from "../../errors/exceptions";
import type { Analysis } from "../../validate/analysis";
import { adviceOf } from "../../validate/rules/aop";
import { conditionsOf } from "../../validate/rules/decorators";
import type { BeanNode } from "../../wiring/plan";
import { unknownBean } from "../../wiring/plan-reference";
import { reportedPosition, reportHead, type Inspection } from "./analyze-files";
import { conditionsOfBean, whyAbsent } from "./conditions";
import { explainDefinition } from "./explain-definition";
import type { BeanReport, InspectReport } from "./schemas";
import { namedDependencies, summarize } from "./summary";

export function listBeans(inspection: Inspection): InspectReport {
  const { analysis } = inspection;
  const nodes = analysis.wiring.nodes().filter(({ definition }) => !definition.infrastructure);
  return {
    ...reportHead(inspection),
    beans: nodes.map((node) => summarize(analysis, node)),
    conditions: conditionsOf(analysis),
  };
}

function findBean(analysis: Analysis, name: string): BeanNode {
  const found = analysis.wiring.find(name);
  if (found?.node) return found.node;
  const message = found
    ? `"${name}" is the container's own object, and has no definition.`
    : unknownBean(analysis.wiring, name).message + whyAbsent(analysis, name);
  throw exceptionFor({ code: "unknown-bean", message });
}

function neededBy(analysis: Analysis, node: BeanNode): BeanReport["bean"]["neededBy"] {
  return analysis.wiring.nodes().flatMap((other) =>
    namedDependencies(analysis, other)
      .filter(({ target }) => target === node)
      .map(({ place, stage, deferred, reason, position }) => {
        return { bean: other.name, place, stage, deferred, reason, position: reportedPosition(position) };
      }),
  );
}

export function explainBean(inspection: Inspection, name: string): BeanReport {
  const { analysis } = inspection;
  const { wiring, host } = analysis;
  const node = findBean(analysis, name);
  const summary = summarize(analysis, node);
  const needs = neededBy(analysis, node);
  // A bean that is a mere value, such as a string, is as secret as the places that it is given to.
  const clues = node.definition.value ? [...summary.aliases, ...needs.map(({ place }) => place)] : [];
  const children = [...host.registry.definitions]
    .filter(([, { parentName }]) => parentName !== undefined && host.registry.canonicalName(parentName) === node.name)
    .map(([child]) => child);
  const advice = node.definition.abstract ? [] : adviceOf(analysis, node);
  const definition = explainDefinition(wiring, node, clues);
  return {
    ...reportHead(inspection),
    bean: { ...summary, definition, neededBy: needs, children, advice, conditions: conditionsOfBean(analysis, node) },
  };
}
