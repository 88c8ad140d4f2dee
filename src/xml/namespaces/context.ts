import { z } from "zod";
import type { BeanDefinition } from "../../definitions/bean-definition";
import { flag, integer, Namespace, oneOf, optional } from "../declarations";
import type { ElementNode } from "../nodes";
import type { ReaderContext } from "../reader-context";
import { textValue } from "../value-slots";
import {
  asBoolean,
  asInteger,
  asRef,
  asText,
  asTextIfAny,
  propertiesFrom,
  type AttributeProperty,
} from "./attribute-properties";
import { ANNOTATION_ELEMENTS } from "./context-annotations";
import { FILE_ATTRIBUTES, FILE_PROPERTIES } from "./property-files";

const SOURCES_CONFIGURER = "org.springframework.context.support.PropertySourcesPlaceholderConfigurer";
const PLACEHOLDER_CONFIGURER = "org.springframework.beans.factory.config.PropertyPlaceholderConfigurer";
const OVERRIDE_CONFIGURER = "org.springframework.beans.factory.config.PropertyOverrideConfigurer";

const CONFIGURER_ATTRIBUTES = {
  ...FILE_ATTRIBUTES,
  "properties-ref": optional("A bean that holds more properties."),
  "file-encoding": optional("The encoding of the files."),
  order: integer("Its place among several such elements: the lowest goes first."),
};

function configurer(
  className: string,
  element: ElementNode,
  context: ReaderContext,
  own: Record<string, AttributeProperty>,
): BeanDefinition {
  const definition = context.newDefinition(className);
  definition.infrastructure = true;
  definition.properties = propertiesFrom(element, {
    ...FILE_PROPERTIES,
    "properties-ref": ["properties", asRef],
    "file-encoding": ["fileEncoding", asTextIfAny],
    order: ["order", asInteger],
    ...own,
  });
  return definition;
}

export const context = new Namespace({
  prefix: "context",
  elements: {
    "property-placeholder": {
      description: "Fills in ${key} placeholders from the environment and from properties files.",
      attributes: z.strictObject({
        ...CONFIGURER_ATTRIBUTES,
        "ignore-unresolvable": flag("Whether a placeholder with no value is left as written, for a later element."),
        "system-properties-mode": oneOf(
          ["ENVIRONMENT", "NEVER", "FALLBACK", "OVERRIDE"],
          "Whether variables are used, and whether they win over the files. The default is ENVIRONMENT.",
        ),
        "value-separator": optional('What stands between a key and its default. The default is ":".'),
        "trim-values": optional("Whether space around a filled-in text is dropped."),
        "null-value": optional("A text that stands for null."),
      }),
      parse(element, context) {
        const usesEnvironment = (element.getAttribute("system-properties-mode") ?? "ENVIRONMENT") === "ENVIRONMENT";
        return configurer(usesEnvironment ? SOURCES_CONFIGURER : PLACEHOLDER_CONFIGURER, element, context, {
          "ignore-unresolvable": ["ignoreUnresolvablePlaceholders", asBoolean],
          "system-properties-mode": [
            "systemPropertiesModeName",
            ({ value, position }) =>
              usesEnvironment ? undefined : textValue(`SYSTEM_PROPERTIES_MODE_${value}`, position),
          ],
          "value-separator": ["valueSeparator", asText],
          "trim-values": ["trimValues", ({ value, position }) => textValue(value, position, "boolean")],
          "null-value": ["nullValue", asText],
        });
      },
    },
    "property-override": {
      description: 'Sets properties of beans from lines such as "pool.size=10" in properties files.',
      attributes: z.strictObject({
        ...CONFIGURER_ATTRIBUTES,
        "ignore-unresolvable": flag("Whether a line that names no bean is passed over."),
      }),
      parse: (element, context) =>
        configurer(OVERRIDE_CONFIGURER, element, context, { "ignore-unresolvable": ["ignoreInvalidKeys", asBoolean] }),
    },
    ...ANNOTATION_ELEMENTS,
  },
  unsupported: ["load-time-weaver", "spring-configured", "mbean-export", "mbean-server"],
});
