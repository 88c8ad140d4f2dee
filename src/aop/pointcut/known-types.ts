import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { ObjectType, Type } from "../../types/model";
import { ancestorsOf, declarationOf } from "../../types/relations";
import { exposedType } from "../../wiring/bean-shape";
import type { Wiring } from "../../wiring/wiring";
import { Refusal, refusePointcut } from "../refusal";
import { globalNamed, kindNamed, namesOfType } from "./type-patterns";
import { hasWildcards } from "./wildcards";

/** Looks up the types that pointcuts name: first among those of the beans, then on the classpath. */
export class KnownTypes {
  #byName: Map<string, ObjectType> | undefined;

  constructor(private readonly wiring: Wiring) {}

  /** Without looking on the classpath. */
  isKnown(name: string): boolean {
    return kindNamed(name) !== undefined || globalNamed(name) !== undefined || this.#ofBeans().has(name);
  }

  /** As in Spring, a full name that no type has is an error, since it would otherwise switch the advice off. */
  check(name: string, origin: string | undefined): void {
    if (name.includes(".") && !hasWildcards(name) && !this.isKnown(name)) this.#resolve(name, origin);
  }

  /** A class, with its members. */
  find(name: string, origin: string | undefined): Type | undefined {
    const known = this.#ofBeans().get(name);
    return known && declarationOf(this.wiring.classes, known)?.members ? known : this.#resolve(name, origin);
  }

  #resolve(name: string, origin: string | undefined): Type | undefined {
    const resolved = this.wiring.resolveClass(name, origin);
    if (!isProblem(resolved)) return resolved.type;
    if (!resolved.code.startsWith("unknown-")) throw new Refusal(resolved);
    refusePointcut(
      `The pointcut names the type "${name}", which does not exist.${didYouMean(name, this.#ofBeans().keys())}`,
    );
  }

  #ofBeans(): ReadonlyMap<string, ObjectType> {
    if (this.#byName) return this.#byName;
    const { wiring } = this;
    const byName = new Map<string, ObjectType>();
    const nodes = wiring.nodes().filter(({ definition }) => !definition.abstract && !definition.infrastructure);
    for (const type of new Set(nodes.map((node) => exposedType(wiring.shapeOf(node))))) {
      for (const ancestor of type.kind === "object" ? ancestorsOf(wiring.classes, type) : []) {
        for (const name of namesOfType(wiring.classes, ancestor)) byName.set(name, ancestor);
      }
    }
    return (this.#byName = byName);
  }
}
