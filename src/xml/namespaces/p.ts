import { Namespace } from "../declarations";
import { readShortcut } from "./shortcut";

/** Properties as attributes: `p:name="Ada"`, `p:teacher-ref="grace"`. */
export const p = new Namespace({
  prefix: "p",
  attribute(attribute, context) {
    const { name, value } = readShortcut(attribute, context);
    context.members!.addProperty({ name, value, position: attribute.position }, attribute, context);
  },
});
