// What `<context:component-scan>` and ComponentScan ask for, with placeholders filled in and types found.
import { removeEscapes } from "../../environment/placeholders";
import type { SourcePosition } from "../../errors/position";
import { isProblem, type Problem } from "../../errors/problem";
import type { Engine } from "../../factory/engine";
import type { AnnotationArgument } from "../../types/model";
import type { Decoration } from "../reading/decorations";
import { GRAMMAR } from "../reading/grammar";
import { regexFilter, type Filter, type ScanRequest } from "./scan";

/** Names under which one of our decorators may be written. */
const OWN_DECORATOR = /^(beanwire[/#]|(org\.springframework|org\.aspectj|javax|jakarta)\.)/;

export interface WrittenFilter {
  readonly type: string;
  readonly expression: string;
  readonly position: SourcePosition | undefined;
}

export interface PreparedScan {
  readonly request: ScanRequest;
  readonly problems: readonly Problem[];
}

/** From the environment alone, since no configurer has run yet. */
export function fillPlaceholders({ host }: Engine, written: string): string | Problem {
  const resolver = host.environment.resolver();
  const { text, missing, problem } = resolver.resolve(written);
  return problem ?? (missing[0] ? resolver.describeMissing(missing[0]) : removeEscapes(text));
}

function prepared(
  engine: Engine,
  written: readonly string[],
  [include, exclude]: readonly (readonly (Filter | Problem)[])[],
  rest: Pick<ScanRequest, "origin" | "useDefaultFilters">,
): PreparedScan {
  const filled = written.map((text) => fillPlaceholders(engine, text));
  const valid = (filters: readonly (Filter | Problem)[] = []): Filter[] =>
    filters.filter((filter): filter is Filter => !isProblem(filter));
  // Only a path may have a space in it.
  const split = (list: string): string[] =>
    list.split(/[,;\n]/).flatMap((one) => (/[\\/]/.test(one) ? one.trim() : one.split(/\s+/)));
  const basePackages = filled.flatMap((list) => (typeof list === "string" ? split(list) : [])).filter(Boolean);
  const problems = [...filled, ...include!, ...exclude!].filter((one) => typeof one !== "string" && isProblem(one));
  return { request: { ...rest, basePackages, include: valid(include), exclude: valid(exclude) }, problems };
}

function xmlFilter(engine: Engine, written: WrittenFilter, origin: string | undefined): Filter | Problem {
  const { type, position } = written;
  const expression = fillPlaceholders(engine, written.expression);
  if (typeof expression !== "string") return { ...expression, position };
  if (type === "regex") return regexFilter(expression, position);
  if (type !== "annotation" && type !== "assignable") {
    const message = `Filters of type "${type}" are not supported. Use annotation, assignable or regex.`;
    return { code: "invalid-attribute", message, position };
  }
  const lastName = expression.replace(/^.*[.#]/, "");
  if (type === "annotation" && (OWN_DECORATOR.test(expression) || GRAMMAR.has(expression)))
    return { type, value: lastName };
  const resolved = engine.classes.resolve({ name: expression, origin });
  if (isProblem(resolved)) return { ...resolved, position };
  if (type === "annotation") return { type, value: resolved.exportName ?? lastName };
  if (resolved.type?.kind === "object") return { type, value: resolved.type.id };
  return { code: "invalid-value", message: `${resolved.name} is neither a class nor an interface.`, position };
}

export function xmlScan(
  engine: Engine,
  basePackage: string,
  filters: readonly (readonly WrittenFilter[])[],
  rest: Pick<ScanRequest, "origin" | "useDefaultFilters">,
): PreparedScan {
  const read = filters.map((list) => list.map((filter) => xmlFilter(engine, filter, rest.origin)));
  return prepared(engine, [basePackage], read, rest);
}

function decoratorFilter(given: AnnotationArgument, position: SourcePosition): Filter | Problem {
  if (given.kind === "annotation") return { type: "annotation", value: given.annotation.name };
  if (given.kind === "class") return { type: "assignable", value: given.type.id };
  return regexFilter(given.kind === "value" ? String(given.value) : "", position);
}

export function decoratorScan(engine: Engine, decoration: Decoration): PreparedScan {
  const written = decoration.texts("basePackages");
  const filters = ["includeFilters", "excludeFilters"].map((option) =>
    decoration.items(option).map((given) => decoratorFilter(given, decoration.position)),
  );
  return prepared(engine, written.length > 0 ? written : ["."], filters, {
    // The default folder is that of the class, even where the decorator is part of a composed one.
    origin: written.length > 0 ? decoration.origin : decoration.position.file,
    useDefaultFilters: decoration.flag("useDefaultFilters") ?? true,
  });
}
