import type { BeanDefinition } from "../definitions/bean-definition";
import type { Value } from "../definitions/values";
import type { SourcePosition } from "../errors/position";

/** Fills in the place of a definition that was built by code, and of each part of it that has none. */
export function locateDefinition(definition: BeanDefinition, position: SourcePosition, element: string): void {
  const locateValue = (value: Value): Value => {
    if (value.kind === "bean" && value.definition.origin === undefined) {
      locateDefinition(value.definition, position, element);
    }
    const placed = { ...value, position: value.position ?? position };
    if ("items" in placed) return { ...placed, items: placed.items.map(locateValue) };
    if (!("entries" in placed)) return placed;
    return { ...placed, entries: placed.entries.map(([key, item]) => [locateValue(key), locateValue(item)]) };
  };
  const locateMember = <Member extends { value: Value; position?: SourcePosition }>(member: Member): Member => ({
    ...member,
    value: locateValue(member.value),
    position: member.position ?? position,
  });

  if (definition.origin === undefined) definition.element = element;
  definition.origin ??= position.file;
  definition.position ??= position;
  definition.properties = definition.properties.map(locateMember);
  definition.constructorArguments = definition.constructorArguments.map(locateMember);
}
