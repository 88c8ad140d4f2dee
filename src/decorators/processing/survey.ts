// Under `validate` and `compile`: visits all that a class could bring in under other profiles and properties, so that
// its profiles are known and a compiled context holds it. Nothing is registered.
import { isProblem } from "../../errors/problem";
import type { Engine } from "../../factory/engine";
import type { ClassReference } from "../../types/class-source";
import { awaited, withoutNull } from "../../types/relations";
import { readerOf } from "../reading/decorator-reader";
import { scan } from "../scanning/scan";
import { decoratorScan } from "../scanning/scan-requests";
import { AUTO_CONFIGURER, startersOf } from "./auto-configuration";
import { beanClassOf, beanMethodsOf, referenceTo, type BeanClass } from "./bean-class";
import { moduleResolves } from "./conditions";
import { infrastructureOf } from "./infrastructure";
import { documentLoaderOf, relativeTo } from "./resources";

/** The decorators of what a class's Bean methods would make. */
function visitMade(engine: Engine, beanClass: BeanClass): void {
  const signatures = beanMethodsOf(engine, beanClass).flatMap(({ member }) => member.signatures ?? []);
  for (const type of signatures.flatMap(({ returns, makes }) => [withoutNull(awaited(returns)), makes])) {
    if (type?.kind === "object") readerOf(engine).members(type);
  }
}

function visit(engine: Engine, beanClass: BeanClass): ClassReference[] {
  const { classes } = engine;
  const loader = documentLoaderOf(engine);
  const further: ClassReference[] = [];
  for (const one of [beanClass, ...beanMethodsOf(engine, beanClass)].flatMap(({ decorations }) => decorations.all)) {
    for (const expression of one.texts("expressions")) loader.noteProfile(expression);
    for (const name of one.texts("modules")) moduleResolves(engine, name, one.origin);
    for (const name of one.texts("type")) classes.resolve({ name, origin: one.origin });
    if (one.name === "ImportResource") {
      for (const location of one.texts("locations")) loader.preview(location, relativeTo(location, one));
    } else if (one.name === "Import") {
      further.push(...one.classes("classes").flatMap((type) => referenceTo(classes, type) ?? []));
    } else if (one.name === "ComponentScan") {
      further.push(...scan(engine, decoratorScan(engine, one).request).names.map((name) => ({ name })));
    } else if (one.name === "EnableAutoConfiguration") {
      classes.resolve({ name: AUTO_CONFIGURER, origin: one.position.file });
      further.push(...startersOf(engine, one.position.file).offers);
    }
  }
  for (const [{ position }, names] of infrastructureOf(beanClass.declaration)) {
    for (const name of names) classes.resolve({ name, origin: position.file });
  }
  visitMade(engine, beanClass);
  return further;
}

export function survey(engine: Engine, start: readonly BeanClass[], seen: Set<string>): void {
  const pending = [...start];
  for (const beanClass of pending) {
    if (seen.has(beanClass.type.id)) continue;
    seen.add(beanClass.type.id);
    const references = visit(engine, beanClass);
    engine.classes.prepare(references);
    for (const next of references.map((reference) => beanClassOf(engine, reference))) {
      if (!isProblem(next)) pending.push(next);
    }
  }
}
