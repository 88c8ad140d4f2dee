// The elements of the context namespace that switch decorators on.
import { z } from "zod";
import type { BeanDefinition } from "../../definitions/bean-definition";
import type { PropertyValue, Value } from "../../definitions/values";
import { flag, oneOf, optional, required, type ElementDeclaration } from "../declarations";
import type { ElementNode } from "../nodes";
import type { ReaderContext } from "../reader-context";
import { textValue } from "../value-slots";
import { asBoolean, asList, asText, propertiesFrom } from "./attribute-properties";

const PROCESSOR = "beanwire.annotations.AnnotationProcessor";
const SCANNER = "beanwire.annotations.ComponentScanner";
const AUTO_CONFIGURER = "beanwire.annotations.AutoConfigurer";

/** They are reported when the scan runs, so that a Java project's files still pass `validate --no-classes`. */
const SPRING_ONLY = ["resource-pattern", "name-generator", "scope-resolver"];

function infrastructure(className: string, context: ReaderContext): BeanDefinition {
  return Object.assign(context.newDefinition(className), { infrastructure: true, lazyInit: false });
}

function switchOn(context: ReaderContext): void {
  const definition = Object.assign(infrastructure(PROCESSOR, context), { element: "context:annotation-config" });
  context.registerIfAbsent(PROCESSOR, definition);
}

function filtersOf({ children }: ElementNode, localName: string): Value[] {
  return children.flatMap((filter) => {
    const [type, expression] = [filter.getAttribute("type"), filter.getAttribute("expression")];
    const isComplete = filter.localName === localName && type !== undefined && expression !== undefined;
    return isComplete ? [textValue(`${type} ${expression.trim()}`, filter.position)] : [];
  });
}

function scanProperties(element: ElementNode, { defaults }: ReaderContext): PropertyValue[] {
  const { position } = element;
  const unsupported = SPRING_ONLY.filter((name) => element.getAttribute(name) !== undefined);
  const lists = {
    includeFilters: filtersOf(element, "include-filter"),
    excludeFilters: filtersOf(element, "exclude-filter"),
    unsupported: unsupported.map((name) => textValue(name, position)),
  };
  const { lazyInit, autowire, initMethod, destroyMethod } = defaults;
  return [
    ...propertiesFrom(element, {
      "base-package": ["basePackage", asText],
      "use-default-filters": ["useDefaultFilters", asBoolean],
      "scoped-proxy": ["scopedProxy", ({ value }) => textValue(String(value !== "no"), position, "boolean")],
    }),
    ...Object.entries(lists).flatMap(([name, items]) =>
      items.length > 0 ? [{ name, position, value: { kind: "list", items, position } as const }] : [],
    ),
    ...Object.entries({ lazyInit, autowire, initMethod, destroyMethod }).flatMap(([name, given]) =>
      given && given !== "no" ? [{ name, position, value: textValue(String(given), position) }] : [],
    ),
  ];
}

function filter(description: string): ElementDeclaration {
  return {
    description,
    attributes: z.strictObject({
      type: z
        .enum(["annotation", "assignable", "regex", "aspectj", "custom"])
        .describe("The last two are not supported."),
      expression: required("A decorator, a class or interface, or a regular expression for dotted class names."),
    }),
  };
}

export const ANNOTATION_ELEMENTS: Readonly<Record<string, ElementDeclaration>> = {
  "annotation-config": {
    description: "Switches on the decorators of the beans' classes.",
    parse: (_element, context) => switchOn(context),
  },
  "component-scan": {
    description: "Defines a bean for each component in some packages, and switches decorators on.",
    attributes: z.strictObject({
      "base-package": required(
        "Dotted packages under the classpath, or folders such as ./services, with commas between.",
      ),
      "use-default-filters": flag("Whether the classes that have Component or the like are included. True by default."),
      "annotation-config": flag("Whether decorators are switched on too. True by default."),
      "scoped-proxy": oneOf(
        ["no", "interfaces", "targetClass"],
        "Whether components that are no singletons get a proxy.",
      ),
      ...Object.fromEntries(SPRING_ONLY.map((name) => [name, optional("Not supported.")])),
    }),
    content: [{ elements: ["include-filter", "exclude-filter"] }],
    parse(element, context) {
      const basePackage = element.getAttribute("base-package");
      if (basePackage?.trim() === "")
        context.error('"base-package" cannot be empty.', element.getAttributeNode("base-package"));
      if (!/^(false|0)$/.test(element.getAttribute("annotation-config") ?? "")) switchOn(context);
      if (!basePackage?.trim()) return undefined;
      return Object.assign(infrastructure(SCANNER, context), { properties: scanProperties(element, context) });
    },
  },
  "include-filter": filter("Makes a scan take these classes too."),
  "exclude-filter": filter("Makes a scan leave these classes out."),
  "auto-configuration": {
    description: "Loads application.properties, and the configuration that the application's dependencies offer.",
    attributes: z.strictObject({
      exclude: optional("Packages or configuration classes to leave out, with commas between."),
    }),
    parse(element, context) {
      switchOn(context);
      const properties = propertiesFrom(element, { exclude: ["exclude", asList] });
      return Object.assign(infrastructure(AUTO_CONFIGURER, context), { properties });
    },
  },
};
