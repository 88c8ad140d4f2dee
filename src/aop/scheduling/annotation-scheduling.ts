// Turns each `@Scheduled()` into the definition of a task.
import { BeanDefinition } from "../../definitions/bean-definition";
import { callingCreation } from "../../factory/creation";
import type { DefaultListableBeanFactory } from "../../factory/default-listable-bean-factory";
import { isDeferredProxy } from "../../factory/deferred";
import { isFactoryBean } from "../../factory/lifecycle";
import type { Annotation } from "../../types/model";
import type { Wiring } from "../../wiring/wiring";
import { Options, refuseDecorator } from "../annotations";
import { checkDecoratorsAreSeen } from "../marked-decorators";
import { ultimateTarget } from "../proxy";
import { attempt } from "../refusal";
import { scheduledMethods, warnIfInner } from "./tasks";

const TRIGGER_OPTIONS = ["cron", "zone", "fixedDelay", "fixedRate", "initialDelay"];
/** Java needs a second option for a time that is a text. */
const TEXT_OPTIONS = ["fixedDelayString", "fixedRateString", "initialDelayString"];

function definitionFor(beanName: string, method: string, annotation: Annotation): BeanDefinition {
  const { position } = annotation;
  const options = new Options(annotation, [...TRIGGER_OPTIONS, ...TEXT_OPTIONS]);
  const definition = Object.assign(new BeanDefinition("beanwire.scheduling.ScheduledTask"), {
    position,
    infrastructure: true,
    lazyInit: true,
  });
  const given = TRIGGER_OPTIONS.map((name) => {
    const [plain, text] = [options.get(name, "string", "number"), options.get(`${name}String`, "string")];
    if (plain !== undefined && text !== undefined)
      refuseDecorator(annotation, `takes "${name}" or "${name}String", not both.`);
    return [name, plain ?? text] as const;
  });
  // Injections, unlike properties, get their placeholders filled in even after the configurers have run.
  definition.injections = [["targetBeanName", beanName] as const, ["method", method] as const, ...given].flatMap(
    ([member, value]) =>
      value === undefined
        ? []
        : [{ member, values: [{ kind: "text" as const, text: String(value), position }], position }],
  );
  return definition;
}

/** Gives each `@Scheduled()` the definition that `<task:scheduled>` would have. */
function defineDecoratedTasks(wiring: Wiring): void {
  const { host } = wiring;
  const definitions = wiring
    .nodes()
    .flatMap((node) =>
      scheduledMethods(wiring, node).flatMap(
        ([method, annotation]) =>
          attempt(wiring, annotation.position, () => definitionFor(node.name, method, annotation)) ?? [],
      ),
    );
  for (const definition of definitions)
    host.registry.register(host.registry.generateName(definition.className!), definition);
}

/** `<task:annotation-driven>` */
export class AnnotationScheduling {
  #factory: DefaultListableBeanFactory | undefined;

  /** Having it makes this a post-processor of definitions. Its work waits until all of them are there. */
  postProcessBeanFactory(factory: object): void {
    this.#factory = factory as DefaultListableBeanFactory;
  }

  postProcessFinalDefinitions(): void {
    defineDecoratedTasks(this.#factory!.engine.wiring);
  }

  postProcessBeforeInitialization(bean: unknown, beanName: string): void {
    const node = callingCreation()?.node;
    if (!node || typeof bean !== "object" || bean === null || isDeferredProxy(bean) || isFactoryBean(bean)) return;
    const { wiring, classes } = this.#factory!.engine;
    warnIfInner(wiring, node);
    const prototype: unknown = Object.getPrototypeOf(ultimateTarget(bean));
    checkDecoratorsAreSeen(classes, prototype, wiring.shapeOf(node).instance, ["Scheduled"], beanName);
  }
}
