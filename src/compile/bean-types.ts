// The TypeScript type of each bean, as the generated declarations write it.
import type { ResolvedClass } from "../types/class-source";
import type { ObjectType, Type } from "../types/model";
import type { Analysis } from "../validate/analysis";
import { exposedType } from "../wiring/bean-shape";
import type { BeanNode } from "../wiring/plan";
import type { Project } from "./recording";
import { isUsersType } from "./selection";
import type { Specifiers } from "./specifiers";

const UNKNOWN = "unknown";
const QUALIFIED_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*(\.[\p{ID_Start}$_][\p{ID_Continue}$]*)*$/u;

const CONTEXT_BEANS = [
  ["environment", 'import("beanwire").Environment'],
  ["messageSource", 'import("beanwire").MessageSource'],
  ["systemProperties", "Record<string, string>"],
  ["systemEnvironment", "Record<string, string>"],
] as const;

/** What a name that TypeScript cannot resolve comes to, such as an untyped module's export, is `any`. */
export const KNOWN_TYPE =
  "type Known<T, Otherwise = unknown> = { value: unknown } extends { value: T } ? Otherwise : T;";

const quote = (text: string | number | boolean): string => JSON.stringify(text);

/** The first of these that TypeScript can resolve. */
function known([first, ...others]: readonly string[]): string {
  return others.length === 0 ? `Known<${first}>` : `Known<${first}, ${known(others)}>`;
}

export class BeanTypes {
  constructor(
    private readonly project: Project,
    private readonly specifiers: Specifiers,
  ) {}

  /** By each name that any of the analyses has. Where profiles differ, the type is a union. */
  of(analyses: readonly Analysis[]): Map<string, string> {
    const alternatives = new Map<string, Set<string>>();
    const add = (name: string, type: string): unknown =>
      alternatives.set(name, new Set(alternatives.get(name)).add(type));
    for (const { nodes, host } of analyses) {
      const byName = new Map<string, string>();
      for (const node of nodes) {
        if (node.outer || node.definition.infrastructure || !node.shape) continue;
        byName.set(node.name, this.#ofBean(node));
        if (node.shape.product && !node.definition.product)
          byName.set(`&${node.name}`, this.#print(node.shape.instance));
      }
      for (const [name, type] of byName) add(name, type);
      for (const alias of host.registry.aliases.keys()) {
        const type = byName.get(host.registry.canonicalName(alias));
        if (type) add(alias, type);
      }
    }
    for (const [name, type] of CONTEXT_BEANS) if (!alternatives.has(name)) add(name, type);
    return new Map(Array.from(alternatives, ([name, types]) => [name, [...types].join(" | ")]));
  }

  /** A type with no name of its own can still be named as that of what makes it. */
  #ofBean({ shape, plan }: BeanNode): string {
    const type = exposedType(shape!);
    const printed = this.#print(type);
    const made = plan?.instantiation;
    if (!made || shape!.product || (printed !== UNKNOWN && !this.#isIncomplete(type))) return printed;
    const values = "resolved" in made ? this.#valuesOf(made.resolved, "method" in made ? made.method : undefined) : [];
    const typeFrom = (value: string): string => {
      if (made.kind === "static-method") return `Awaited<ReturnType<${value}>>`;
      return made.kind === "export" ? `Awaited<${value}>` : `InstanceType<${value}>`;
    };
    return values.length === 0 ? printed : known(values.map(typeFrom));
  }

  /** The model has no signatures of a function type, and no arguments of a generic class that is only constructed. */
  #isIncomplete(type: Type): boolean {
    if (type.kind !== "object" || type.args) return type.kind === "function";
    return JSON.stringify(this.project.declaration(type.id) ?? {}).includes('"kind":"parameter"');
  }

  /** A name with no "#" may mean the default export or the module itself. */
  #valuesOf(resolved: ResolvedClass, member: string | undefined): string[] {
    const module = this.specifiers.typesOf(resolved);
    if (module === undefined) return [];
    const routes = resolved.exportName === undefined ? [["default"], []] : [resolved.exportName.split(".")];
    return routes.map((route) => {
      const keys = member === undefined ? route : [...route, member];
      return `(typeof import(${quote(module)}))${keys.map((key) => `[${quote(key)}]`).join("")}`;
    });
  }

  #print(type: Type): string {
    switch (type.kind) {
      case "untyped":
      case "any":
      case "parameter":
        return UNKNOWN;
      case "function":
        return "((...args: never[]) => unknown)";
      case "literal":
        return quote(type.value);
      case "enum":
        return type.members.map(([, value]) => quote(value)).join(" | ") || UNKNOWN;
      case "array":
        return `Array<${this.#print(type.element)}>`;
      case "set":
        return `Set<${this.#print(type.element)}>`;
      case "tuple":
        return type.rest || type.required < type.elements.length ? "Array<unknown>" : `[${this.#list(type.elements)}]`;
      case "map":
        return `Map<${this.#list([type.key, type.value])}>`;
      case "record":
        return `Record<string, ${this.#print(type.value)}>`;
      case "promise":
        return `Promise<${this.#print(type.value)}>`;
      case "union":
        return type.types.map((one) => this.#print(one)).join(" | ");
      case "class":
        return `(abstract new (...args: never[]) => ${this.#print(type.instance)})`;
      case "object": {
        const name = this.#nameOf(type);
        return name === undefined ? UNKNOWN : `Known<${name}${type.args?.length ? `<${this.#list(type.args)}>` : ""}>`;
      }
      default:
        return type.kind;
    }
  }

  #list(types: readonly Type[]): string {
    return types.map((type) => this.#print(type)).join(", ");
  }

  #nameOf({ id }: ObjectType): string | undefined {
    const owner = id.slice(0, id.lastIndexOf("#"));
    const resolved = this.project.classOfType(id);
    const name = resolved ? (resolved.exportName ?? "default") : id.slice(owner.length + 1);
    if (!QUALIFIED_NAME.test(name)) return undefined;
    if (owner === "global") return `globalThis.${name}`;
    let module = resolved && this.specifiers.typesOf(resolved);
    if (owner.startsWith("node:")) module ??= owner;
    else if (isUsersType(id)) module ??= this.specifiers.typesOfFile(owner);
    return module === undefined ? undefined : `import(${quote(module)}).${name}`;
  }
}
