import type { XmlApplicationContext, XmlContextOptions } from "../context/xml-application-context";
import type { DocumentLoader } from "../definitions/document-loader";
import type { DefinitionHost } from "../definitions/host";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { ClassSource } from "../types/class-source";
import type { BeanNode, PlannedValue } from "../wiring/plan";
import type { Wiring } from "../wiring/wiring";

export interface AnalysisOptions extends XmlContextOptions {
  /** Keys that will have a value when the application runs. A `*` stands for any characters. */
  readonly assume?: readonly string[];
  /** Look at no class but our own, as for the files of a Java project. */
  readonly noClasses?: boolean;
  /** What a location with no prefix is relative to. The classpath by default. */
  readonly base?: "classpath" | "filesystem";
  /** Scopes that the application registers in code. */
  readonly declaredScopes?: readonly string[];
  /** Namespaces whose handlers the application has, and which validation must not run. */
  readonly declaredNamespaces?: readonly string[];
  /** Lets several analyses read each class once. They must agree in `classes` and `noClasses`. */
  readonly classCache?: Map<string, ClassSource>;
  /** Hears of each part of the work as it begins, and now and then of its progress. */
  readonly onProgress?: (doing: string) => void;
}

/** One bean's need of another. */
export interface Dependency {
  /** Canonical, without "&". */
  readonly name: string;
  /** Unset where the bean is not one of this context's definitions. */
  readonly target: BeanNode | undefined;
  /** "external" is an object that was registered ready-made, such as the environment. */
  readonly source: "named" | "inner" | "parent" | "external";
  /** The container looks into it, so it must have its contents by then. */
  readonly reads?: boolean;
  /** The property, parameter or attribute that asks for it. */
  readonly place: string;
  readonly stage: PlannedValue["stage"];
  /** It is looked up only when it is used: through a proxy, a provider or a lookup method. */
  readonly deferred: boolean;
  /** Why autowiring chose it. */
  readonly reason: string | undefined;
  readonly position: SourcePosition | undefined;
}

/** Something in the files that may define beans which validation does not see, such as an unknown namespace. */
export interface Unseen {
  readonly label: string;
  readonly position: SourcePosition | undefined;
}

/** One context under one set of profiles, worked out without running any of the user's code. */
export interface Analysis {
  /** It holds the final definitions, and is never started. */
  readonly context: XmlApplicationContext;
  readonly wiring: Wiring;
  readonly host: DefinitionHost;
  readonly loader: DocumentLoader;
  readonly options: AnalysisOptions;
  /** One for each cause. Comments that switch rules off have not been applied. */
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** Every bean that is not abstract, each with its plan, and each followed by its inner beans. */
  readonly nodes: readonly BeanNode[];
  /** The scopes that will be registered, beside singleton and prototype. */
  readonly scopes: ReadonlySet<string>;
  readonly unseen: readonly Unseen[];
  readonly hasUnseenBeans: boolean;
  /** In the order in which the factory resolves them. */
  dependencies(node: BeanNode): readonly Dependency[];
  /** The bean in whose plan a problem was found. */
  nodeOf(problem: Problem): BeanNode | undefined;
  /** For rules. With `node`, the problem gets the path of the beans that need that one. */
  error(problem: Problem, node?: BeanNode): void;
  warn(problem: Problem, node?: BeanNode): void;
}
