// The decorators of classes, members and parameters, read once for each container.
import type { ProblemReporter } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { Engine } from "../../factory/engine";
import type { ClassSource, ResolvedClass } from "../../types/class-source";
import type { Annotation, Member, ObjectType, Parameter, TypeDeclaration } from "../../types/model";
import { ancestorsOf, requiredCount } from "../../types/relations";
import { misuse, readDecorations, type Decoration, type Decorations } from "./decorations";
import { ownAnnotations } from "./flatten";
import { INJECTING, type DecoratorName } from "./grammar";

/** As in Java, these hold for a method that overrides the decorated one. */
const INHERITED: readonly DecoratorName[] = ["Bean", "PostConstruct", "PreDestroy", "EventListener"];
const INJECTION_DETAILS: readonly DecoratorName[] = ["Qualifier", "Named", "Lazy", "Parameter"];

export interface DecoratedParameter {
  readonly parameter: Parameter;
  readonly decorations: Decorations;
}

export interface DecoratedMember {
  readonly member: Member;
  readonly decorations: Decorations;
  readonly parameters: readonly DecoratedParameter[];
  /** How far up the class that declares it is: 0 for the class itself. */
  readonly height: number;
}

function hasAny(annotations: readonly Annotation[] | undefined, names: readonly string[]): boolean {
  return ownAnnotations(annotations, names).length > 0;
}

/** A .d.ts file shows a private method as a field with no type. */
function mayBeMethod({ kind, hidden, type }: Member): boolean {
  return kind === "method" || (hidden === true && type.kind === "untyped");
}

export class DecoratorReader {
  readonly #classes = new Map<string, Decorations>();
  readonly #members = new WeakMap<readonly Member[], readonly DecoratedMember[]>();

  constructor(
    private readonly classes: ClassSource,
    private readonly problems: ProblemReporter,
  ) {}

  ofClass({ id }: ObjectType): Decorations {
    let decorations = this.#classes.get(id);
    if (decorations) return decorations;
    decorations = readDecorations(this.classes.declaration(id)?.annotations, "class", this.problems);
    this.#classes.set(id, decorations);
    return decorations;
  }

  /** In Spring's order: a base class before its subclass, and in each the fields before the methods. */
  members(type: ObjectType): readonly DecoratedMember[] {
    const members = this.classes.declaration(type.id)?.members ?? [];
    let decorated = this.#members.get(members);
    if (decorated) return decorated;
    const line = this.#line(type);
    const isMethod = ({ member }: DecoratedMember): number => Number(member.kind !== "field");
    decorated = members
      .flatMap((member) => this.#inheritedMember(member, line) ?? [])
      .sort((a, b) => b.height - a.height || isMethod(a) - isMethod(b));
    this.#members.set(members, decorated);
    return decorated;
  }

  /** Of a class's static members, only Bean methods can be decorated. */
  statics({ statics }: ResolvedClass): readonly DecoratedMember[] {
    let decorated = this.#members.get(statics);
    if (decorated) return decorated;
    decorated = statics.flatMap((member) => {
      const one = this.#member(member, member.annotations, 0);
      if (!one || one.decorations.first("Bean")) return one ?? [];
      const [decoration] = [one, ...one.parameters].flatMap(({ decorations }) => decorations.all);
      misuse(this.problems, `${decoration!.name} cannot stand on a static member.`, decoration!.position);
      return [];
    });
    this.#members.set(statics, decorated);
    return decorated;
  }

  constructorParameters(type: ObjectType, parameters: readonly Parameter[]): DecoratedParameter[] {
    const names = (list: readonly Parameter[] = []): string => list.map(({ name }) => name).join();
    // An inherited constructor comes with what its own class says about it.
    const bases = this.#line(type)
      .slice(1)
      .filter(({ constructors }) => names(constructors?.[0]?.parameters) === names(parameters));
    const forwarded = [type, ...bases].flatMap(({ id, name }) =>
      this.ofClass({ kind: "object", id, name }).named("Parameter"),
    );
    return this.#parameters(parameters, forwarded, `The constructor of ${type.name}`);
  }

  /** The class and those that it extends, nearest first. */
  #line(type: ObjectType): TypeDeclaration[] {
    return ancestorsOf(this.classes, type).flatMap(({ id }) => {
      const declaration = this.classes.declaration(id);
      return declaration?.form === "class" ? [declaration] : [];
    });
  }

