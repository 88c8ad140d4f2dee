// Whether a cycle can be resolved depends on where it is entered, so this follows the factory's own steps.
import { cycleProblem, type CycleCause } from "../../factory/failures";
import { existsBeforeItems, type BeanNode } from "../../wiring/plan";
import type { Analysis, Dependency } from "../analysis-types";
import { startOrder } from "../start-order";
import { stronglyConnected } from "../strongly-connected";

/** Only depends-on can make an entry that looks fatal work, so the first few entries of a tangle decide. */
const ENTRIES_TRIED = 32;

type Edge = Dependency & { readonly target: BeanNode };
type Edges = (node: BeanNode) => readonly Edge[];

interface Frame {
  readonly node: BeanNode;
  readonly edges: readonly Edge[];
  /** The index of the edge to follow next. */
  next: number;
  /** Until then only depends-on is being followed, and the bean does not count as being created. */
  creating: boolean;
  /** The beans of the unbroken chain of depends-on that led here, by their places on the stack. */
  chain: Map<BeanNode, number> | undefined;
  /** The highest place on the stack, up to this one, of a bean in a cycle that has been found. */
  blamed: number;
}

interface Cycle {
  /** From the bean that is needed again. */
  readonly steps: readonly { readonly node: BeanNode; readonly edge: Edge }[];
  readonly cause: CycleCause;
}

/** Goes through the creation of beans without making any. A step that would fail is noted and passed over. */
class Rehearsal {
  readonly cycles: Cycle[] = [];
  /** A prototype that was made once can be made again, since the singletons that it needs then exist. */
  readonly finished = new Set<BeanNode>();
  readonly #creating = new Map<BeanNode, number>();
  readonly #blamed = new Set<BeanNode>();
  readonly #stack: Frame[] = [];

  constructor(private readonly edgesOf: Edges) {}

  enter(entry: BeanNode): this {
    this.#ask(entry);
    for (let frame = this.#stack.at(-1); frame; frame = this.#stack.at(-1)) {
      const edge = frame.edges[frame.next];
      if (!frame.creating && edge?.stage !== "depends-on") this.#begin(frame);
      else if (edge) this.#ask(frame.edges[frame.next++]!.target);
      else {
        this.#stack.pop();
        this.#creating.delete(frame.node);
        this.finished.add(frame.node);
      }
    }
    return this;
  }

  #ask(node: BeanNode): void {
    if (this.finished.has(node) || this.#isUnderWay(node)) return;
    const from = this.#stack.at(-1);
    const place = this.#stack.length;
    const edges = this.edgesOf(node);
    const chain = edges[0]?.stage === "depends-on" ? (from?.chain ?? new Map<BeanNode, number>()) : undefined;
    if (chain?.has(node)) return this.#found(chain.get(node)!, "depends-on");
    chain?.set(node, place);
    const blamed = this.#blamed.has(node) ? place : (from?.blamed ?? -1);
    this.#stack.push({ node, edges, next: 0, creating: false, chain, blamed });
  }

  #begin(frame: Frame): void {
    frame.chain?.delete(frame.node);
    frame.chain = undefined;
    frame.creating = true;
    // What it depends on may have asked for it, and so have made it.
    if (this.finished.has(frame.node)) this.#stack.pop();
    else this.#creating.set(frame.node, this.#stack.length - 1);
  }

  #isUnderWay(node: BeanNode): boolean {
    const place = this.#creating.get(node);
    if (place === undefined) return false;
    const { edges, next } = this.#stack[place]!;
    if (!node.definition.isSingleton()) this.#found(place, "unshared");
    else if (edges[next - 1]!.stage === "construct" || this.#isReadTooSoon(node)) this.#found(place, "constructor");
    return true;
  }

  #isReadTooSoon({ definition }: BeanNode): boolean {
    const { edges, next } = this.#stack.at(-1)!;
    return existsBeforeItems(definition) && edges[next - 1]?.reads === true;
  }

  /** Cycles that share a bean count as one, since one change may break them all. */
  #found(place: number, cause: CycleCause): void {
    if (this.#stack.at(-1)!.blamed >= place) return;
    const steps = this.#stack.slice(place).map((frame, index) => {
      frame.blamed = place + index;
      this.#blamed.add(frame.node);
      return { node: frame.node, edge: frame.edges[frame.next - 1]! };
    });
    this.cycles.push({ steps, cause });
  }
}

function report(analysis: Analysis, { steps, cause }: Cycle, remark = ""): void {
  const [first, last] = [steps[0]!, steps.at(-1)!];
  const names = [...steps.map(({ node }) => node.name), first.node.name];
  const problem = cycleProblem(names, cause, last.edge.position ?? last.node.definition.position);
  const { position } = first.edge;
  const related = first !== last && position ? [{ message: `"${names[0]}" needs "${names[1]}"`, position }] : [];
  // The message is the path.
  analysis.error({ ...problem, message: problem.message + remark, related, path: [] }, last.node);
}

/** Lazy and prototype beans that the start did not make may be asked for in any order. */
function checkEveryEntry(analysis: Analysis, members: readonly BeanNode[], edgesOf: Edges): void {
  const inside = new Set(members);
  const within = new Map(members.map((node) => [node, edgesOf(node).filter(({ target }) => inside.has(target))]));
  const risk = (node: BeanNode): number => {
    const stages = within.get(node)!.map(({ stage }) => stage);
    const isFragile = !node.definition.isSingleton() || stages.includes("construct");
    return isFragile ? (stages.includes("depends-on") ? 1 : 2) : 0;
  };
  const named = members.filter(({ outer }) => !outer);
  const risks = new Map(named.map((node) => [node, risk(node)]));
  const entries = named.sort((a, b) => risks.get(b)! - risks.get(a)!);
  const cyclesFrom = (entry: BeanNode): Cycle[] => new Rehearsal((node) => within.get(node)!).enter(entry).cycles;
  for (const entry of entries.slice(0, members.some((node) => risk(node) > 0) ? ENTRIES_TRIED : 1)) {
    const cycles = cyclesFrom(entry);
    if (cycles.length === 0) continue;
    const worksOtherwise = cyclesFrom(entries.at(-1)!).length === 0;
    const remark = worksOtherwise ? ` It fails when "${entry.name}" is asked for first.` : "";
    for (const cycle of cycles) report(analysis, cycle, remark);
    return;
  }
}

function asInjected(edge: Edge): Edge {
  return edge.stage === "construct" ? { ...edge, stage: "inject" } : edge;
}

export function check(analysis: Analysis): void {
  const { engine } = analysis.context;
  const isEdge = (dependency: Dependency): dependency is Edge =>
    dependency.target !== undefined && !dependency.deferred && !engine.isOverridden(dependency.name);
  const edgesOf: Edges = (node) => {
    const all = analysis.dependencies(node);
    // Any of Spring's helper factory beans might give an early proxy.
    const isEarly = analysis.options.noClasses ? node.definition.product : existsBeforeItems(node.definition);
    if (isEarly) return all.filter(isEdge).map(asInjected);
    return all.every(isEdge) ? all : all.filter(isEdge);
  };
  const start = new Rehearsal(edgesOf);
  for (const node of startOrder(analysis)) start.enter(node);
  for (const cycle of start.cycles) report(analysis, cycle);

  const isLeft = (node: BeanNode): boolean => !start.finished.has(node);
  const needs = (node: BeanNode): BeanNode[] => edgesOf(node).flatMap(({ target }) => (isLeft(target) ? target : []));
  for (const members of stronglyConnected(analysis.nodes.filter(isLeft), needs)) {
    checkEveryEntry(analysis, members, edgesOf);
  }
}
