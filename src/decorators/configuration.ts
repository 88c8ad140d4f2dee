// The decorators of configuration classes.
import type { Class } from "../types/class-source";
import { composeDecorators, inert } from "./decorator";
import type { BeanDecorator, ComponentDecorator, MethodDecorator } from "./decorator";
import { keeping, located } from "./kept";

type Texts = string | readonly string[];

export interface ConfigurationOptions {
  readonly name?: string;
  /** The same as `name`. */
  readonly value?: string;
  /** False: a call of a Bean method is a plain call, and makes a new object. */
  readonly proxyBeanMethods?: boolean;
}

/** A Component whose Bean methods, when called, return the container's bean. */
export function Configuration(_name?: string | ConfigurationOptions): ComponentDecorator {
  return located;
}

export interface BeanOptions {
  /** The method's name by default. Further names are aliases. */
  readonly name?: Texts;
  /** The same as `name`. */
  readonly value?: Texts;
  readonly initMethod?: string;
  /** By default `close` or `shutdown`, if the bean has one. "" calls neither. */
  readonly destroyMethod?: string;
  readonly autowireCandidate?: boolean;
}

/** What the method returns is a bean, and its parameters are injected. */
export function Bean(_name?: Texts | BeanOptions, _options?: BeanOptions): MethodDecorator {
  return inert;
}

/** A decorator that classes have, a class that they are or extend, or a regular expression for their dotted names. */
export type ScanFilter = Class | ((...args: never[]) => unknown) | string;

export interface ComponentScanOptions {
  readonly basePackages?: Texts;
  /** The same as `basePackages`. */
  readonly value?: Texts;
  readonly includeFilters?: readonly ScanFilter[];
  readonly excludeFilters?: readonly ScanFilter[];
  readonly useDefaultFilters?: boolean;
  readonly lazyInit?: boolean;
}

/** Scans dotted packages, or folders relative to this file. The default is this file's folder. */
export function ComponentScan(..._basePackages: (Texts | ComponentScanOptions)[]): ComponentDecorator {
  return located;
}

type Imported = Class | (() => Class);

export function Import(...classes: (Imported | readonly Imported[])[]): ComponentDecorator {
  return composeDecorators(
    located,
    keeping((kept) => ({ imports: [...classes.flat(), ...(kept.imports ?? [])] })),
  );
}

/** Loads bean files from the classpath, or with "./" from beside this file. */
export function ImportResource(..._locations: Texts[]): ComponentDecorator {
  return located;
}

export interface PropertySourceOptions {
  readonly ignoreResourceNotFound?: boolean;
  readonly encoding?: string;
}

/** Adds files to the environment, beneath its variables. A later file wins over an earlier one. */
export function PropertySource(
  _locations: Texts | (PropertySourceOptions & { readonly value: Texts }),
  _options?: PropertySourceOptions,
): ComponentDecorator {
  return located;
}

export interface ConfigurationPropertiesOptions {
  readonly prefix?: string;
  /** A zod schema, or any other Standard Schema. It checks the bound fields, and its output replaces them. */
  readonly schema?: { readonly "~standard": unknown };
}

/** Fills a class, or what a Bean method returns, from the properties under a prefix. */
export function ConfigurationProperties(
  prefix: string | ConfigurationPropertiesOptions,
  options?: ConfigurationPropertiesOptions,
): BeanDecorator {
  const { schema } = (typeof prefix === "string" ? options : prefix) ?? {};
  return keeping(() => ({ schema }));
}

/** A class, a class's name, or the name of a package. */
type Starter = Class | string;

/** Loads application.properties, and the configuration that the application's dependencies offer. */
export function EnableAutoConfiguration(_options?: { exclude?: readonly Starter[] }): ComponentDecorator {
  return located;
}

export interface AutoConfigurationOptions {
  readonly before?: readonly Starter[];
  readonly after?: readonly Starter[];
  /** The lowest comes first; 0 by default. `before` and `after` count for more. */
  readonly order?: number;
}

/** A Configuration that a package offers in its package.json. No scan picks it up. */
export function AutoConfiguration(_options?: AutoConfigurationOptions): ComponentDecorator {
  return located;
}
