import type { ConstructorArgument, Value } from "../definitions/values";
import type { Problem } from "../errors/problem";
import { describeSignature } from "../types/describe";
import { ANY, type Signature } from "../types/model";
import { isOpen } from "../types/relations";
import type { Callable } from "./bean-shape";
import { isPlain, matchArguments, matchByPosition, type Pairing, type Unmatched } from "./match-arguments";
import { bestOf, constantPlan, type ArgumentPlan, type Planning, type Target } from "./plan";
import { isSimple, planAutowired } from "./plan-autowired";
import { planValue } from "./plan-value";
import { predictValue } from "./predict-value";

export interface ArgumentsPlan {
  readonly signature: Signature | undefined;
  readonly args: readonly ArgumentPlan[];
  readonly problem: Problem | undefined;
}

/** Where a parameter's type is not known, the argument's `type=` decides. */
function typedValue({ value, typeName }: ConstructorArgument, target: Target): Value {
  return value.kind === "text" && typeName !== undefined && isOpen(target.type) ? { typeName, ...value } : value;
}

function planPairings(
  planning: Planning,
  owner: string,
  pairings: readonly Pairing[],
  autowire: boolean,
): ArgumentPlan[] {
  const { constructorArguments: written, position } = planning.node.definition;
  const args = pairings.map(({ parameter, argument }, index): ArgumentPlan => {
    const { name, type, optional } = parameter;
    const target = { type, optional, owner, name };
    if (argument) {
      // Spring resolves the indexed arguments first.
      const rank = written.indexOf(argument) - (argument.index === undefined ? 0 : written.length);
      return { name, rank, value: planValue(planning, typedValue(argument, target), target) };
    }
    const wanted = autowire && !(optional && (isSimple(type) || type.kind === "any"));
    const value = wanted ? planAutowired(planning, target, { position }) : undefined;
    // Spring prefers the constructor with the most dependencies that it can satisfy.
    if (value) planning.cost -= 1000;
    return { name, rank: written.length + index, value: value ?? LEFT_OUT };
  });
  while (args.length > 0 && args[args.length - 1]!.value === LEFT_OUT) args.pop();
  return args;
}

const LEFT_OUT = constantPlan(undefined);

/** Arguments that cannot be matched are still resolved, as in Spring, so that their own mistakes show. */
export function planUnmatchedArguments(planning: Planning, owner: string): ArgumentPlan[] {
  return planning.node.definition.constructorArguments.map(({ name, index, value }, rank) => {
    const target = { type: ANY, owner, name: name ?? `argument ${index ?? rank}` };
    return { name: target.name, rank, value: planValue(planning, value, target) };
  });
}

function mismatchProblem(planning: Planning, { label, signatures }: Callable, failures: readonly Unmatched[]): Problem {
  const [first] = failures;
  const described = signatures.map((signature) => describeSignature(label, signature));
  const single = signatures.length === 1;
  const message = single
    ? `The arguments do not fit ${described[0]}. ${first!.reason}`
    : [
        `The arguments fit no overload of ${label}.`,
        ...described.map((text, index) => `${text}: ${failures[index]!.reason}`),
      ].join("\n");
  const position = (single ? first!.argument?.position : undefined) ?? planning.node.definition.position;
  return { code: "argument-mismatch", message, position };
}

/** Chooses an overload and plans its arguments. `predicting`: only the choice matters, so nothing is autowired. */
export function planArguments(planning: Planning, callable: Callable, predicting = false): ArgumentsPlan {
  const { wiring, node } = planning;
  const { constructorArguments: written, autowire } = node.definition;
  const { label, signatures } = callable;
  const autowiring =
    autowire === "constructor" ||
    (autowire === "autodetect" && !signatures.some(({ parameters }) => parameters.every((p) => p.optional)));
  const positional = signatures.length === 1 ? matchByPosition(planning, signatures[0]!) : undefined;
  if (positional)
    return { signature: signatures[0], args: planPairings(planning, label, positional, false), problem: undefined };
  // Spring sorts plain arguments by their values' types. Where one is not known yet, the written order is tried first.
  const unsure =
    written.length > 1 && written.some((one) => isPlain(one) && isOpen(predictValue(wiring, node, one.value)));
  const matches: { signature: Signature; pairings: Pairing[]; reordered: boolean }[] = [];
  const failures: Unmatched[] = [];
  for (const signature of signatures) {
    const inOrder = unsure && matchArguments(planning, signature, autowiring, true);
    if (Array.isArray(inOrder)) matches.push({ signature, pairings: inOrder, reordered: false });
    const pairings = matchArguments(planning, signature, autowiring, false);
    if (Array.isArray(pairings)) matches.push({ signature, pairings, reordered: unsure });
    else failures.push(pairings);
  }
  if (matches.length === 0) {
    const args = planUnmatchedArguments(planning, label);
    const problem = mismatchProblem(planning, callable, failures);
    planning.problems.push(problem);
    return { signature: undefined, args, problem };
  }
  return bestOf(planning, matches, (trial, { signature, pairings, reordered }) => {
    if (reordered) trial.cost += 100;
    return { signature, args: planPairings(trial, label, pairings, autowiring && !predicting), problem: undefined };
  });
}
