import type { ApplicationContext } from "../context/application-context";
import {
  ClassPathXmlApplicationContext,
  XML_OPTION_RULES,
  type XmlContextOptions,
} from "../context/xml-application-context";
import type { BeanType } from "../factory/bean-type";
import type { Creation } from "../factory/creation";
import type { Engine } from "../factory/engine";
import { startReporter } from "../factory/host";
import { checkOptions, INTERNAL, RULES, type OptionRules } from "../factory/options";
import type { Steps } from "../factory/steps";
import { probeFactoryBeans } from "../factory/type-lookup";
import type { Class } from "../types/class-source";
import { underJestEsm } from "../types/host";
import { loadModule, prepareLaterNeeds } from "./later-needs";
import { PutOffPlaceholders } from "./put-off-placeholders";

export interface TestBeanOptions extends Omit<XmlContextOptions, "concurrency" | "refresh"> {
  /** Beans to build first though the bean does not refer to them, such as a listener or one that creates tables. */
  readonly include?: readonly string[];
}

export interface TestBean<T> extends AsyncDisposable {
  readonly bean: T;
  /** Builds any other bean when it is asked for it. */
  readonly context: ApplicationContext;
  close(): Promise<void>;
}

const { concurrency, refresh, ...SHARED_RULES } = XML_OPTION_RULES as OptionRules;
const OPTION_RULES = { ...SHARED_RULES, include: RULES.strings };

function* nameOf(engine: Engine, key: string | BeanType, from: Creation): Steps<string> {
  if (typeof key === "string") return key;
  // Asking a FactoryBean what it makes means building it.
  if (engine.query(key).candidates().length === 0) yield* probeFactoryBeans(engine, from);
  return engine.query(key).uniqueName();
}

/** Bean files; or, with a class among them, what an AnnotationConfigApplicationContext takes. */
type Sources = string | Class | readonly (string | Class)[];

function contextOf(sources: Sources, options: XmlContextOptions): ApplicationContext {
  if (![sources].flat().some((source) => typeof source === "function")) {
    return new ClassPathXmlApplicationContext(sources as string | readonly string[], options);
  }
  const { AnnotationConfigApplicationContext } =
    require("../decorators/annotation-config-context") as typeof import("../decorators/annotation-config-context");
  return new AnnotationConfigApplicationContext(sources, options);
}

/** Builds one bean and what it needs, and no other. Placeholders and post-processors apply as in a full start. */
export async function createTestBean<T = unknown>(
  sources: Sources,
  nameOrType: string | BeanType<T>,
  options: TestBeanOptions = {},
): Promise<TestBean<T>> {
  checkOptions(options, OPTION_RULES);
  const { include = [], ...shared } = options;
  const problems = new PutOffPlaceholders(startReporter(shared));
  const context = contextOf(sources, {
    ...shared,
    refresh: false,
    [INTERNAL]: { problems },
  });
  const { engine } = context;
  problems.engine = engine;
  let bean: unknown;
  engine.slice = {
    admit: (node) => problems.throwFor(node, engine),
    *start(from) {
      problems.engine = undefined;
      // A class is known only once its module is loaded, which in these cases `getBean` could not do.
      const isUnknown = typeof nameOrType === "function" && !engine.classes.typeOfClass(nameOrType);
      if (isUnknown || options.importer || underJestEsm()) {
        for (const node of engine.wiring.nodes()) yield loadModule(engine, node);
      }
      const name = yield* nameOf(engine, nameOrType, from);
      for (const included of include) yield engine.obtain(included, from);
      bean = yield engine.obtain(name, from);
      yield* prepareLaterNeeds(engine, [...include, name], from);
    },
  };
  await context.refreshAsync();
  const close = (): Promise<void> => context.close();
  return { bean: bean as T, context, close, [Symbol.asyncDispose]: close };
}
