import type { Annotation, AnnotationArgument, TypeDeclaration } from "../types/model";

/** The arguments of these decorators, with those nested in them and those of the decorators that they are composed of. */
export function argumentsOf(annotations: readonly Annotation[] = []): AnnotationArgument[] {
  const all: AnnotationArgument[] = annotations.map((annotation) => ({ kind: "annotation", annotation }));
  for (const one of all) {
    if (one.kind === "array") all.push(...one.items);
    else if (one.kind === "object") all.push(...one.entries.map(([, entry]) => entry));
    else if (one.kind === "annotation") all.push(...one.annotation.args, ...argumentsOf(one.annotation.composedOf));
  }
  return all;
}

/** Those on a class, its members and their parameters. */
export function annotationsIn({ annotations = [], members = [], constructors = [] }: TypeDeclaration): Annotation[] {
  const signatures = [...constructors, ...members.flatMap((member) => member.signatures ?? [])];
  const places = [...members, ...signatures.flatMap(({ parameters }) => parameters)];
  return [...annotations, ...places.flatMap((place) => place.annotations ?? [])];
}
