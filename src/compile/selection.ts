// Chooses the declarations that a compiled context keeps, and the classes that it imports.
import path from "node:path";
import { referenceTo } from "../decorators/processing/bean-class";
import { ownAnnotation } from "../decorators/reading/flatten";
import { isProblem } from "../errors/problem";
import type { ClassSource, ResolvedClass } from "../types/class-source";
import { isOwnFile } from "../types/finding/own-package";
import { isInPackage } from "../types/finding/paths";
import type { Member, ObjectType, Signature, Type, TypeDeclaration } from "../types/model";
import { ancestorsOf } from "../types/relations";
import { childPlans, valuesOf, type BeanNode } from "../wiring/plan";
import { annotationsIn, argumentsOf } from "./annotations";
import type { NamedType } from "./named-types";
import type { Project } from "./recording";
import type { Survey } from "./survey";

/** The container checks a value against the parameters of these methods only when it has the value. */
const CHECKED_METHODS = ["onApplicationEvent", "convert"];

export function isUsersType(id: string): boolean {
  const file = id.slice(0, id.lastIndexOf("#"));
  return path.isAbsolute(file) && !isInPackage(file) && !isOwnFile(file);
}

function objectsIn(type: unknown): ObjectType[] {
  if (typeof type !== "object" || type === null) return [];
  const inner = Object.values(type).flatMap(objectsIn);
  return (type as Type).kind === "object" ? [type as ObjectType, ...inner] : inner;
}

function parameterTypes(signatures: readonly Signature[] = []): Type[] {
  return signatures.flatMap(({ parameters }) => parameters.map(({ type }) => type));
}

function returnTypes(signatures: readonly Signature[] = []): Type[] {
  return signatures.flatMap(({ returns, makes }) => (makes ? [returns, makes] : [returns]));
}

function typesOf({ type, writeType = type, signatures }: Member): Type[] {
  return [type, writeType, ...parameterTypes(signatures), ...returnTypes(signatures)];
}

/** The targets whose values are converted or checked only once they exist. */
function checkedTargets({ plan }: BeanNode): Type[] {
  const plans = plan ? valuesOf(plan).map(({ value }) => value) : [];
  for (const one of plans) for (const child of childPlans(one)) plans.push(child);
  return plans.flatMap((one) => {
    if (one.kind === "deferred") return [one.type];
    return "target" in one && !("verified" in one && one.verified) ? [one.target.type] : [];
  });
}

/** A bean's type; one that a value is checked against; one that properties are bound to; or one in a signature. */
type Role = "bean" | "checked" | "bound" | "mentioned";

export class Selection {
  /** Each id with whether its members are kept. */
  readonly declarations = new Map<string, boolean>();
  /** Bean files name these, so the context cannot do without them. */
  readonly named = new Set<ResolvedClass>();
  /** These are imported so that the context knows them when it meets them. */
  readonly recognized = new Set<ResolvedClass>();
  readonly #project: Project;
  readonly #recorded: ClassSource;
  readonly #planned = new Set<string>();
  /** A map visits what is added to it meanwhile, so no chain of types overflows the stack. */
  readonly #wanted = new Map<string, readonly [Role, ObjectType]>();

  constructor({ recording, analyses }: Survey, namedTypes: readonly NamedType[]) {
    this.#project = recording.project;
    this.#recorded = recording.classes;
    for (const id of recording.declarationsAsked) this.#keep(id, recording.membersAsked.has(id));
    for (const names of recording.names.values()) for (const resolved of names.values()) this.named.add(resolved);
    for (const resolved of recording.classesOfTypes) this.recognized.add(resolved);
    for (const { type, valueType } of [...this.named, ...this.recognized]) this.#want("bean", [type ?? valueType]);
    for (const node of analyses.flatMap(({ nodes }) => nodes)) {
      this.#want("bean", [node.shape?.instance, node.shape?.product]);
      if (node.shape?.instance.kind === "object") this.#planned.add(node.shape.instance.id);
      this.#want("checked", checkedTargets(node));
    }
    for (const { resolved, unused } of namedTypes) if (!unused) this.#want("checked", [resolved.type]);
    for (const [role, type] of this.#wanted.values()) this.#visit(role, type);
  }

  #want(role: Role, types: readonly (Type | undefined)[]): void {
    for (const type of objectsIn(types)) {
      const key = `${role} ${type.id}`;
      if (!this.#wanted.has(key)) this.#wanted.set(key, [role, type]);
    }
  }

  #keep(id: string, withMembers: boolean): void {
    if (this.#project.declaration(id)) this.declarations.set(id, withMembers || this.declarations.get(id) === true);
  }

  #keepWithAncestors(type: ObjectType): readonly ObjectType[] {
    const ancestors = ancestorsOf(this.#project, type);
    for (const { id } of ancestors) this.#keep(id, id === type.id || isUsersType(id));
    return ancestors;
  }

  #visit(role: Role, type: ObjectType): void {
    const declaration = this.#project.declaration(type.id);
    // A library that only a signature mentions may be no more than a development dependency.
    if (!declaration || (role === "mentioned" && !isUsersType(type.id))) return;
    const ancestors = this.#keepWithAncestors(type);
    for (const { id } of role === "bean" ? ancestors : [type]) {
      const resolved = this.#project.declaration(id)?.form === "class" ? this.#project.classOfType(id) : undefined;
      if (resolved) this.recognized.add(resolved);
    }
    if (role === "bean") this.#visitBean(declaration);
    else if (role === "bound" && isUsersType(type.id)) this.#visitBound(type, declaration);
    else if (declaration.form !== "class") {
      // Options are converted field by field, to any depth.
      const fields = declaration.members?.filter(({ kind }) => kind !== "method").map((member) => member.type) ?? [];
      this.#want(role, [...fields, declaration.indexType, declaration.collection]);
    }
  }

  /** A nested class becomes an inner bean only once some property has its prefix. */
  #visitBound(type: ObjectType, { form, members = [], constructors }: TypeDeclaration): void {
    const reference = form === "class" ? referenceTo(this.#recorded, type) : undefined;
    const resolved = reference && this.#recorded.resolve(reference);
    if (resolved && !isProblem(resolved)) this.named.add(resolved);
    const settable = members.filter(({ kind, name }) => kind !== "method" || name.startsWith("set"));
    this.#want("bound", [...settable.flatMap(typesOf), ...parameterTypes(constructors)]);
  }

  #visitBean(declaration: TypeDeclaration): void {
    const { id, name, constructors, members = [], annotations } = declaration;
    // No plan says what a dormant class's constructor will be given.
    this.#want(this.#planned.has(id) ? "mentioned" : "checked", parameterTypes(constructors));
    if (ownAnnotation(annotations, "ConfigurationProperties")) this.#want("bound", [{ kind: "object", id, name }]);
    for (const member of members) {
      const returned = returnTypes(member.signatures);
      if (!member.hidden) this.#want("mentioned", typesOf(member));
      if (member.annotations?.length || CHECKED_METHODS.includes(member.name)) this.#want("checked", typesOf(member));
      if (ownAnnotation(member.annotations, "Bean")) this.#want("bean", returned);
      if (ownAnnotation(member.annotations, "ConfigurationProperties")) this.#want("bound", returned);
    }
    const given = argumentsOf(annotationsIn(declaration)).map((one) => (one.kind === "class" ? one.type : undefined));
    this.#want("bean", given);
  }
}