  #inheritedMember(member: Member, line: readonly TypeDeclaration[]): DecoratedMember | undefined {
    const height = Math.max(
      0,
      line.findIndex(({ id }) => id === member.inheritedFrom),
    );
    if (member.annotations || member.kind === "accessor") return this.#member(member, member.annotations, height);
    for (let above = height + 1; above < line.length; above++) {
      const hidden = line[above]!.members?.find(({ name }) => name === member.name)?.annotations;
      if (hidden && (member.kind === "field" || hasAny(hidden, INHERITED))) return this.#member(member, hidden, above);
    }
    return this.#member(member, undefined, height);
  }

  #member(member: Member, annotations: readonly Annotation[] | undefined, height: number): DecoratedMember | undefined {
    const written = member.kind === "method" ? (member.signatures?.[0]?.parameters ?? []) : [];
    if (!annotations && !written.some((parameter) => parameter.annotations)) return undefined;
    const place = !mayBeMethod(member) ? "field" : hasAny(annotations, ["Bean"]) ? "bean method" : "method";
    const decorations = readDecorations(annotations, place, this.problems);
    const parameters = this.#parameters(written, decorations.named("Parameter"), `The method "${member.name}"`);
    const decorated = { member, decorations, parameters, height };
    const [first] = [decorated, ...parameters].flatMap((one) => one.decorations.all);
    // One that was left out has been reported, and what depends on it would only echo that.
    const isComplete = decorations.first(...INJECTING) || !hasAny(annotations, INJECTING);
    const fault = first && isComplete ? faultOf(decorated) : undefined;
    if (fault) misuse(this.problems, fault, first!.position);
    return first && isComplete && !fault ? decorated : undefined;
  }

  #parameters(parameters: readonly Parameter[], forwarded: readonly Decoration[], owner: string): DecoratedParameter[] {
    const names = parameters.map(({ name }) => name);
    for (const decoration of forwarded) {
      const name = decoration.text("parts") ?? "";
      if (names.includes(name)) continue;
      misuse(this.problems, `${owner} has no parameter "${name}".${didYouMean(name, names)}`, decoration.position);
    }
    return parameters.map((parameter) => {
      const given = forwarded
        .filter((decoration) => decoration.text("parts") === parameter.name)
        .flatMap((decoration) => decoration.items("parts"))
        .flatMap((part) => (part.kind === "annotation" ? [part.annotation] : []));
      const annotations = [...(parameter.annotations ?? []), ...given];
      return { parameter, decorations: readDecorations(annotations, "parameter", this.problems) };
    });
  }
}

/** What is wrong with a member whose decorators are each right by themselves. */
function faultOf({ member, decorations, parameters }: DecoratedMember): string | undefined {
  const { name, kind } = member;
  const injecting = decorations.named(...INJECTING);
  const bean = decorations.first("Bean");
  const callback = decorations.first("PostConstruct", "PreDestroy");
  const signature = member.signatures?.[0];
  const required = signature ? requiredCount(signature) : 0;
  if (injecting.length > 0 && kind === "accessor" && member.readonly) return `"${name}" has no setter to inject with.`;
  const single = decorations.first("Value", "Resource");
  if (single && kind === "method" && parameters.length !== 1) {
    return `${single.name} needs a method with one parameter, but "${name}" has ${parameters.length}.`;
  }
  if (callback && required > 0) return `The method "${name}" needs arguments, so it cannot have ${callback.name}.`;
  if (bean && kind !== "method") return `The Bean method "${name}" is private, so its .d.ts file has lost its types.`;
  const listener = decorations.first("EventListener");
  if (listener && (required > 1 || (parameters.length === 0 && listener.classes("classes").length === 0))) {
    return `The listener "${name}" needs one parameter, whose type says which events it takes, or classes given to EventListener.`;
  }
  if (bean) return undefined;
  if (!listener && decorations.first("Order")) return "Order on a method needs Bean or EventListener beside it.";
  const detail = decorations.first(...INJECTION_DETAILS) ?? parameters.flatMap((one) => one.decorations.all)[0];
  if (!detail || injecting.length > 0) return undefined;
  return `${detail.name} has no effect here, since nothing is injected. Add Autowired to "${name}".`;
}

const readers = new WeakMap<Engine, DecoratorReader>();

export function readerOf(engine: Engine): DecoratorReader {
  let reader = readers.get(engine);
  if (!reader) readers.set(engine, (reader = new DecoratorReader(engine.classes, engine.host.problems)));
  return reader;
}
