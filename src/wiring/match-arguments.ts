// Which written argument goes to which parameter.
import type { ConstructorArgument } from "../definitions/values";
import { isProblem } from "../errors/problem";
import { didYouMean } from "../errors/suggest";
import type { Parameter, Signature, Type } from "../types/model";
import { alternativesOf, findMember, isOpen, isSameClass, matchDeclared, withoutNull } from "../types/relations";
import { isAssignable } from "../types/structural";
import { asOptionsType, refusesNull } from "./mismatch";
import type { Planning } from "./plan";
import { isSimple } from "./plan-autowired";
import { predictValue } from "./predict-value";

/** A parameter and its argument; a rest parameter appears once for each. */
export interface Pairing {
  readonly parameter: Parameter;
  readonly argument: ConstructorArgument | undefined;
}

export interface Unmatched {
  readonly reason: string;
  readonly argument?: ConstructorArgument;
}

function expandRest({ parameters }: Signature, args: readonly ConstructorArgument[]): readonly Parameter[] {
  const rest = parameters.at(-1);
  if (!rest?.rest) return parameters;
  const fixed = parameters.slice(0, -1);
  return [...fixed, ...Array.from({ length: Math.max(0, args.length - fixed.length) }, () => rest)];
}

function hasTypeName({ wiring, node }: Planning, { type }: Parameter, typeName: string): boolean {
  if (isOpen(type)) return true;
  const alternatives = alternativesOf(withoutNull(type));
  // Spring also takes a class's simple name.
  if (alternatives.some((one) => (one.kind === "object" || one.kind === "enum") && one.name === typeName)) return true;
  const named = wiring.namedType(typeName, node.definition.origin);
  if (isProblem(named)) return named.code === "unchecked";
  return alternatives.some((one) => {
    if (one.kind === "object") return named.type.kind === "object" && named.type.id === one.id;
    return !isOpen(named.type) && isAssignable(wiring.classes, one, named.type);
  });
}

/** Whether a value needs no conversion for a parameter, which is what lets Spring take arguments in any order. */
function fitsAsItIs({ wiring }: Planning, given: Type, parameter: Parameter): boolean {
  const type = withoutNull(parameter.type);
  if (isOpen(type) || isSameClass(given, type)) return true;
  if (given.kind === "null") return !refusesNull({ ...parameter, owner: "" });
  return alternativesOf(type).some((one) => {
    if (given.kind === "map" || given.kind === "record") {
      return (
        one.kind === "map" ||
        one.kind === "record" ||
        asOptionsType(wiring.classes, one)?.members.every((m) => m.kind !== "method")
      );
    }
    return one.kind === "object" ? matchDeclared(wiring.classes, given, one) : one.kind === given.kind;
  });
}

class Matcher {
  readonly unused: Set<ConstructorArgument>;
  readonly #types = new Map<ConstructorArgument, Type>();

  constructor(
    private readonly planning: Planning,
    private readonly parameters: readonly Parameter[],
    private readonly inOrder: boolean,
  ) {
    this.unused = new Set(planning.node.definition.constructorArguments);
  }

  take(parameter: Parameter, index: number, mayConvert: boolean): ConstructorArgument | undefined {
    const argument = this.#addressed(parameter, index) ?? this.#plain(parameter, mayConvert);
    if (argument) this.unused.delete(argument);
    return argument;
  }

