import type { Annotation } from "../../types/model";

const OURS = "beanwire#";

function givenTo({ args }: Annotation): Annotation[] {
  return args.flatMap((argument) => (argument.kind === "annotation" ? [argument.annotation] : []));
}

function keyOf({ id, position, args }: Annotation): string {
  return `${id} ${position.file}:${position.line}:${position.column} ${JSON.stringify(args)}`;
}

/** These decorators, each followed by those that it is composed of. */
export function flatten(annotations: readonly Annotation[] = []): Annotation[] {
  const expand = (annotation: Annotation): Annotation[] => {
    const parts = annotation.id === `${OURS}composeDecorators` ? givenTo(annotation) : (annotation.composedOf ?? []);
    // What a composed decorator gives to Parameter is for that parameter alone.
    const forParameters = new Set(
      parts.flatMap((part) => (part.id === `${OURS}Parameter` ? givenTo(part).map(keyOf) : [])),
    );
    return [annotation, ...parts.filter((part) => !forParameters.has(keyOf(part))).flatMap(expand)];
  };
  return [...new Map(annotations.flatMap(expand).map((annotation) => [keyOf(annotation), annotation])).values()];
}

/** The name of one of our own decorators. */
export function ownName({ id }: Annotation): string | undefined {
  return id.startsWith(OURS) ? id.slice(OURS.length) : undefined;
}

/** Those of our decorators that have these names, also where a user's own is composed of them. */
export function ownAnnotations(annotations: readonly Annotation[] | undefined, names: readonly string[]): Annotation[] {
  return annotations ? flatten(annotations).filter((one) => names.includes(ownName(one) ?? "")) : [];
}

export function ownAnnotation(annotations: readonly Annotation[] | undefined, name: string): Annotation | undefined {
  return ownAnnotations(annotations, [name])[0];
}
