// The settings of a transactional method, from Spring's text form or from the decorator.
import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { ResolvedClass } from "../../types/class-source";
import type { Annotation } from "../../types/model";
import type { Wiring } from "../../wiring/wiring";
import { Options, refuseDecorator } from "../annotations";
import { markedClass } from "../marked-decorators";
import { refuse } from "../refusal";
import type { Text } from "../settings";
import {
  ISOLATIONS,
  PROPAGATIONS,
  type ErrorPattern,
  type Isolation,
  type Propagation,
  type TransactionDefinition,
} from "./definition";

/** A class where the model has one, since a class's name does not survive minification. */
export type RollbackRule = ErrorPattern | { readonly name: string; readonly resolved: ResolvedClass | undefined };

export interface TransactionAttribute extends Pick<
  TransactionDefinition,
  "propagation" | "isolation" | "readOnly" | "timeout"
> {
  readonly rollbackFor: readonly RollbackRule[];
  readonly noRollbackFor: readonly RollbackRule[];
  /** The name of a bean. */
  readonly transactionManager?: string;
}

const ISOLATION_NAMES = Object.keys(ISOLATIONS) as Isolation[];
const LONGEST_TIMEOUT = Math.floor((2 ** 31 - 1) / 1000);

function choice<Name extends string>(
  given: string | undefined,
  names: readonly Name[],
  what: string,
): Name | undefined {
  if (given === undefined || names.includes(given as Name)) return given as Name | undefined;
  refuse(
    "invalid-value",
    `There is no ${what} "${given}".${didYouMean(given, names) || ` There are ${names.join(", ")}.`}`,
  );
}

function seconds(given: string | number | undefined): number | undefined {
  const timeout = given === "" ? NaN : Number(given ?? -1);
  if (timeout === -1) return undefined;
  if (timeout >= 0 && timeout <= LONGEST_TIMEOUT) return timeout;
  refuse("invalid-value", `A timeout must be from 0 to ${LONGEST_TIMEOUT} seconds, or -1, not "${given}".`);
}

function ruleNamed(wiring: Wiring, name: string, origin: string | undefined): RollbackRule {
  if (name === "") refuse("invalid-value", "A rollback rule needs the name of an error class.");
  const resolved = /[.#]/.test(name) && !name.startsWith("java.") ? wiring.resolveClass(name, origin) : undefined;
  return resolved && !isProblem(resolved) && resolved.constructors.length > 0
    ? { name: resolved.name, resolved }
    : name;
}

/** "PROPAGATION_REQUIRED,ISOLATION_SERIALIZABLE,readOnly,timeout_5,-RollsBack,+DoesNot" */
export function parseAttribute(wiring: Wiring, { text, position }: Text): TransactionAttribute {
  const words = text.split(",").flatMap((word) => word.trim() || []);
  const stray = words.find((word) => !/^(PROPAGATION_|ISOLATION_|timeout_|readOnly$|[+-])/.test(word));
  if (stray !== undefined) {
    refuse(
      "invalid-value",
      `"${stray}" is no setting of a transaction. There are PROPAGATION_…, ISOLATION_…, readOnly, timeout_…, -Error and +Error.`,
    );
  }
  const after = (prefix: string): string[] =>
    words.flatMap((word) => (word.startsWith(prefix) ? word.slice(prefix.length).trim() : []));
  const rules = (sign: string): RollbackRule[] => after(sign).map((name) => ruleNamed(wiring, name, position?.file));
  return {
    propagation: choice<Propagation>(after("PROPAGATION_").at(-1), PROPAGATIONS, "propagation"),
    isolation: choice(after("ISOLATION_").at(-1), ISOLATION_NAMES, "isolation"),
    readOnly: words.includes("readOnly"),
    timeout: seconds(after("timeout_").at(-1)),
    rollbackFor: rules("-"),
    noRollbackFor: rules("+"),
  };
}

export function decoratedAttribute(wiring: Wiring, annotation: Annotation): TransactionAttribute {
  const names = [
    "transactionManager",
    "propagation",
    "isolation",
    "readOnly",
    "timeout",
    "rollbackFor",
    "noRollbackFor",
  ];
  const options = new Options(annotation, names);
  const rules = (name: string): RollbackRule[] =>
    options
      .list(name)
      .map((rule) =>
        typeof rule === "string"
          ? ruleNamed(wiring, rule.trim(), annotation.position.file)
          : (markedClass(rule) ?? { name: rule.name, resolved: wiring.classes.classOfType(rule.id) }),
      );
  const transactionManager = options.get("transactionManager", "string");
  if (transactionManager === "")
    refuseDecorator(annotation, "needs the name of a transaction manager, not an empty text.");
  return {
    transactionManager,
    propagation: choice<Propagation>(options.get("propagation", "string"), PROPAGATIONS, "propagation"),
    isolation: choice(options.get("isolation", "string"), ISOLATION_NAMES, "isolation"),
    readOnly: options.get("readOnly", "boolean"),
    timeout: seconds(options.get("timeout", "number")),
    rollbackFor: rules("rollbackFor"),
    noRollbackFor: rules("noRollbackFor"),
  };
}

export function describeAttribute({
  propagation = "REQUIRED",
  isolation = "DEFAULT",
  readOnly,
  timeout,
}: TransactionAttribute): string {
  const settings = [
    propagation,
    isolation !== "DEFAULT" && isolation,
    readOnly && "read-only",
    timeout !== undefined && `timeout ${timeout} s`,
  ];
  return `transaction ${settings.filter(Boolean).join(", ")}`;
}
