// Decorators as the type model has them.
import { excerpt } from "../decorators/reading/excerpt";
import { ownAnnotations } from "../decorators/reading/flatten";
import { didYouMean } from "../errors/suggest";
import type { ClassSource } from "../types/class-source";
import type { Annotation, AnnotationArgument, ObjectType } from "../types/model";
import { ancestorsOf, findMember } from "../types/relations";
import { Refusal } from "./refusal";

/** On a method, or else on the nearest one that it overrides. With no method, on the class or the nearest above it. */
export function inheritedAnnotations(
  classes: ClassSource,
  type: ObjectType,
  method: string | undefined,
  names: readonly string[],
): Annotation[] {
  for (const ancestor of ancestorsOf(classes, type)) {
    const holder = method === undefined ? classes.declaration(ancestor.id) : findMember(classes, ancestor, method);
    const found = ownAnnotations(holder?.annotations, names);
    if (found.length > 0) return found;
  }
  return [];
}

export function refuseDecorator({ name, position }: Annotation, why: string): never {
  throw new Refusal({ code: "invalid-decorator", message: `@${name}() ${why}`, position });
}

/** Without its parentheses, it throws as its module loads. */
export function checkCalled(annotation: Annotation): void {
  if (annotation.bare) refuseDecorator(annotation, "needs its parentheses.");
}

interface Scalars {
  string: string;
  number: number;
  boolean: boolean;
}

/** A decorator's one argument. Anything but an object of options stands for the first of `names`. */
export class Options {
  readonly #entries: ReadonlyMap<string, AnnotationArgument>;

  constructor(
    private readonly annotation: Annotation,
    names: readonly string[],
  ) {
    checkCalled(annotation);
    const [given] = annotation.args;
    if (given?.kind === "opaque") {
      refuseDecorator(
        annotation,
        `is read without running code, so it cannot take ${excerpt(given.text)}. Use constants.`,
      );
    }
    const entries = given?.kind === "object" ? given.entries : given ? [["value", given] as const] : [];
    this.#entries = new Map(entries.map(([name, value]) => [name === "value" ? names[0]! : name, value]));
    const stray = [...this.#entries.keys()].find((name) => !names.includes(name));
    if (stray !== undefined) {
      refuseDecorator(
        annotation,
        `has no option "${stray}".${didYouMean(stray, names) || ` It takes ${names.join(", ")}.`}`,
      );
    }
    const keys = entries.map(([name]) => name);
    if (names[0] !== "value" && keys.includes("value") && keys.includes(names[0]!)) {
      refuseDecorator(annotation, `takes "value" or "${names[0]}", not both.`);
    }
  }

  get<Kind extends keyof Scalars>(name: string, ...kinds: Kind[]): Scalars[Kind] | undefined {
    const given = this.#entries.get(name);
    if (!given) return undefined;
    if (given.kind === "value" && kinds.includes(typeof given.value as Kind)) return given.value as Scalars[Kind];
    refuseDecorator(this.annotation, `needs a constant ${kinds.join(" or ")} for "${name}".`);
  }

  /** One name or class, or an array of them. */
  list(name: string): (string | ObjectType)[] {
    const given = this.#entries.get(name);
    return (given?.kind === "array" ? given.items : given ? [given] : []).map((item) => {
      if (item.kind === "class") return item.type;
      if (item.kind === "value" && typeof item.value === "string") return item.value;
      refuseDecorator(this.annotation, `needs constants for "${name}".`);
    });
  }

  texts(name: string): string[] {
    return this.list(name).map((item) =>
      typeof item === "string" ? item : refuseDecorator(this.annotation, `needs texts for "${name}".`),
    );
  }
}

export function textArgument(annotation: Annotation): string {
  return new Options(annotation, ["value"]).get("value", "string") ?? refuseDecorator(annotation, "needs a pointcut.");
}

function plainValue(argument: AnnotationArgument): unknown {
  if (argument.kind === "value") return argument.value;
  if (argument.kind === "array") return argument.items.map(plainValue);
  if (argument.kind !== "object") return undefined;
  return Object.fromEntries(argument.entries.map(([name, entry]) => [name, plainValue(entry)]));
}

/** What advice is given for a decorator: its object of options, or else its argument as `value`. */
export function annotationValue({ args: [given] }: Annotation): unknown {
  if (!given) return {};
  return given.kind === "object" ? plainValue(given) : { value: plainValue(given) };
}
