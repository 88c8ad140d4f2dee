// The names in a caching expression, held against the types of the method's parameters and result.
import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import { itemType, propertyType } from "../../expression/member-types";
import { getterNames } from "../../expression/members";
import type { Expression, Node, NodeOf } from "../../expression/tree";
import { describeType } from "../../types/describe";
import { UNTYPED, type Type } from "../../types/model";
import { alternativesOf, declarationOf, membersOf, withoutNull } from "../../types/relations";
import type { Wiring } from "../../wiring/wiring";

const ROOT_PROPERTIES = ["methodName", "method", "target", "args"];

export interface NameCheck {
  /** The properties that it reads and that their types declare. One that an object lacks is then null. */
  readonly declared: Set<string>;
  readonly errors: string[];
  /** Properties that only a subtype could have. */
  readonly doubts: string[];
}

function operandsOf(node: Node): readonly (Node | undefined)[] {
  switch (node.kind) {
    case "template":
      return node.parts;
    case "list":
      return node.items;
    case "map":
      // A bare name is a key as it stands.
      return node.entries.flatMap(([key, value]) => (key.kind === "name" ? [value] : [key, value]));
    case "new":
      return node.args;
    case "array":
      return [node.size, ...(node.items ?? [])];
    case "unary":
      return [node.operand];
    case "operation":
      return [node.first, ...node.rest.map((operand) => operand.node)];
    case "choice":
      return [...node.branches.flatMap(({ test, then }) => [test, then]), node.otherwise];
    default:
      return [];
  }
}

class NameChecker implements NameCheck {
  readonly declared = new Set<string>();
  readonly errors: string[] = [];
  readonly doubts: string[] = [];
  /** With the type of the item, inside a selection or projection. A queue, since an expression may be deep. */
  readonly #pending: (readonly [node: Node | undefined, item: Type | undefined])[] = [];

  constructor(
    private readonly wiring: Wiring,
    private readonly variables: ReadonlyMap<string, Type>,
  ) {}

  run(root: Node): void {
    this.#pending.push([root, undefined]);
    for (const [node, item] of this.#pending) {
      if (node?.kind === "path") this.#path(node, item);
      else if (node) this.#head(node, item);
    }
  }

  #head(node: Node, item: Type | undefined): Type {
    if (node.kind === "variable") return (node.name === "this" ? item : this.variables.get(node.name)) ?? UNTYPED;
    if (node.kind === "name" && item) return this.#property(item, node.name);
    if (node.kind === "name") this.#bareName(node.name);
    for (const operand of operandsOf(node)) this.#pending.push([operand, item]);
    return UNTYPED;
  }

  #bareName(name: string): void {
    if (ROOT_PROPERTIES.includes(name)) return;
    if (this.variables.has(name)) this.errors.push(`A variable needs its "#": write #${name}.`);
    else if (!this.wiring.find(name)) {
      const known = [...ROOT_PROPERTIES, ...Array.from(this.variables.keys(), (variable) => `#${variable}`)];
      this.errors.push(`Nothing is named "${name}".${didYouMean(name, known) || ` For a text, write '${name}'.`}`);
    }
  }

  #path({ head, steps }: NodeOf<"path">, item: Type | undefined): void {
    const { classes } = this.wiring;
    let type = this.#head(head, item);
    for (const step of steps) {
      if (step.kind === "property") type = this.#property(type, step.name);
      else if (step.kind === "method") {
        for (const argument of step.args) this.#pending.push([argument, item]);
        type = UNTYPED;
      } else if (step.kind === "index") {
        if (step.index.kind !== "name") this.#pending.push([step.index, item && UNTYPED]);
        type = itemType(classes, type);
      } else {
        const collection = withoutNull(type);
        this.#pending.push([step.body, "element" in collection ? collection.element : UNTYPED]);
        type = UNTYPED;
      }
    }
  }

  #property(owner: Type, name: string): Type {
    const { classes } = this.wiring;
    const types = alternativesOf(withoutNull(owner));

    const members = types.flatMap((type) => membersOf(classes, type) ?? []).map((member) => member.name);
    if (members.includes(name)) this.declared.add(name);
    const found = propertyType(classes, { type: owner }, name);
    const isListed = (type: Type): boolean => {
      const declaration = declarationOf(classes, type);
      return !!declaration?.members && !declaration.reflected && !declaration.indexType && !declaration.collection;
    };
    const isOffered = [name, "getProperty", ...getterNames(name)].some((one) => members.includes(one));
    if (!isProblem(found) && (isOffered || found.kind !== "untyped" || !types.every(isListed))) return found;
    const suggestion = didYouMean(name, members);
    const isSure = suggestion !== "" || types.every(({ kind }) => kind !== "object");
    (isSure ? this.errors : this.doubts).push(`${describeType(owner)} has no property "${name}".${suggestion}`);
    return UNTYPED;
  }
}

export function checkNames(wiring: Wiring, { root }: Expression, variables: ReadonlyMap<string, Type>): NameCheck {
  const checker = new NameChecker(wiring, variables);
  checker.run(root);
  return checker;
}
