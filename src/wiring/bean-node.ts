import type { BeanDefinition } from "../definitions/bean-definition";
import { mergeDefinitions } from "../definitions/merge";
import type { InnerBeanValue } from "../definitions/values";
import { formatBeanPath } from "../errors/format";
import type { Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import { rewriteHelper } from "./helper-classes";
import type { BeanNode } from "./plan";
import type { Wiring } from "./wiring";

export interface Merged {
  readonly definition: BeanDefinition;
  readonly problem: Problem | undefined;
}

function findParent(wiring: Wiring, child: string | undefined, parentName: string): [Wiring, string] | undefined {
  let name = parentName;
  for (let at: Wiring | undefined = wiring; at; at = at.parent) {
    name = at.host.registry.canonicalName(name);
    // A bean that names itself as its parent means the parent context's bean of that name.
    if (at.host.registry.definitions.has(name) && !(at === wiring && name === child)) return [at, name];
  }
  return undefined;
}

function missingParent(wiring: Wiring, { parentName = "", position }: BeanDefinition, child?: string): Problem {
  if (wiring.host.unresolved.has(parentName))
    return { code: "unchecked", message: "The parent's name has no value here." };
  const message =
    parentName === child
      ? `The bean "${child}" is its own parent, and no parent context has a bean of that name.`
      : `The parent bean "${parentName}" is not defined.${didYouMean(parentName, wiring.knownNames())}`;
  return { code: "unknown-parent", message, position, subject: parentName };
}

function mergeParents(start: Wiring, name: string | undefined, definition: BeanDefinition): Merged {
  if (definition.parentName === undefined) return { definition, problem: undefined };
  const known = start.merged.get(definition);
  if (known) return known;
  const line = new Map([[definition, name]]);
  let top = definition;
  let base: Merged | undefined;
  let problem: Problem | undefined;
  for (let wiring = start; top.parentName !== undefined && !base && !problem;) {
    const found = findParent(wiring, line.get(top), top.parentName);
    if (!found) {
      problem = missingParent(wiring, top, line.get(top));
      break;
    }
    const [owner, parentName] = found;
    const parent = owner.host.registry.definitions.get(parentName)!;
    base = start.merged.get(parent);
    if (line.has(parent)) problem = parentCycle(line, parent);
    else if (!base) line.set(parent, parentName);
    [wiring, top] = [owner, parent];
  }
  problem ??= base?.problem;
  let merged = base?.definition;
  for (const child of [...line.keys()].reverse()) {
    merged = merged ? mergeDefinitions(merged, child, (found) => (problem ??= found)) : child;
    start.merged.set(child, { definition: merged, problem });
  }
  return { definition: merged!, problem };
}

/** Worded from the cycle's first name, so that each of its members reports the very same problem. */
function parentCycle(line: ReadonlyMap<BeanDefinition, string | undefined>, repeated: BeanDefinition): Problem {
  const members = [...line].slice([...line.keys()].indexOf(repeated));
  const first = members.reduce((best, [, name], index) => (name! < members[best]![1]! ? index : best), 0);
  const names = [...members.slice(first), ...members.slice(0, first + 1)].map(([, name]) => name!);
  const message = `These beans are each other's parents: ${formatBeanPath(names)}.`;
  return { code: "invalid-definition", message, position: members[first]![0].position };
}

function completeNode(name: string, merged: Merged, outer: BeanNode["outer"]): BeanNode {
  let { problem } = merged;
  const definition = rewriteHelper(name, merged.definition, (found) => (problem ??= found));
  return { name, definition, problem, outer, inner: undefined, shape: undefined, plan: undefined };
}

export function namedNode(wiring: Wiring, name: string, definition: BeanDefinition): BeanNode {
  return completeNode(name, mergeParents(wiring, name, definition), undefined);
}

export function innerNode(wiring: Wiring, outer: BeanNode, value: InnerBeanValue): BeanNode {
  const merged = mergeParents(wiring, undefined, value.definition);
  let { definition, problem } = merged;
  const { position } = definition;
  if (definition.isSingleton() && (definition.scopedProxy || !outer.definition.isSingleton())) {
    // It lives as long as the bean around it, and so needs no proxy.
    definition = Object.assign(definition.clone(), { scope: outer.definition.scope, scopedProxy: false });
  }
  for (let around = outer.outer; around; around = around.node.outer) {
    if (around.value !== value) continue;
    problem ??= {
      code: "circular-dependency",
      message: "This inner bean contains itself, through its parent.",
      position,
    };
  }
  const name = value.name ?? `(inner ${/[^./#]+$/.exec(definition.className ?? "")?.[0] ?? "bean"})`;
  return completeNode(name, { definition, problem }, { node: outer, value });
}

/** The named bean that a node is, or lies within. */
export function outermost(node: BeanNode): BeanNode {
  let at = node;
  while (at.outer) at = at.outer.node;
  return at;
}