  #addressed(parameter: Parameter, index: number): ConstructorArgument | undefined {
    let generic: ConstructorArgument | undefined;
    for (const argument of this.unused) {
      const { name, typeName } = argument;
      if ((argument.index ?? index) !== index || isPlain(argument)) continue;
      if (name !== undefined && name !== parameter.name) continue;
      if (typeName !== undefined && !hasTypeName(this.planning, parameter, typeName)) continue;
      if (argument.index !== undefined || name !== undefined) return argument;
      generic ??= argument;
    }
    if (!generic) return undefined;
    // A plain argument that was written earlier and fits as it is comes first.
    for (const argument of this.unused) {
      if (argument === generic) break;
      if (isPlain(argument) && fitsAsItIs(this.planning, this.#typeOf(argument), parameter)) return undefined;
    }
    return generic;
  }

  #plain(parameter: Parameter, mayConvert: boolean): ConstructorArgument | undefined {
    const plain = [...this.unused].filter(isPlain);
    if (mayConvert && (this.inOrder || plain.length <= 1)) return plain[0];
    const fitting = plain.find((argument) => this.#suits(this.#typeOf(argument), parameter));
    if (fitting ?? !mayConvert) return fitting;
    const isObject = (argument: ConstructorArgument): boolean => this.#typeOf(argument).kind === "object";
    return (plain[0] && isObject(plain[0]) && plain.find((argument) => isOpen(this.#typeOf(argument)))) || plain[0];
  }

  /** A merely structural fit counts unless the bean was declared to be what another parameter wants. */
  #suits(given: Type, parameter: Parameter): boolean {
    if (fitsAsItIs(this.planning, given, parameter)) return true;
    if (given.kind !== "object" || !isAssignable(this.planning.wiring.classes, given, parameter.type)) return false;
    return !this.parameters.some((other) => !isOpen(other.type) && fitsAsItIs(this.planning, given, other));
  }

  #typeOf(argument: ConstructorArgument): Type {
    let type = this.#types.get(argument);
    if (!type)
      this.#types.set(argument, (type = predictValue(this.planning.wiring, this.planning.node, argument.value)));
    return type;
  }
}

export function isPlain({ index, name, typeName }: ConstructorArgument): boolean {
  return index === undefined && name === undefined && typeName === undefined;
}

function whyUnused(
  { wiring }: Planning,
  argument: ConstructorArgument,
  parameters: readonly Parameter[],
  count: number,
): string {
  const { index, name, typeName } = argument;
  const names = parameters.map((parameter) => parameter.name);
  if (name !== undefined && !names.includes(name)) {
    const holder = parameters.find(({ type }) =>
      alternativesOf(type).some((one) => asOptionsType(wiring.classes, one) && findMember(wiring.classes, one, name)),
    );
    const hint = holder ? ` That is a key of "${holder.name}", so give it in a <map>.` : didYouMean(name, names);
    return `It has no parameter "${name}".${hint}`;
  }
  if (index !== undefined && index >= parameters.length)
    return `It has no parameter at index ${index}; indexes start at 0.`;
  if (count > parameters.length) return `It takes at most ${parameters.length}, but ${count} are given.`;
  if (typeName !== undefined) return `No parameter is left for the argument of type "${typeName}".`;
  if (index !== undefined && name !== undefined)
    return `The parameter at index ${index} is "${names[index]}", not "${name}".`;
  return name === undefined ? "No parameter is left for this argument." : `The parameter "${name}" is given twice.`;
}

/** The usual case, in which the rule below comes to the written order: one plain argument a parameter, each fitting it. */
export function matchByPosition(planning: Planning, { parameters }: Signature): Pairing[] | undefined {
  const { wiring, node } = planning;
  const args = node.definition.constructorArguments;
  if (args.length !== parameters.length) return undefined;
  const pairings: Pairing[] = [];
  for (let index = 0; index < args.length; index++) {
    const parameter = parameters[index]!;
    const argument = args[index]!;
    const isLast = index === args.length - 1;
    if (!isPlain(argument) || !(isLast || fitsAsItIs(planning, predictValue(wiring, node, argument.value), parameter)))
      return undefined;
    pairings.push({ parameter, argument });
  }
  return pairings;
}

/** Spring's rule: by index, name or type where given; else the first that fits as it is; else the first that is left. */
export function matchArguments(
  planning: Planning,
  signature: Signature,
  autowiring: boolean,
  inOrder: boolean,
): Pairing[] | Unmatched {
  const args = planning.node.definition.constructorArguments;
  const parameters = expandRest(signature, args);
  const matcher = new Matcher(planning, parameters, inOrder);
  const pairings = parameters.map((parameter, index) => {
    const mayConvert = !autowiring || args.length === parameters.length || isSimple(parameter.type);
    return { parameter, argument: matcher.take(parameter, index, mayConvert) };
  });
  const [extra] = matcher.unused;
  if (extra) return { reason: whyUnused(planning, extra, parameters, args.length), argument: extra };
  const missing = pairings.filter(({ parameter, argument }) => !argument && !mayBeLeftOut(parameter));
  if (autowiring || missing.length === 0) return pairings;
  const names = missing.map(({ parameter }) => `"${parameter.name}"`).join(", ");
  const mayAutowire = missing.every(({ parameter }) => !isSimple(parameter.type));
  return {
    reason: `Nothing is given for ${names}: add a <constructor-arg>${mayAutowire ? `, or autowire="constructor"` : ""}.`,
  };
}

function mayBeLeftOut({ optional, rest }: Parameter): boolean {
  return optional === true || rest === true;
}
