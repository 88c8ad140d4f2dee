import type { Analysis } from "../../validate/analysis";
import { plansWithin } from "../../validate/dependencies";
import { stronglyConnected } from "../../validate/strongly-connected";
import { outermost } from "../../wiring/bean-node";
import type { BeanNode } from "../../wiring/plan";
import { reportedProblem, reportHead, type Inspection } from "../inspect/analyze-files";
import type { GraphEdge, GraphNode, GraphReport } from "../inspect/schemas";
import { identify } from "../inspect/summary";

type Need = Pick<GraphEdge, "place" | "stage" | "deferred" | "reason">;

class GraphBuilder {
  readonly nodes = new Map<string, GraphNode>();
  /** By all that they say, so that a list which names a bean twice gives one edge. */
  readonly edges = new Map<string, GraphEdge>();
  readonly ids = new Map<BeanNode, string>();
  readonly #innerCounts = new Map<string, number>();

  constructor(private readonly analysis: Analysis) {}

  addBean(node: BeanNode): void {
    const id = node.outer ? this.#innerId(outermost(node).name) : node.name;
    const kind = node.outer ? "inner" : "bean";
    this.ids.set(node, id);
    this.nodes.set(id, { id, kind, ...identify(this.analysis, node), inCycle: false, errors: [] });
  }

  addEdgesOf(node: BeanNode, from: string): void {
    const { analysis } = this;
    for (const dependency of analysis.dependencies(node)) {
      const { target, name } = dependency;
      this.#addEdge(from, (target && this.ids.get(target)) ?? this.#undefinedBean(name, "external"), dependency);
    }
    for (const { plan, within, deferred } of plansWithin(analysis.wiring.planOf(node))) {
      if (plan.kind !== "fail" || plan.problem.code !== "unknown-bean" || plan.problem.subject === undefined) continue;
      const need = { place: within.name, stage: within.stage, deferred };
      this.#addEdge(
        from,
        this.#undefinedBean(plan.problem.subject, analysis.hasUnseenBeans ? "unseen" : "missing"),
        need,
      );
    }
  }

  #addEdge(from: string, to: string, { place, stage, deferred, reason }: Need): void {
    const edge = { from, to, place, stage, deferred, reason, inCycle: false };
    this.edges.set(JSON.stringify(edge), edge);
  }

  #undefinedBean(name: string, kind: GraphNode["kind"]): string {
    if (this.nodes.has(name)) return name;
    this.nodes.set(name, { id: name, kind, name, aliases: [], lazyInit: false, inCycle: false, errors: [] });
    return name;
  }

  #innerId(owner: string): string {
    const number = (this.#innerCounts.get(owner) ?? 0) + 1;
    this.#innerCounts.set(owner, number);
    let id = `${owner}#inner${number}`;
    while (this.analysis.host.registry.isNameInUse(id) || this.nodes.has(id)) id += "'";
    return id;
  }
}

/** A bean that is looked up only at each use closes no cycle. */
function markCycles(nodes: readonly GraphNode[], edges: readonly GraphEdge[]): string[][] {
  const successors = new Map(nodes.map(({ id }): [string, string[]] => [id, []]));
  const eager = edges.filter(({ deferred }) => !deferred);
  for (const { from, to } of eager) successors.get(from)!.push(to);
  const cycles = stronglyConnected(successors.keys(), (id) => successors.get(id)!);
  const cycleOf = new Map(cycles.flatMap((cycle) => cycle.map((id) => [id, cycle] as const)));
  for (const node of nodes) node.inCycle = cycleOf.has(node.id);
  for (const edge of eager) edge.inCycle = cycleOf.has(edge.from) && cycleOf.get(edge.from) === cycleOf.get(edge.to);
  return cycles;
}

export function buildGraph(inspection: Inspection): GraphReport {
  const { analysis, errors } = inspection;
  const builder = new GraphBuilder(analysis);
  for (const node of analysis.nodes) if (!outermost(node).definition.infrastructure) builder.addBean(node);
  for (const [node, id] of builder.ids) builder.addEdgesOf(node, id);
  for (const problem of errors) {
    const node = inspection.nodeOf(problem);
    const id = node && builder.ids.get(node);
    if (id !== undefined) builder.nodes.get(id)!.errors.push(reportedProblem(problem, node));
  }
  const nodes = [...builder.nodes.values()];
  const edges = [...builder.edges.values()];
  return { ...reportHead(inspection), nodes, edges, cycles: markCycles(nodes, edges) };
}
