// A prototype that is asked for again and again gets its plan flattened, once, into plain constructor calls and writes.
// That is no second lifecycle: it is used only for beans to which every other stage has been seen to do nothing.
import type { Class } from "../types/class-source";
import { findMember, isOpen } from "../types/relations";
import type { BeanNode, PropertyPlan, ValuePlan } from "../wiring/plan";
import { Creation, Task } from "./creation";
import type { Engine } from "./engine";
import { blame } from "./failures";
import { resolutionOrder } from "./instantiate";

/** Larger graphs stay on the general path, whose stack is its own. */
const MOST_OPERATIONS = 400;
const DEEPEST = 40;

/** Each operation fills the slot of its own index. The numbers in it are slots. */
export type Operation =
  | { readonly kind: "constant"; readonly value: unknown }
  | { readonly kind: "new"; readonly type: Class; readonly args: readonly number[] }
  | { readonly kind: "array"; readonly items: readonly number[] }
  | { readonly kind: "assign" | "call"; readonly object: number; readonly member: string; readonly value: number };

export interface Recipe {
  readonly operations: readonly Operation[];
  /** The slot of the bean. */
  readonly result: number;
  /** The error that the general path would give, had this operation thrown. */
  explain(index: number, error: unknown): Error;
}

/** Thrown while a recipe is written, where the plan needs the general path. */
const UNSUITED = Symbol("unsuited");

class RecipeWriter {
  readonly operations: Operation[] = [];
  readonly origins = new Map<number, { readonly path: readonly BeanNode[]; readonly property?: PropertyPlan }>();

  constructor(private readonly engine: Engine) {}

  bean(node: BeanNode, around: readonly BeanNode[]): number {
    const { plan, definition } = node;
    const path = [...around, node];
    if (!plan || !this.engine.plainPlans.has(plan) || !definition.isPrototype() || path.length > DEEPEST)
      throw UNSUITED;
    const { instantiation } = plan;
    const hasMore = plan.dependsOn.length + plan.overrides.length + plan.injections.length > 0;
    if (instantiation.kind !== "construct" || plan.argumentProblem || hasMore) throw UNSUITED;

    const args = plan.args.map(() => 0);
    for (const index of resolutionOrder(plan.args)) args[index] = this.#value(plan.args[index]!.value, path);
    const object = this.#add({ kind: "new", type: this.engine.classes.load(instantiation.resolved) as Class, args });
    this.origins.set(object, { path });

    const inOrder = plan.properties.toSorted((a, b) => Number(b.autowired) - Number(a.autowired));
    const values = new Map(inOrder.map((property) => [property, this.#value(property.value, path)]));
    for (const property of plan.properties) {
      const { write, via } = property;
      if (via.length > 0 || !("member" in write) || (write.kind === "call" && this.#mayAwait(node, write.member)))
        throw UNSUITED;
      this.origins.set(this.#add({ ...write, object, value: values.get(property)! }), { path, property });
    }
    return object;
  }

  #mayAwait(node: BeanNode, method: string): boolean {
    const { classes, wiring } = this.engine;
    const signatures = findMember(classes, wiring.shapeOf(node).instance, method)?.signatures ?? [];
    return signatures.some(({ returns }) => returns.kind === "promise" || returns.kind === "union" || isOpen(returns));
  }

  #value(plan: ValuePlan, path: readonly BeanNode[]): number {
    const { engine } = this;
    if (plan.kind === "constant") return this.#add(plan);
    if (plan.kind === "array" && !plan.sort) {
      return this.#add({ kind: "array", items: plan.items.map((item) => this.#value(item, path)) });
    }
    if (plan.kind === "inner" && plan.verified) return this.bean(plan.node, path);
    if (plan.kind !== "bean" || !plan.verified || plan.toParent) throw UNSUITED;
    const singleton = engine.finished(plan.name);
    if (singleton && !singleton.replaced) return this.#add({ kind: "constant", value: singleton.instance });
    const node = engine.wiring.node(plan.name);
    if (!node) throw UNSUITED;
    return this.bean(node, path);
  }

  #add(operation: Operation): number {
    if (this.operations.length === MOST_OPERATIONS) throw UNSUITED;
    return this.operations.push(operation) - 1;
  }
}

export function recipeFor(engine: Engine, node: BeanNode): Recipe | undefined {
  if (engine.processors.count > 0 || engine.onStage) return undefined;
  const writer = new RecipeWriter(engine);
  const explain = (index: number, error: unknown): Error => {
    const { path, property } = writer.origins.get(index)!;
    const task = new Task(false, undefined);
    const creation = path.reduce<Creation | undefined>(
      (parent, one) => new Creation(task, parent, one, undefined),
      undefined,
    )!;
    creation.at(property ? "property" : "constructor", property?.name, property?.position);
    return blame(creation, error);
  };
  try {
    return { operations: writer.operations, result: writer.bean(node, []), explain };
  } catch (thrown) {
    if (thrown === UNSUITED) return undefined;
    throw thrown;
  }
}
