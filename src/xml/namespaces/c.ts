import { readIndex } from "../bean-members";
import { Namespace } from "../declarations";
import { readShortcut } from "./shortcut";

/** Constructor arguments as attributes: `c:name="Ada"`, `c:_0-ref="grace"`, and `c:_` for one with no name or index. */
export const c = new Namespace({
  prefix: "c",
  attribute(attribute, context) {
    // Spring trims these values, though not those of the p namespace.
    const { name, value } = readShortcut({ ...attribute, value: attribute.value.trim() }, context);
    const byName = !name.startsWith("_");
    const index = byName || name === "_" ? undefined : readIndex(name.slice(1), attribute, context);
    const argument = { index, name: byName ? name : undefined, value, position: attribute.position };
    context.members!.addArgument(argument, attribute, context);
  },
});
