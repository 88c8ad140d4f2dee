// A class that may become a bean, with its decorators.
import type { SourcePosition } from "../../errors/position";
import { isProblem, type Problem } from "../../errors/problem";
import type { Engine } from "../../factory/engine";
import type { ClassReference, ClassSource, ResolvedClass } from "../../types/class-source";
import { discover } from "../../types/discovery";
import type { ObjectType, TypeDeclaration } from "../../types/model";
import type { BeanNode } from "../../wiring/plan";
import type { Decorations } from "../reading/decorations";
import { readerOf, type DecoratedMember } from "../reading/decorator-reader";
import { BEAN_METHOD } from "./definitions";

export interface BeanClass {
  readonly reference: ClassReference;
  readonly resolved: ResolvedClass;
  readonly type: ObjectType;
  readonly declaration: TypeDeclaration;
  readonly decorations: Decorations;
  readonly position: SourcePosition | undefined;
}

export interface BeanMethod extends DecoratedMember {
  readonly isStatic: boolean;
}

export function beanClassOf(engine: Engine, reference: ClassReference): BeanClass | Problem {
  const resolved = engine.classes.resolve(reference);
  if (isProblem(resolved)) return resolved;
  const { type } = resolved;
  const declaration = type?.kind === "object" ? engine.classes.declaration(type.id) : undefined;
  if (type?.kind !== "object" || !declaration || resolved.constructors.length === 0) {
    return { code: "not-instantiable", message: `${resolved.name} is not a class.` };
  }
  const decorations = readerOf(engine).ofClass(type);
  const position = declaration.position ?? declaration.annotations?.[0]?.position;
  return { reference, resolved, type, declaration, decorations, position };
}

/** Of a class that a decorator was given. Unset where no module exports it. */
export function referenceTo(classes: ClassSource, { id }: ObjectType): ClassReference | undefined {
  const name = discover(classes, `export of ${id}`, () => {
    const file = id.slice(0, id.lastIndexOf("#"));
    const site = classes.classOfType(id);
    const bySite = site?.module === undefined ? [] : [`${site.module}#${site.exportName ?? "default"}`];
    const exportsIt = (candidate: string): boolean => {
      const resolved = classes.resolve({ name: candidate });
      return !isProblem(resolved) && resolved.type?.kind === "object" && resolved.type.id === id;
    };
    return [id, `${file}#default`, ...bySite].find(exportsIt) ?? null;
  });
  return name === null ? undefined : { name };
}

export function beanMethodsOf(engine: Engine, { type, resolved }: Pick<BeanClass, "type" | "resolved">): BeanMethod[] {
  const reader = readerOf(engine);
  const methods = reader
    .members(type)
    .filter(({ decorations }) => decorations.first("Bean"))
    .sort((a, b) => a.height - b.height);
  return [
    ...methods.map((method) => ({ ...method, isStatic: false })),
    ...reader.statics(resolved).map((method) => ({ ...method, isStatic: true })),
  ];
}

/** The Bean method that defines a bean, and that method's class. */
export function definingMethod(
  engine: Engine,
  node: BeanNode,
): { readonly method: BeanMethod; readonly owner: ResolvedClass } | undefined {
  const { wiring } = engine;
  const { element, factoryBeanName, factoryMethodName } = node.definition;
  if (element !== BEAN_METHOD) return undefined;
  const ownerNode = factoryBeanName === undefined ? node : wiring.find(factoryBeanName)?.node;
  const owner = ownerNode && wiring.shapeOf(ownerNode).resolved;
  if (owner?.type?.kind !== "object") return undefined;
  const methods = beanMethodsOf(engine, { type: owner.type, resolved: owner });
  const method = methods.find(({ member }) => member.name === factoryMethodName);
  return method && { method, owner };
}
