// Checks a bound bean against its schema, before its init callbacks run.
import { exceptionFor } from "../../errors/exceptions";
import { maskValue } from "../../errors/secrets";
import type { Engine } from "../../factory/engine";
import { isThenable } from "../../factory/steps";
import type { ResolvedClass } from "../../types/class-source";
import type { BeanNode } from "../../wiring/plan";
import { keptOn } from "../kept";
import { misuse, type Decoration } from "../reading/decorations";

/** The parts of the Standard Schema interface, which zod implements, that are used here. */
interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly {
    readonly message: string;
    readonly path?: readonly (PropertyKey | { key: PropertyKey })[];
  }[];
}
interface Schema {
  readonly "~standard"?: { validate(value: unknown): SchemaResult | Promise<SchemaResult> };
}

type Check = (bean: object) => unknown;

const checksByEngine = new WeakMap<Engine, Map<string, Check>>();

/** Only a container that has a schema pays for a post-processor. */
function checksOf(engine: Engine): Map<string, Check> {
  const known = checksByEngine.get(engine);
  if (known) return known;
  const checks = new Map<string, Check>();
  checksByEngine.set(engine, checks);
  engine.processors.add({ postProcessBeforeInitialization: (bean: object, name: string) => checks.get(name)?.(bean) });
  return checks;
}

function schemaOfClass(bean: object): unknown {
  for (let type: unknown = bean.constructor; type; type = Object.getPrototypeOf(type)) {
    if (keptOn(type).schema) return keptOn(type).schema;
  }
  return undefined;
}

function accept(bean: object, { value, issues }: SchemaResult, decoration: Decoration): object {
  if (!issues) return Object.assign(bean, value);
  const prefix = decoration.text("prefix")!;
  const lines = issues.map(({ message, path = [] }) => {
    const key = [prefix, ...path.map((step) => String(typeof step === "object" ? step.key : step))].join(".");
    return `\n  ${key}: ${maskValue(message)}`;
  });
  const message = `The properties under "${prefix}" do not fit their schema.${lines.join("")}`;
  throw exceptionFor({ code: "invalid-value", message, position: decoration.position });
}

/** `owner` is the class of the Bean method that has the decorator, if it is not on the bean's own class. */
export function checkWithSchema(engine: Engine, node: BeanNode, decoration: Decoration, owner?: ResolvedClass): void {
  const { problems } = engine.host;
  const { position } = decoration;
  if (problems.thorough) {
    const message = `The schema for "${decoration.text("prefix")}" is code of yours, so only a start checks it.`;
    return problems.warn({ code: "unchecked", message, position });
  }
  const { factoryBeanName, factoryMethodName = "" } = node.definition;
  const schemaOfMethod = (): unknown => {
    const type = engine.classes.load(owner!) as { prototype: object };
    return keptOn(Reflect.get(factoryBeanName === undefined ? type : type.prototype, factoryMethodName)).schema;
  };
  checksOf(engine).set(node.name, (bean) => {
    const standard = ((owner ? schemaOfMethod() : schemaOfClass(bean)) as Schema | undefined)?.["~standard"];
    if (!standard) {
      const message =
        "The schema was not found when the bean was made. It must be a Standard Schema, such as zod's, and ConfigurationProperties must stand above any decorator that replaces its target.";
      return misuse(problems, message, position);
    }
    const result = standard.validate(
      Object.fromEntries(Object.entries(bean).filter(([, field]) => field !== undefined)),
    );
    return isThenable(result)
      ? result.then((later) => accept(bean, later, decoration))
      : accept(bean, result, decoration);
  });
}
