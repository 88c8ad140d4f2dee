// Classes that no analysis made a bean of, though a start may: those of an abstract parent, of an overridden bean,
// of a configuration whose condition failed, and of an expression that is only evaluated on a call.
import type { BeanDefinition } from "../definitions/bean-definition";
import { childValues } from "../definitions/values";
import type { Limits } from "../errors/limits";
import { isProblem } from "../errors/problem";
import { namesIn, parseTemplate } from "../expression/parse";
import type { ClassReference } from "../types/class-source";
import type { Analysis } from "../validate/analysis";
import { definitionValues } from "../wiring/class-references";
import { javaType } from "../wiring/java-types";
import { annotationsIn, argumentsOf } from "./annotations";
import { statementsIn } from "./profile-runs";
import type { Recording } from "./recording";

function classesInText(text: string, limits: Limits): string[] {
  if (!/\bT\(|\bnew\s/.test(text)) return [];
  // A decorator's condition or key is an expression with no "#{…}" around it.
  const template = (text.includes("#{") ? text : `#{${text}}`).replace(/\$\{[^{}]*\}/g, "0");
  const expression = parseTemplate(template, limits);
  return isProblem(expression) ? [] : namesIn(expression).classes;
}

function classesInDefinition(outer: BeanDefinition, limits: Limits): ClassReference[] {
  const names: (string | undefined)[] = [];
  const definitions = [outer];
  for (const definition of definitions) {
    names.push(definition.className, ...definition.constructorArguments.map(({ typeName }) => typeName));
    const values = definitionValues(definition);
    for (const value of values) {
      if (value.kind === "bean") definitions.push(value.definition);
      else if (value.kind === "constant") names.push(value.field.replace(/\.[^.]*$/, ""));
      else if (value.kind !== "text") for (const child of childValues(value)) values.push(child);
      else names.push(value.typeName, ...(value.text.includes("#{") ? classesInText(value.text, limits) : []));
    }
  }
  return names.flatMap((name) => (name && !javaType(name) ? [{ name, origin: outer.origin }] : []));
}

function classesInDecorators({ declarationsAsked, project }: Recording, limits: Limits): ClassReference[] {
  return [...declarationsAsked]
    .flatMap((id) => annotationsIn(project.declaration(id)!))
    .flatMap((annotation) =>
      argumentsOf([annotation])
        .flatMap((one) =>
          one.kind === "value" && typeof one.value === "string" ? classesInText(one.value, limits) : [],
        )
        .map((name) => ({ name, origin: annotation.position.file })),
    );
}

export function recordDormantClasses(recording: Recording, analyses: readonly Analysis[]): void {
  const { limits } = analyses[0]!.host;
  const documents = new Map(analyses.flatMap(({ loader }) => [...loader.documents]));
  const written = [...documents.values()]
    .flatMap(({ statements }) => [...statementsIn(statements)])
    .flatMap(([one]) => (one.kind === "bean" ? classesInDefinition(one.definition, limits) : []));
  const references = [...written, ...classesInDecorators(recording, limits)];
  recording.classes.prepare(references);
  for (const reference of references) recording.classes.resolve(reference);
}
