import { ProjectClasses, type ProjectClassesOptions } from "../../src/types/project-classes";
import type { Signature, Type } from "../../src/types/model";
import { scratchProject } from "./scratch-project";

/** A type in a line, close to how it is written. */
export function show(type: Type | undefined): string {
  switch (type?.kind) {
    case undefined:
      return "none";
    case "literal":
      return JSON.stringify(type.value);
    case "enum":
      return `${type.name}(${type.members.map((member) => member.join("=")).join()})`;
    case "array":
    case "set":
      return `${type.kind}<${show(type.element)}>`;
    case "tuple":
      return `[${type.elements.map(show).join()};${type.required};${show(type.rest)}]`;
    case "map":
      return `map<${show(type.key)},${show(type.value)}>`;
    case "record":
    case "promise":
      return `${type.kind}<${show(type.value)}>`;
    case "union":
      return type.types.map(show).sort().join("|");
    case "class":
      return `class<${show(type.instance)}>`;
    case "parameter":
      return `$${type.index}`;
    case "object":
      return type.name + (type.args ? `<${type.args.map(show).join()}>` : "");
    default:
      return type!.kind;
  }
}

export function showParameters({ parameters }: Signature): string {
  return parameters.map((p) => `${p.rest ? "..." : ""}${p.name}${p.optional ? "?" : ""}: ${show(p.type)}`).join(", ");
}

/** The classes of a scratch project, as a beans.xml in its root sees them. */
export function classesOf(files: Record<string, string | object>, options: Partial<ProjectClassesOptions> = {}) {
  const project = scratchProject(files);
  process.env.BEANWIRE_CACHE_DIR = project.cache;
  const classes = new ProjectClasses({ classpath: [project.root, project.file("src")], ...options });
  const answer = (name: string): any => classes.resolve({ name, origin: project.file("beans.xml") });
  const resolve = (name: string) => {
    if (answer(name).code) throw new Error(answer(name).message);
    return answer(name);
  };
  const declared = (of: any): any => classes.declaration(typeof of === "string" ? resolve(of).type.id : of.id);
  const member = (of: any, name: string) => declared(of).members.find((m: any) => m.name === name);
  const fields = (of: any) => Object.fromEntries(declared(of).members.map((m: any) => [m.name, show(m.type)]));
  return { ...project, classes, answer, resolve, declared, member, fields };
}
