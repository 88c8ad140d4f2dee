// From a class in the running program to the module that declares it, where its decorators can be read.
import { fileURLToPath } from "node:url";
import { exceptionFor } from "../../errors/exceptions";
import type { Problem } from "../../errors/problem";
import type { Class } from "../../types/class-source";
import { isOwnFile } from "../../types/finding/own-package";
import { keptOn } from "../kept";
import { unreadableBuild } from "../processing/readable-classes";
import { projectFiles } from "./lazy-project-files";

/** Compilers rename a class to `_Shop` or `Shop2`, and call a nameless default export `default_1` or `shop_default`. */
function spellingsOf({ name }: Class): string[] {
  return [name, name.replace(/^_+|(?<=\D)\$?\d+$/g, ""), ...(/^$|(^|_)default(_\d+)?$/.test(name) ? ["default"] : [])];
}

function loadedFilesExporting(type: Class): string[] {
  // Getters are left alone: they re-export, and may do anything.
  const exportsIt = (exports: unknown): boolean =>
    exports === type || Object.getOwnPropertyDescriptor(Object(exports), type.name)?.value === type;
  const modules = Object.values(require.cache ?? {});
  return modules.flatMap((module) => (module && exportsIt(module.exports) ? [module.filename] : []));
}

/** Import also takes `() => Later`, for a class that is not defined yet. */
function importsOf(type: Class): Class[] {
  const given = (keptOn(type).imports ?? []).filter((one) => typeof one === "function");
  return given.map((one) => (one.prototype ? one : one()) as Class).filter((one) => typeof one === "function");
}

/** The name of the class in the first of these modules that declares it. With `unique`, in the only one that does. */
function findIn(modules: readonly string[], type: Class, unique: boolean): string | Problem | undefined {
  const listed = projectFiles().listModules([...new Set(modules)], true);
  const [found, ...others] =
    spellingsOf(type)
      .map((spelling) =>
        listed.flatMap(({ file, classes }) =>
          classes.filter(({ name }) => name === spelling).map((one) => ({ file, ...one })),
        ),
      )
      .find((some) => some.length > 0) ?? [];
  const unreadable = listed.find(
    ({ built, file }) => built === "unreadable" && (found ? file === found.file : !unique),
  );
  if (unreadable) return unreadableBuild(unreadable.file);
  if (!found || (unique && others.length > 0)) return undefined;
  if (found.exportName) return `${found.file}#${found.exportName}`;
  const message = `${type.name} is not exported. The container reads only the classes that a module exports.`;
  return { code: "invalid-decorator", message, position: found.position };
}

function nameOf(type: Class, classpath: readonly string[]): string | Problem {
  const { typesFileOf, modulesIn } = projectFiles();
  const modulesOf = (running: readonly string[]): string[] =>
    running
      .map((file) => (file.startsWith("file:") ? fileURLToPath(file) : file))
      .flatMap((file) => (isOwnFile(file) ? [] : (typesFileOf(file) ?? [])));
  const onClasspath = (): string[] =>
    classpath
      .flatMap((root) => [modulesIn(root, undefined, classpath)].flat())
      .filter((one) => typeof one === "string");
  const message = `Cannot find the module that declares and exports ${type.name || "this class"}. Give it @Configuration() or @Component(); in a bundle, use a context made by "beanwire compile".`;
  return (
    findIn(modulesOf(keptOn(type).files ?? []), type, false) ??
    findIn(modulesOf(loadedFilesExporting(type)), type, false) ??
    findIn(onClasspath(), type, true) ?? { code: "unknown-class", message }
  );
}

/** The names of these classes; and by name, both these and the classes that they import from the same modules. */
export function nameClasses(
  given: readonly Class[],
  classpath: readonly string[],
): { names: string[]; classes: Record<string, Class> } {
  const classes: Record<string, Class> = {};
  const names = given.map((type) => {
    const name = nameOf(type, classpath);
    if (typeof name !== "string") throw exceptionFor(name);
    classes[name] = type;
    return name;
  });
  const pending = new Map(Object.entries(classes));
  for (const [name, type] of pending) {
    const file = name.slice(0, name.lastIndexOf("#"));
    for (const imported of importsOf(type)) {
      const sibling = findIn([file], imported, false);
      if (typeof sibling === "string" && !pending.has(sibling)) pending.set(sibling, imported);
    }
  }
  return { names, classes: Object.fromEntries(pending) };
}
