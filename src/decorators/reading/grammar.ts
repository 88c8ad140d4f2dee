// Where each decorator may stand, and what it may be given.
import type { AnnotationArgument } from "../../types/model";

/** A "bean method" is a method that has Bean; a "field" may also be a setter or an accessor. */
export type Place = "class" | "bean method" | "method" | "field" | "parameter";

export interface OptionKind {
  readonly expected: string;
  readonly many?: boolean;
  takes(argument: AnnotationArgument): boolean;
}

export interface DecoratorRule {
  readonly places: readonly Place[];
  /** The first takes the arguments that are not an options object. */
  readonly options: Readonly<Record<string, OptionKind>>;
  /** That first option must be given. */
  readonly required?: boolean;
}

const isA =
  (type: string) =>
  (argument: AnnotationArgument): boolean =>
    argument.kind === "value" && typeof argument.value === type;

const text: OptionKind = { expected: "a string", takes: isA("string") };
const texts: OptionKind = { ...text, many: true };
const flag: OptionKind = { expected: "true or false", takes: isA("boolean") };
const number: OptionKind = { expected: "a number", takes: isA("number") };
const classes: OptionKind = { expected: "a class", many: true, takes: ({ kind }) => kind === "class" };
const classesOrNames: OptionKind = {
  expected: "a class or a string",
  many: true,
  takes: (one) => classes.takes(one) || text.takes(one),
};
const filters: OptionKind = {
  expected: "a decorator, a class or a string",
  many: true,
  takes: (one) => one.kind === "annotation" || classesOrNames.takes(one),
};
const proxyMode: OptionKind = {
  expected: '"TARGET_CLASS", "INTERFACES", "NO" or "DEFAULT"',
  takes: (one) => one.kind === "value" && /^(TARGET_CLASS|INTERFACES|NO|DEFAULT)$/.test(String(one.value)),
};
const parameterParts: OptionKind = { ...filters, expected: "a parameter's name, then decorators" };
/** The decorator keeps it at run time. */
const kept: OptionKind = { expected: "anything", many: true, takes: () => true };

const CLASS: readonly Place[] = ["class"];
const METHOD: readonly Place[] = ["method"];
const BEAN: readonly Place[] = ["class", "bean method"];
const INJECTION: readonly Place[] = ["field", "method", "parameter"];
const ANYWHERE: readonly Place[] = [...BEAN, ...INJECTION];

const STEREOTYPE: DecoratorRule = { places: CLASS, options: { name: text } };
const ON_BEAN: DecoratorRule = { places: BEAN, options: { beans: classesOrNames, name: texts, type: texts } };

const RULES = {
  Component: STEREOTYPE,
  Service: STEREOTYPE,
  Repository: STEREOTYPE,
  Controller: STEREOTYPE,
  Named: { places: ANYWHERE, options: { name: text } },
  Scope: { places: BEAN, options: { name: text, proxy: flag, proxyMode }, required: true },
  Lazy: { places: ANYWHERE, options: { lazy: flag } },
  Primary: { places: BEAN, options: {} },
  DependsOn: { places: BEAN, options: { names: texts }, required: true },
  Order: { places: [...BEAN, "method"], options: { order: number }, required: true },
  Autowired: { places: INJECTION, options: { required: flag } },
  Inject: { places: INJECTION, options: {} },
  Resource: { places: INJECTION, options: { name: text } },
  Qualifier: { places: ANYWHERE, options: { name: text }, required: true },
  Value: { places: INJECTION, options: { text }, required: true },
  Parameter: { places: [...BEAN, "method"], options: { parts: parameterParts }, required: true },
  Lookup: { places: METHOD, options: { name: text } },
  PostConstruct: { places: METHOD, options: {} },
  PreDestroy: { places: METHOD, options: {} },
  EventListener: { places: METHOD, options: { classes, condition: text } },
  Configuration: { places: CLASS, options: { name: text, proxyBeanMethods: flag } },
  Bean: {
    places: ["bean method"],
    options: { name: texts, initMethod: text, destroyMethod: text, autowireCandidate: flag },
  },
  ComponentScan: {
    places: CLASS,
    options: {
      basePackages: texts,
      includeFilters: filters,
      excludeFilters: filters,
      useDefaultFilters: flag,
      lazyInit: flag,
    },
  },
  Import: { places: CLASS, options: { classes }, required: true },
  ImportResource: { places: CLASS, options: { locations: texts }, required: true },
  PropertySource: {
    places: CLASS,
    options: { locations: texts, ignoreResourceNotFound: flag, encoding: text },
    required: true,
  },
  ConfigurationProperties: { places: BEAN, options: { prefix: text, schema: kept }, required: true },
  EnableAutoConfiguration: { places: CLASS, options: { exclude: classesOrNames } },
  AutoConfiguration: { places: CLASS, options: { order: number, before: classesOrNames, after: classesOrNames } },
  Profile: { places: BEAN, options: { expressions: texts }, required: true },
  Conditional: { places: BEAN, options: { conditions: kept }, required: true },
  ConditionalOnProperty: {
    places: BEAN,
    options: { name: texts, prefix: text, havingValue: text, matchIfMissing: flag },
    required: true,
  },
  ConditionalOnBean: ON_BEAN,
  ConditionalOnMissingBean: ON_BEAN,
  ConditionalOnClass: { places: BEAN, options: { modules: texts }, required: true },
} satisfies Record<string, DecoratorRule>;

export type DecoratorName = keyof typeof RULES;

export const GRAMMAR: ReadonlyMap<string, DecoratorRule> = new Map(Object.entries(RULES));

/** Those that say what a bean is called. */
export const NAMING: readonly DecoratorName[] = [
  "Component",
  "Service",
  "Repository",
  "Controller",
  "Configuration",
  "Named",
];

/** Those that a scan looks for. */
export const STEREOTYPES: readonly DecoratorName[] = [...NAMING, "ConfigurationProperties"];

export const INJECTING: readonly DecoratorName[] = ["Autowired", "Inject", "Resource", "Value"];
