import type { SourcePosition } from "../errors/position";
import type { BeanDefinition } from "./bean-definition";

interface Located {
  readonly position?: SourcePosition;
}

/** A placeholder that was filled in, and the property source that supplied it; none where its default did. */
export interface PlaceholderUse {
  readonly key: string;
  readonly source?: string;
  /** The value is a YAML or JSON list, joined by commas. */
  readonly list?: boolean;
  /** The line that gives the value. Only `validate` and `inspect` look it up. */
  readonly position?: SourcePosition;
}

export interface TextValue extends Located {
  readonly kind: "text";
  readonly text: string;
  /** From `type=`, or the `value-type` or `key-type` of the collection around it. */
  readonly typeName?: string;
  /** The text before its placeholders were filled in. */
  readonly written?: string;
  readonly placeholders?: readonly PlaceholderUse[];
}

export interface NullValue extends Located {
  readonly kind: "null";
}

export interface RefValue extends Located {
  readonly kind: "ref";
  readonly name: string;
  /** `<ref parent>`: look in the parent context only. */
  readonly toParent?: boolean;
  /** Inject a proxy that looks the bean up at each use. */
  readonly deferred?: boolean;
}

export interface IdrefValue extends Located {
  readonly kind: "idref";
  readonly name: string;
}

export interface InnerBeanValue extends Located {
  readonly kind: "bean";
  readonly name?: string;
  readonly definition: BeanDefinition;
}

export interface ListValue extends Located {
  readonly kind: "list" | "set" | "array";
  readonly items: readonly Value[];
  /** `value-type`. The reader also copies it to each text item that has no type of its own. */
  readonly typeName?: string;
  readonly merge?: boolean;
  /** For the sorted collections of the JDK, such as TreeSet. */
  readonly sorted?: boolean;
}

/** The keys and values of `props` are all text. */
export interface MapValue extends Located {
  readonly kind: "map" | "props";
  readonly entries: readonly (readonly [key: Value, value: Value])[];
  readonly merge?: boolean;
  readonly sorted?: boolean;
}

/** A static field, as "class.FIELD". */
export interface ConstantValue extends Located {
  readonly kind: "constant";
  readonly field: string;
}

/** What a property path such as "spouse.age" reaches from `target`. */
export interface PathValue extends Located {
  readonly kind: "path";
  readonly target: Value;
  readonly path: string;
}

/** Whichever beans fit the type of the place where this stands. */
export interface AutowiredValue extends Located {
  readonly kind: "autowired";
  /** Unset: required unless the target is optional. */
  readonly required?: boolean;
  readonly qualifier?: string;
  /** A bean of this name wins before types are looked at. */
  readonly preferredName?: string;
  /** A collection that no bean goes into is empty, as Spring has it for a constructor or a Bean method. */
  readonly mayBeEmpty?: boolean;
  readonly deferred?: boolean;
}

/** A ready-made object, given by code. It cannot be stored. */
export interface ObjectValue extends Located {
  readonly kind: "object";
  readonly value: unknown;
}

export type Value =
  | TextValue
  | NullValue
  | RefValue
  | IdrefValue
  | InnerBeanValue
  | ListValue
  | MapValue
  | ConstantValue
  | PathValue
  | AutowiredValue
  | ObjectValue;

export interface PropertyValue extends Located {
  /** A name, or a path such as "clazz.clazzId" or "limits[max]". */
  readonly name: string;
  readonly value: Value;
  /** Passed over where the class has no such property. */
  readonly optional?: boolean;
}

export interface ConstructorArgument extends Located {
  readonly index?: number;
  readonly name?: string;
  readonly typeName?: string;
  readonly value: Value;
}

/** A field to fill or a method to call before properties are set, as decorators ask for. */
export interface Injection extends Located {
  readonly member: string;
  /** One for a field; one a parameter for a method. */
  readonly values: readonly Value[];
}

export interface Qualifier extends Located {
  readonly typeName?: string;
  readonly value?: string;
  readonly attributes?: readonly (readonly [key: string, value: string])[];
}

export interface MethodOverride extends Located {
  readonly kind: "lookup" | "replace";
  readonly method: string;
  /** The bean to return, or the replacer. A lookup without one goes by the method's return type. */
  readonly bean?: string;
  readonly argumentTypes?: readonly string[];
  /** The method is the one that makes `bean`, so its class does not need that bean. */
  readonly ownProduct?: boolean;
}

/** The values directly inside a value. Those of an inner bean belong to its definition. */
export function childValues(value: Value): readonly Value[] {
  if ("items" in value) return value.items;
  if ("entries" in value) return value.entries.flat();
  return value.kind === "path" ? [value.target] : [];
}
