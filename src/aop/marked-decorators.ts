// Decorators that ran but are not in the type model: the class has no source, or a factory declares only its interface.
import { exceptionFor } from "../errors/exceptions";
import type { SourcePosition } from "../errors/position";
import type { Class, ClassSource } from "../types/class-source";
import {
  UNTYPED,
  type Annotation,
  type AnnotationArgument,
  type Member,
  type ObjectType,
  type Type,
} from "../types/model";
import { isClass, reflectedType, signatureOf } from "../types/reflect";
import { ancestorsOf, findMember } from "../types/relations";
import { builtInTag, isPlainObject } from "../wiring/runtime-types";
import { inheritedAnnotations } from "./annotations";
import { hasAnyMarks, marksOn, type Mark } from "./decorator-marks";
import type { MarkedDecorators } from "./subject";

interface UnseenMark extends Mark {
  /** Unset for a class's. */
  readonly method: string | undefined;
  /** The prototype that it was found on. */
  readonly holder: object;
}

const classesByType = new WeakMap<ObjectType, Class>();

/** The class that a decorator was given when it ran. */
export function markedClass(type: ObjectType): Class | undefined {
  return classesByType.get(type);
}

/** Short of Object's. */
function prototypesFrom(prototype: unknown): object[] {
  const chain: object[] = [];
  for (let at = prototype; at && Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) chain.push(at);
  return chain;
}

function ownValue(holder: object, key: string): unknown {
  return Object.getOwnPropertyDescriptor(holder, key)?.value;
}

function unseenMarks(
  classes: ClassSource,
  prototype: unknown,
  type: Type | undefined,
  names: readonly string[],
): UnseenMark[] {
  if (!hasAnyMarks() || names.length === 0) return [];
  const isSeen = ({ name, method, holder }: UnseenMark): boolean => {
    if (type?.kind !== "object" || inheritedAnnotations(classes, type, method, [name]).length === 0) return false;
    // Otherwise what the model shows is that of a class above.
    const own = classes.typeOfClass(holder.constructor as Class);
    const hasBase = prototypesFrom(holder)
      .slice(1)
      .some((above) => marksOn(ownValue(above, method ?? "constructor")).length > 0);
    return !hasBase || ancestorsOf(classes, type).some(({ id }) => id === own?.id);
  };
  return prototypesFrom(prototype)
    .flatMap((holder) =>
      Object.getOwnPropertyNames(holder).flatMap((key) =>
        marksOn(ownValue(holder, key)).map((mark) => ({
          ...mark,
          holder,
          method: key === "constructor" ? undefined : key,
        })),
      ),
    )
    .filter((mark) => names.includes(mark.name) && !isSeen(mark));
}

/** For the decorators that have to be known before the bean exists. To skip one in silence would be worse. */
export function checkDecoratorsAreSeen(
  classes: ClassSource,
  prototype: unknown,
  type: Type | undefined,
  names: readonly string[],
  beanName: string,
): void {
  const [unseen] = unseenMarks(classes, prototype, type, names);
  if (!unseen) return;
  const place = unseen.method === undefined ? "its class" : `its method "${unseen.method}"`;
  const message =
    `The bean "${beanName}" has @${unseen.name}() on ${place}, but decorators are read from source files and that one was not found. ` +
    `Keep the source beside the build, or use "beanwire compile". If a factory makes the bean, declare its class as the return type.`;
  throw exceptionFor({ code: "invalid-decorator", message });
}

function argumentOf(given: unknown, depth = 0): AnnotationArgument {
  if (typeof given === "string" || typeof given === "number" || typeof given === "boolean")
    return { kind: "value", value: given };
  if (isClass(given)) {
    const type = reflectedType(given);
    classesByType.set(type, given);
    return { kind: "class", type };
  }
  if (Array.isArray(given) && depth < 2) return { kind: "array", items: given.map((item) => argumentOf(item, 2)) };
  if (!isPlainObject(given) || depth > 0) return { kind: "opaque", text: `a ${typeof given}` };
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  return { kind: "object", entries: entries.map(([name, value]) => [name, argumentOf(value, 1)]) };
}

function reflectedMethod(name: string, method: unknown): Member {
  const returns: Type = builtInTag(method) === "AsyncFunction" ? { kind: "promise", value: UNTYPED } : UNTYPED;
  return { name, kind: "method", type: { kind: "function" }, signatures: [{ ...signatureOf(method), returns }] };
}

/** For the decorators that can be acted on once the bean exists. `position` is the bean's, since theirs is not known. */
export function markedDecorators(
  classes: ClassSource,
  prototype: unknown,
  type: ObjectType,
  names: readonly string[],
  position: SourcePosition,
): MarkedDecorators | undefined {
  const marks = unseenMarks(classes, prototype, type, names);
  if (marks.length === 0) return undefined;
  const chain = prototypesFrom(prototype);
  const holdersOf = (method: string): object[] =>
    chain.slice(
      Math.max(
        chain.findIndex((holder) => Object.hasOwn(holder, method)),
        0,
      ),
    );
  const nearest = (method: string, key: string | undefined, wanted: readonly string[]): Annotation[] => {
    const holders = holdersOf(method);
    const found = marks.filter(
      (mark) => mark.method === key && wanted.includes(mark.name) && holders.includes(mark.holder),
    );
    return found
      .filter(({ holder }) => holder === found[0]!.holder)
      .map(({ name, given }) => ({
        id: `beanwire#${name}`,
        name,
        position,
        args: given === undefined ? [] : [argumentOf(given)],
      }));
  };
  const unlisted = [...new Set(marks.flatMap(({ method }) => method ?? []))].filter(
    (name) => !findMember(classes, type, name),
  );
  return {
    prototype: prototype as object,
    members: unlisted.map((name) => reflectedMethod(name, ownValue(holdersOf(name)[0]!, name))),
    onMethod: (method, wanted) => nearest(method, method, wanted),
    onClassOf: (method, wanted) => nearest(method, undefined, wanted),
  };
}
