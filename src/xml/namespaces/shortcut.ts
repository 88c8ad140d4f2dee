import type { Value } from "../../definitions/values";
import type { AttributeNode } from "../nodes";
import type { ReaderContext } from "../reader-context";
import { refValue, textValue } from "../value-slots";

const REF = "-ref";

/** "first-name" gives "firstName". */
function camelCase(name: string): string {
  return name.includes("-") ? name.replace(/-+(.?)/gu, (_, letter: string) => letter.toUpperCase()) : name;
}

/** What a p: or c: attribute says: text, or with "-ref" after the name, a bean. */
export function readShortcut(attribute: AttributeNode, context: ReaderContext): { name: string; value: Value } {
  const { localName, value, position } = attribute;
  return localName.endsWith(REF)
    ? { name: camelCase(localName.slice(0, -REF.length)), value: refValue(value, attribute, context) }
    : { name: camelCase(localName), value: textValue(value, position) };
}
