import type { BeanDefinition } from "../../definitions/bean-definition";
import { childValues } from "../../definitions/values";
import type { SourcePosition } from "../../errors/position";
import type { BeanNode } from "../../wiring/plan";
import type { Wiring } from "../../wiring/wiring";

export interface Ancestor {
  readonly name: string;
  readonly definition: BeanDefinition;
}

/** A bean's definition as it was written, before any merging. */
function ownDefinition({ host }: Wiring, node: BeanNode): BeanDefinition {
  return node.outer?.value.definition ?? host.registry.definitions.get(node.name)!;
}

/** The nearest first. The line ends at a parent that is missing or comes round again. */
function* ancestorsOf({ host: { registry } }: Wiring, own: BeanDefinition): Generator<Ancestor> {
  const seen = new Set([own]);
  for (let { parentName } = own; parentName !== undefined;) {
    const name = registry.canonicalName(parentName);
    const definition = registry.definitions.get(name);
    if (!definition || seen.has(definition)) return;
    seen.add(definition);
    yield { name, definition };
    ({ parentName } = definition);
  }
}

/** The merged definition of one of Spring's helper beans does not name its class. */
export function writtenClass(wiring: Wiring, node: BeanNode): string | undefined {
  const own = ownDefinition(wiring, node);
  if (own.className !== undefined || !node.definition.product) return own.className ?? node.definition.className;
  for (const { definition } of ancestorsOf(wiring, own)) if (definition.className) return definition.className;
  return undefined;
}

/** Which parent gave each part of a merged definition. */
export class Lineage {
  readonly own: BeanDefinition;
  readonly ancestors: readonly Ancestor[];
  /** Merging copies values but keeps their position objects, so these tell whose a value is. */
  readonly #owners = new Map<SourcePosition | undefined, string>();

  constructor(wiring: Wiring, node: BeanNode) {
    this.own = ownDefinition(wiring, node);
    this.ancestors = [...ancestorsOf(wiring, this.own)];
    for (const { name, definition } of this.ancestors) {
      for (const { position, value } of [...definition.constructorArguments, ...definition.properties]) {
        for (const part of [{ position }, value, ...childValues(value)]) this.#owners.set(part.position, name);
      }
    }
    this.#owners.delete(undefined);
  }

  ownerOfValueAt(position: SourcePosition | undefined): string | undefined {
    return this.#owners.get(position);
  }

  ownerOfField(field: keyof BeanDefinition): string | undefined {
    if (this.own[field] !== undefined) return undefined;
    return this.ancestors.find(({ definition }) => definition[field] !== undefined)?.name;
  }
}
