// The container's own beans that an Enable… decorator brings in.
import { BeanDefinition } from "../../definitions/bean-definition";
import type { PropertyValue } from "../../definitions/values";
import type { Engine } from "../../factory/engine";
import type { Annotation, TypeDeclaration } from "../../types/model";
import { misuse } from "../reading/decorations";
import { flatten, ownName } from "../reading/flatten";

const PROXY_CREATOR = "beanwire.aop.AutoProxyCreator";

/**
 * To let a decorator that is declared elsewhere in this package switch something on, add its name here with the classes
 * to register, as "beanwire.<module in src/runtime>.<Export>". Each is registered once, under its class name, as the
 * XML element for it should do too. The decorator's options become text properties of the first.
 */
const INFRASTRUCTURE: ReadonlyMap<string, readonly string[]> = new Map([
  ["EnableAspectJAutoProxy", ["beanwire.aop.AspectJAutoProxy", PROXY_CREATOR]],
  ["EnableTransactionManagement", ["beanwire.aop.AnnotationTransactions", PROXY_CREATOR]],
  ["EnableCaching", ["beanwire.aop.AnnotationCaching", PROXY_CREATOR]],
  ["EnableScheduling", ["beanwire.scheduling.AnnotationScheduling", "beanwire.scheduling.TaskRunner"]],
]);

function propertiesOf({ host }: Engine, { name: decorator, args: [options], position }: Annotation): PropertyValue[] {
  if (options?.kind !== "object") {
    if (options) misuse(host.problems, `${decorator} takes an object of literals or constants.`, position);
    return [];
  }
  return options.entries.flatMap(([name, given]): PropertyValue[] => {
    if (given.kind === "value")
      return [{ name, position, value: { kind: "text", text: String(given.value), position } }];
    misuse(host.problems, `"${name}" of ${decorator} must be a literal or a constant.`, position);
    return [];
  });
}

export function infrastructureOf(declaration: TypeDeclaration): (readonly [Annotation, readonly string[]])[] {
  return flatten(declaration.annotations).flatMap((annotation) => {
    const classNames = INFRASTRUCTURE.get(ownName(annotation) ?? "");
    return classNames ? [[annotation, classNames] as const] : [];
  });
}

export function infrastructureDefinition(
  className: string,
  element: string,
  at?: Annotation["position"],
): BeanDefinition {
  return Object.assign(new BeanDefinition(className), {
    infrastructure: true,
    lazyInit: true,
    element,
    position: at,
    origin: at?.file,
  });
}

export function registerInfrastructure(engine: Engine, declaration: TypeDeclaration): void {
  const { registry } = engine.host;
  for (const [annotation, classNames] of infrastructureOf(declaration)) {
    for (const className of classNames.filter((name) => !registry.definitions.has(name))) {
      const definition = infrastructureDefinition(className, `@${annotation.name}`, annotation.position);
      if (className === classNames[0]) definition.properties = propertiesOf(engine, annotation);
      registry.register(className, definition);
    }
  }
}
