// The beans that switch decorators on. A start reads their types, so they show few; the work is loaded when needed.
import type { BeanDefinition } from "../definitions/bean-definition";
import { callingCreation } from "../factory/creation";
import type { DefaultListableBeanFactory } from "../factory/default-listable-bean-factory";
import type { Engine } from "../factory/engine";
import { drive, type Steps } from "../factory/steps";
import { isDecorated } from "./processing/readable-classes";
import type { Registrar } from "./processing/registrar";
import type { WrittenFilter } from "./scanning/scan-requests";

/** @internal */
export const ANNOTATION_PROCESSOR = "beanwire.annotations.AnnotationProcessor";

const registrars = new WeakMap<Engine, Registrar>();
/** Containers whose AnnotationProcessor has had its turn, so that a later scan finishes its own work. */
const processed = new WeakSet<Engine>();

/** @internal Unset where no class has been scanned or configured anything. */
export function existingRegistrar(engine: Engine): Registrar | undefined {
  return registrars.get(engine);
}

/** Gives a promise only if a module had to be awaited. */
function withRegistrar(holder: object, work: (registrar: Registrar) => Steps<void>): unknown {
  const factory = holder as DefaultListableBeanFactory;
  const { engine } = factory;
  let registrar = registrars.get(engine);
  if (!registrar) {
    const { Registrar } = require("./processing/registrar") as typeof import("./processing/registrar");
    const expands = engine.host.registry.definitions.has(ANNOTATION_PROCESSOR);
    registrars.set(engine, (registrar = new Registrar(factory, callingCreation()?.task.async ?? false, expands)));
  }
  const outcome = drive(work(registrar));
  return outcome instanceof Promise ? outcome : undefined;
}

function engineOf(factory: object): Engine {
  return (factory as DefaultListableBeanFactory).engine;
}

function hasDecoratedBeans({ wiring, classes }: Engine): boolean {
  const resolved = new Set(wiring.nodes().map((node) => wiring.shapeOf(node).resolved));
  return [...resolved].some((one) => one && isDecorated(classes, one));
}

/** `<context:annotation-config/>`: follows configuration classes, and applies the decorators of every bean's members. */
export class AnnotationProcessor {
  readonly priorityOrdered = true;
  #openListeners: (() => void) | undefined;
  #checkProducts: (() => void) | undefined;

  /** After the scans. */
  getOrder(): number {
    return Number.MAX_SAFE_INTEGER - 1;
  }

  postProcessBeanDefinitionRegistry(factory: object): unknown {
    const engine = engineOf(factory);
    processed.add(engine);
    engine.wiring.sortsCandidates = true;
    if (!registrars.has(engine) && !hasDecoratedBeans(engine)) return undefined;
    return withRegistrar(factory, function* (registrar) {
      yield* registrar.adoptDefined();
      yield* registrar.finish();
    });
  }

  postProcessFinalDefinitions(factory: object): void {
    const engine = engineOf(factory);
    const { applyMemberDecorators } =
      require("./processing/member-decorators") as typeof import("./processing/member-decorators");
    const { hasListeners, checkProducts } = applyMemberDecorators(engine);
    registrars.get(engine)?.conditions.warnOfUnseenProperties();
    this.#checkProducts = checkProducts;
    if (!hasListeners) return;
    const { prepareListeners } =
      require("./processing/event-listeners") as typeof import("./processing/event-listeners");
    this.#openListeners = prepareListeners(engine);
  }

  /** As in Spring, EventListener methods hear nothing before this, when their beans might still be under way. */
  afterSingletonsInstantiated(): void {
    this.#checkProducts?.();
    this.#openListeners?.();
  }
}

/** A processor that stands for one XML element, or for one argument of a context. */
abstract class ElementProcessor {
  #name = "";

  setBeanName(name: string): void {
    this.#name = name;
  }

  /** @internal */
  protected own(factory: object): [name: string, definition: BeanDefinition] {
    return [this.#name, engineOf(factory).host.registry.require(this.#name)];
  }
}

/** `<context:component-scan>`. */
export class ComponentScanner extends ElementProcessor {
  readonly priorityOrdered = true;
  basePackage?: string;
  /** Classes to register as they are, named as in `class="…"`. */
  classNames: string[] = [];
  useDefaultFilters = true;
  /** Each is a type and an expression, with a space between them. */
  includeFilters: string[] = [];
  excludeFilters: string[] = [];
  /** The names of attributes that were written, and that only Spring can honour. */
  unsupported: string[] = [];
  scopedProxy = false;
  lazyInit = false;
  autowire: "no" | "byName" | "byType" | "constructor" | "autodetect" = "no";
  initMethod?: string;
  destroyMethod?: string;

  getOrder(): number {
    return Number.MIN_SAFE_INTEGER;
  }

  postProcessBeanDefinitionRegistry(factory: object): unknown {
    return withRegistrar(factory, (registrar) => this.#scan(factory, registrar));
  }

  *#scan(factory: object, registrar: Registrar): Steps<void> {
    const engine = engineOf(factory);
    const { registry, problems } = engine.host;
    const [name, definition] = this.own(factory);
    const { origin, position } = definition;
    for (const attribute of this.unsupported) {
      const message = `"${attribute}" is not supported. Use filters to choose classes, and decorators to name and scope them.`;
      problems.error({ code: "invalid-attribute", message, position });
    }
    yield* registrar.adoptDefined();
    const earlier = new Set(registry.definitions.keys());
    const references = this.classNames.map((className) => ({ name: className, origin }));
    yield* registrar.add(references, this, position);
    if (this.basePackage !== undefined) {
      const { xmlScan } = require("./scanning/scan-requests") as typeof import("./scanning/scan-requests");
      const filters = [this.#filters(definition, "includeFilters"), this.#filters(definition, "excludeFilters")];
      const { useDefaultFilters } = this;
      const attribute = definition.properties.find((property) => property.name === "basePackage")?.position;
      yield* registrar.scan(
        xmlScan(engine, this.basePackage, filters, { origin, useDefaultFilters }),
        this,
        attribute ?? position,
      );
    }
    const added = [...registry.definitions.keys()].filter((one) => !earlier.has(one));
    registry.moveAfter(name, added);
    if (processed.has(engine) || !registry.definitions.has(ANNOTATION_PROCESSOR)) yield* registrar.finish();
  }

  #filters({ properties }: BeanDefinition, property: "includeFilters" | "excludeFilters"): WrittenFilter[] {
    const written = properties.find(({ name }) => name === property)?.value;
    return this[property].map((filter, index) => {
      const [type = "", ...expression] = filter.split(" ");
      const position = written?.kind === "list" ? written.items[index]?.position : undefined;
      return { type, expression: expression.join(" "), position };
    });
  }
}

/** `<context:auto-configuration/>`. It has no order, and so comes after the processors that define the user's beans. */
export class AutoConfigurer extends ElementProcessor {
  exclude: string[] = [];

  postProcessBeanDefinitionRegistry(factory: object): unknown {
    const [, { origin, position, element }] = this.own(factory);
    const { exclude } = this;
    return withRegistrar(factory, function* (registrar) {
      // The decorator has made its request itself.
      if (!element.startsWith("@")) registrar.requestAutoConfiguration({ origin, position, exclude });
      yield* registrar.autoConfigure();
    });
  }
}
