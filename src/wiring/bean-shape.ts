// What a definition will make, worked out from types before anything runs.
import type { Value } from "../definitions/values";
import { isProblem, type Problem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { ResolvedClass } from "../types/class-source";
import { describeType } from "../types/describe";
import { ANY, UNTYPED, type Member, type Signature, type Type } from "../types/model";
import {
  awaited,
  declarationOf,
  findMember,
  hasKnownMembers,
  hasMethod,
  isCallable,
  isOpen,
  matchDeclared,
  membersOf,
  typeKey,
  withoutNull,
} from "../types/relations";
import { jdkOwnerOf, proxiedValue } from "./helper-classes";
import { startPlanning, type BeanNode, type BeanShape } from "./plan";
import { planArguments } from "./plan-arguments";
import { isClosed } from "./properties-of";
import { predictValue } from "./predict-value";
import type { Wiring } from "./wiring";

export const UNKNOWN_SHAPE: BeanShape = {
  resolved: undefined,
  instance: UNTYPED,
  product: undefined,
  problem: undefined,
};

/** Stands for a function of which nothing is known. */
export const ANY_SIGNATURE: Signature = { parameters: [{ name: "args", type: UNTYPED, rest: true }], returns: UNTYPED };

/** The JDK's methods convert their own arguments, so text that stays text deserves no warning. */
const JDK_SIGNATURE: Signature = { parameters: [{ name: "args", type: ANY, rest: true }], returns: UNTYPED };
const JDK_KINDS = new Set(["string", "array", "set", "map", "record"]);

export function exposedType({ instance, product }: BeanShape): Type {
  return product ?? instance;
}

export interface Callable {
  /** For messages: "Makers.teacher". */
  readonly label: string;
  readonly signatures: readonly Signature[];
}

/** The object whose factory method makes the bean, if it is not a class or module. */
export function factoryOwner({ definition }: BeanNode): Value | undefined {
  const { factoryBeanName: name, factoryTarget, position } = definition;
  return name === undefined ? factoryTarget : { kind: "ref", name, position };
}

function callableNames(members: readonly Member[] | undefined): string[] {
  return members?.filter(isCallable).map(({ name }) => name) ?? [];
}

export function noSuchMethod(wiring: Wiring, type: Type, method: string, role: string): string {
  const suggestion = didYouMean(method, callableNames(membersOf(wiring.classes, type)));
  return `${describeType(type)} has no method "${method}" to use as its ${role}.${suggestion}`;
}

/** Java's enums have a valueOf, which comes to converting its argument. */
export function isEnumLookUp(resolved: ResolvedClass | undefined, method: string): boolean {
  return (
    method === "valueOf" && resolved?.type?.kind === "enum" && !resolved.statics.some(({ name }) => name === method)
  );
}

export function findFactoryMethod(
  wiring: Wiring,
  node: BeanNode,
  resolved: ResolvedClass | undefined,
): Callable | Problem {
  const { classes } = wiring;
  const { factoryMethodName: method = "", position } = node.definition;
  const owner = resolved
    ? (resolved.valueType ?? UNTYPED)
    : withoutNull(predictValue(wiring, node, factoryOwner(node)!));
  const label = `${resolved?.name ?? describeType(owner)}.${method}`;
  if (resolved?.type && isEnumLookUp(resolved, method)) {
    return { label, signatures: [{ parameters: [{ name: "name", type: resolved.type }], returns: resolved.type }] };
  }
  const member = resolved?.statics.find(({ name }) => name === method) ?? findMember(classes, owner, method);
  if (member?.signatures?.length) return { label, signatures: member.signatures };
  const certain = resolved
    ? owner.kind === "class" || resolved.statics.length > 0 || hasKnownMembers(classes, owner)
    : isClosed(classes, owner);
  const mayBeCallable = member ? isCallable(member) || isOpen(member.type) : !certain;
  const isJdks = !resolved && (JDK_KINDS.has(owner.kind) || factoryOwner(node)?.kind === "object");
  if (mayBeCallable && isJdks) return { label, signatures: [JDK_SIGNATURE] };
  if (mayBeCallable || wiring.host.unresolved.has(method)) return { label, signatures: [ANY_SIGNATURE] };
  if (!resolved)
    return { code: "unknown-method", message: noSuchMethod(wiring, owner, method, "factory-method"), position };
  const hint =
    resolved.type && hasMethod(classes, resolved.type, method)
      ? " It has an instance method of that name: define a bean of the class, and name it in factory-bean."
      : didYouMean(method, callableNames(resolved.statics));
  const kind = owner.kind === "class" ? "static method" : "function";
  return {
    code: "unknown-method",
    message: `${resolved.name} has no ${kind} "${method}" to use as a factory-method.${hint}`,
    position,
  };
}

function returnedType(wiring: Wiring, node: BeanNode, callable: Callable): Type {
  const { signatures } = callable;
  const differ = signatures.some(({ returns }) => typeKey(returns) !== typeKey(signatures[0]!.returns));
  const chosen = differ ? planArguments(startPlanning({ wiring, node }), callable, true).signature : signatures[0];
  if (!chosen) return UNTYPED;
  const declared = withoutNull(awaited(chosen.returns));
  // A Bean method that is declared to return an interface still gets the decorators of the class that it makes.
  const { makes } = chosen;
  return makes && declared.kind === "object" && matchDeclared(wiring.classes, makes, declared) ? makes : declared;
}

function productType(wiring: Wiring, node: BeanNode, instance: Type): Type | undefined {
  const { classes } = wiring;
  // A scan spares each of a thousand classes an index of its members.
  if (!declarationOf(classes, instance)?.members?.some(({ name }) => name === "getObjectType")) return undefined;
  if (!hasMethod(classes, instance, "getObject") || !hasMethod(classes, instance, "getObjectType")) return undefined;
  const returned = (method: string): Type =>
    withoutNull(awaited(findMember(classes, instance, method)?.signatures?.[0]?.returns ?? UNTYPED));
  const [product, objectType] = [returned("getObject"), returned("getObjectType")];
  const learned = node.outer ? undefined : wiring.learnedProducts.get(node.name);
  if (objectType.kind === "class" && objectType.instance.kind === "object" && !objectType.instance.args) {
    return objectType.instance;
  }
  return isOpen(product) ? (learned ?? UNTYPED) : product;
}

/** A class is constructed; any other export is the bean as it is. */
export function isConstructed(resolved: ResolvedClass, { definition }: BeanNode): boolean {
  if (resolved.constructors.length > 0) return true;
  const { valueType } = resolved;
  return valueType === undefined || (definition.constructorArguments.length > 0 && valueType.kind !== "object");
}

function predictInstance(wiring: Wiring, node: BeanNode, resolved: ResolvedClass | undefined): Type | Problem {
  const { definition } = node;
  if (definition.factoryBeanName === node.name && !node.outer) {
    const message = `The bean "${node.name}" cannot be its own factory-bean.`;
    return { code: "invalid-definition", message, position: definition.position };
  }
  if (definition.factoryMethodName !== undefined && (resolved ?? factoryOwner(node))) {
    const callable = findFactoryMethod(wiring, node, resolved);
    return isProblem(callable) ? callable : returnedType(wiring, node, callable);
  }
  if (resolved) {
    const { exportName, statics, valueType } = resolved;
    const onlyClasses = statics.length > 0 && statics.every(({ type }) => type.kind === "class");
    if (exportName === undefined && valueType?.kind === "object" && onlyClasses) {
      const names = statics.slice(0, 3).map(({ name }) => `"${definition.className}#${name}"`);
      const message = `"${definition.className}" has no default export. Did you mean ${names.join(" or ")}?`;
      return { code: "unknown-export", message, position: definition.position };
    }
    if (!isConstructed(resolved, node)) return awaited(resolved.valueType!);
    return resolved.type ?? resolved.constructors[0]?.returns ?? UNTYPED;
  }
  if (definition.value) {
    const named = definition.valueTypeName && wiring.namedType(definition.valueTypeName, definition.origin);
    return named && !isProblem(named) ? named.type : predictValue(wiring, node, definition.value);
  }
  const message = factoryOwner(node)
    ? `The bean "${node.name}" has a factory-bean but no factory-method.`
    : `The bean "${node.name}" has no class. Give it one, or a parent or factory-bean, or mark it abstract.`;
  return { code: "not-instantiable", message, position: definition.position };
}

export function predictShape(wiring: Wiring, node: BeanNode): BeanShape {
  if (node.problem) return { ...UNKNOWN_SHAPE, problem: node.problem };
  const { className, origin, position, product } = node.definition;
  const resolved = className === undefined || factoryOwner(node) ? undefined : wiring.resolveClass(className, origin);
  if (resolved && isProblem(resolved)) {
    const jdk = resolved.code === "unchecked" ? undefined : jdkOwnerOf(node.definition);
    return { ...UNKNOWN_SHAPE, problem: { ...(jdk && isProblem(jdk) ? jdk : resolved), position } };
  }
  const instance = predictInstance(wiring, node, resolved);
  if (isProblem(instance)) return { ...UNKNOWN_SHAPE, resolved, problem: instance };
  if (product) return { resolved, instance: UNTYPED, product: instance, problem: undefined };
  const proxied = proxiedValue(node.definition);
  if (proxied) return { resolved, instance, product: predictValue(wiring, node, proxied), problem: undefined };
  return { resolved, instance, product: productType(wiring, node, instance), problem: undefined };
}
