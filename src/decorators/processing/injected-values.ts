// What goes into a decorated field or parameter.
import type { ConstructorArgument, Value } from "../../definitions/values";
import type { SourcePosition } from "../../errors/position";
import type { Member, Parameter } from "../../types/model";
import { isOpen, withoutNull } from "../../types/relations";
import { isSimple } from "../../wiring/plan-autowired";
import { decapitalize } from "../../wiring/property-path";
import type { Decorations } from "../reading/decorations";
import type { DecoratedParameter } from "../reading/decorator-reader";

export interface InjectionPoint {
  /** Of the field, the parameter, or the property that a method sets. */
  readonly name: string;
  readonly decorations: Decorations;
  readonly position: SourcePosition | undefined;
  readonly mayBeEmpty?: boolean;
}

/** The property that a member stands for. Unset for a method that is no setter. */
export function propertyOf({ name, kind }: Member): string | undefined {
  if (kind !== "method") return name;
  return /^set\p{Lu}/u.test(name) ? decapitalize(name.slice("set".length)) : undefined;
}

export function injectedValue({ name, decorations, position, mayBeEmpty }: InjectionPoint): Value {
  const value = decorations.first("Value");
  if (value) return { kind: "text", text: value.text("text")!, position: value.position };
  const lazy = decorations.first("Lazy");
  const deferred = lazy && lazy.flag("lazy") !== false;
  const resource = decorations.first("Resource");
  const beanName = resource?.text("name");
  if (beanName) return { kind: "ref", name: beanName, deferred, position };
  return {
    kind: "autowired",
    required: decorations.first("Autowired")?.flag("required"),
    qualifier: decorations.first("Qualifier", "Named")?.text("name"),
    preferredName: resource && name,
    deferred,
    mayBeEmpty,
    position,
  };
}

/** An optional parameter that takes no bean, such as `retries = 3`, keeps its default. */
export function keepsDefault({ optional, rest, type }: Parameter): boolean {
  return (
    rest === true || (optional === true && (isSimple(type) || isOpen(type) || withoutNull(type).kind === "function"))
  );
}

/** By index, so that a mistake is reported at its parameter. `wanted` is asked about those that have no decorator. */
export function injectedArguments(
  parameters: readonly DecoratedParameter[],
  around: SourcePosition | undefined,
  wanted: (parameter: Parameter) => boolean = (parameter) => !keepsDefault(parameter),
): ConstructorArgument[] {
  return parameters.flatMap(({ parameter, decorations }, index) => {
    if (decorations.all.length === 0 && !wanted(parameter)) return [];
    const position = parameter.position ?? around;
    return [
      { index, position, value: injectedValue({ name: parameter.name, decorations, position, mayBeEmpty: true }) },
    ];
  });
}
