import { exceptionFor } from "../errors/exceptions";
import { isProblem, type Problem } from "../errors/problem";
import type { ClassReference, ClassSource, ResolvedClass } from "../types/class-source";
import { counterpartOf } from "../types/counterparts";
import { ProjectClasses } from "../types/project-classes";
import type { AnalysisOptions } from "./analysis-types";

function refuseToLoad(what: string): never {
  throw exceptionFor({ code: "unchecked", message: `Validation does not run ${what}.` });
}

function isOurs({ name }: ClassReference): boolean {
  return counterpartOf(name) !== undefined || /^beanwire[/#]/.test(name);
}

function createInertClasses(classpath: readonly string[], { classes, noClasses }: AnalysisOptions): ClassSource {
  const project = new ProjectClasses({ classpath, classes: noClasses ? undefined : classes, importer: refuseToLoad });
  const builtIn = (resolved: ResolvedClass): ResolvedClass =>
    resolved.builtIn ? resolved : refuseToLoad(resolved.name);
  const replaced: Partial<ClassSource> = {
    load: (resolved, member) => project.load(builtIn(resolved), member),
    loadAsync: (resolved) => project.loadAsync(builtIn(resolved)),
  };
  if (noClasses) {
    replaced.prepare = (references): void => project.prepare([...references].filter(isOurs));
    replaced.resolve = (reference): ResolvedClass | Problem => {
      const resolved = isOurs(reference) ? project.resolve(reference) : undefined;
      if (resolved && !isProblem(resolved)) return resolved;
      return { code: "unchecked", message: "Classes are not looked at.", subject: reference.name };
    };
  }
  // A proxy, so that every other method is passed on, bound to the object that has its private fields.
  return new Proxy(project, {
    get(target, key: keyof ClassSource): unknown {
      const member: unknown = Object.hasOwn(replaced, key) ? replaced[key] : target[key];
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
}

/** The project's classes as types alone. Only our own counterparts can be loaded from it. */
export function inertClasses(classpath: readonly string[], options: AnalysisOptions): ClassSource {
  const key = options.noClasses ? "" : classpath.join("\n");
  const classes = options.classCache?.get(key) ?? createInertClasses(classpath, options);
  options.classCache?.set(key, classes);
  return classes;
}
