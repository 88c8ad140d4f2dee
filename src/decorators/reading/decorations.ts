// Our decorators at one place, with their arguments checked and sorted by option.
import type { SourcePosition } from "../../errors/position";
import type { ProblemReporter } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { Annotation, AnnotationArgument, ObjectType } from "../../types/model";
import { excerpt } from "./excerpt";
import { flatten, ownName } from "./flatten";
import { GRAMMAR, type DecoratorName, type DecoratorRule, type Place } from "./grammar";

type Options = Map<string, AnnotationArgument[]>;

export class Decoration {
  constructor(
    readonly name: DecoratorName,
    /** Where it was applied, which for a part of a composed decorator is that decorator's place. */
    readonly position: SourcePosition,
    /** The file that it is written in, which its paths are relative to. */
    readonly origin: string,
    private readonly options: Options,
  ) {}

  items(option: string): readonly AnnotationArgument[] {
    return this.options.get(option) ?? [];
  }

  texts(option: string): string[] {
    return this.#values(option).filter((value) => typeof value === "string");
  }

  text(option: string): string | undefined {
    return this.texts(option)[0];
  }

  flag(option: string): boolean | undefined {
    return this.#values(option).find((value) => typeof value === "boolean");
  }

  number(option: string): number | undefined {
    return this.#values(option).find((value) => typeof value === "number");
  }

  classes(option: string): ObjectType[] {
    return this.items(option).flatMap((item) => (item.kind === "class" ? [item.type] : []));
  }

  #values(option: string): unknown[] {
    return this.items(option).flatMap((item) => (item.kind === "value" ? [item.value] : []));
  }
}

export class Decorations {
  static readonly NONE = new Decorations([]);

  constructor(readonly all: readonly Decoration[]) {}

  named(...names: readonly DecoratorName[]): Decoration[] {
    return this.all.filter(({ name }) => names.includes(name));
  }

  first(...names: readonly DecoratorName[]): Decoration | undefined {
    return this.all.find(({ name }) => names.includes(name));
  }
}

export function misuse(problems: ProblemReporter, message: string, position: SourcePosition | undefined): void {
  problems.error({ code: "invalid-decorator", message, position });
}

function unreadable(decorator: string, written: string): string {
  return `${decorator} is read without running any code, so it cannot take ${excerpt(written)}. Use a literal or a constant; for a value from the environment, a placeholder such as "\${name}".`;
}

/** The options, or why there are none. */
function sortArguments({ name, args, bare }: Annotation, rule: DecoratorRule): Options | string {
  if (bare) return `${name} needs its parentheses: @${name}().`;
  const known = Object.keys(rule.options);
  const given = args.flatMap((argument) =>
    argument.kind === "object" ? argument.entries : [[known[0] ?? "", argument] as const],
  );
  const options: Options = new Map();
  for (const [written, argument] of given) {
    // As in Java, `value` is the option that needs no name.
    const key = written === "value" ? (known[0] ?? written) : written;
    if (argument.kind === "value" && argument.value === null) continue;
    if (known.length === 0) return `${name} takes no arguments.`;
    if (!known.includes(key)) return `${name} has no option "${key}".${didYouMean(key, known)}`;
    const { expected, many, takes } = rule.options[key]!;
    const items = [...(options.get(key) ?? []), ...(many && argument.kind === "array" ? argument.items : [argument])];
    const refused = items.find((item) => !takes(item));
    if (refused?.kind === "opaque") return unreadable(name, refused.text);
    if (refused || (!many && items.length > 1)) return `"${key}" of ${name} must be ${expected}.`;
    options.set(key, items);
  }
  return rule.required && !options.get(known[0]!)?.length ? `${name} needs its "${known[0]}".` : options;
}

function misplaced(name: string, { places }: DecoratorRule, place: Place): string {
  if (place === "method" && places.includes("bean method")) return `${name} on a method needs Bean beside it.`;
  const allowed = places.map((one) => `a ${one}`).join(" or ");
  return `${name} cannot stand on a ${place}. It belongs on ${allowed}.`.replaceAll("bean method", "Bean method");
}

/** A decorator that is misused is reported and left out. */
export function readDecorations(
  annotations: readonly Annotation[] | undefined,
  place: Place,
  problems: ProblemReporter,
): Decorations {
  if (!annotations?.length) return Decorations.NONE;
  const decorations = annotations.flatMap((applied) =>
    flatten([applied]).flatMap((annotation) => {
      const name = ownName(annotation) as DecoratorName;
      const rule = GRAMMAR.get(name);
      if (!rule) return [];
      const options = rule.places.includes(place) ? sortArguments(annotation, rule) : misplaced(name, rule, place);
      if (typeof options !== "string")
        return [new Decoration(name, applied.position, annotation.position.file, options)];
      misuse(problems, options, applied.position);
      return [];
    }),
  );
  return new Decorations(decorations);
}
