import { z } from "zod";
import { flag, Namespace, oneOf, optional, required, type ElementDeclaration, type Particle } from "../declarations";

const VALUES = ["bean", "ref", "idref", "value", "null", "array", "list", "set", "map", "props"];
const DEFAULTABLE = ["true", "false", "default"];
const AUTOWIRE_MODES = ["no", "byName", "byType", "constructor", "autodetect", "default"];
const DEPENDENCY_CHECKS = ["none", "objects", "simple", "all", "default"];

const DESCRIPTION: Particle = { elements: ["description"], atMostOne: true };
const ONE_VALUE: Particle = { elements: VALUES, foreign: true, atMostOne: true };

export const LIST_CONTENT: readonly Particle[] = [DESCRIPTION, { elements: VALUES, foreign: true }];
export const MAP_CONTENT: readonly Particle[] = [DESCRIPTION, { elements: ["entry"] }];
export const PROPS_CONTENT: readonly Particle[] = [{ elements: ["prop"] }];

/** The same content, for an element of another namespace. */
export function fromBeans(content: readonly Particle[]): Particle[] {
  return content.map((particle) => ({ ...particle, elements: particle.elements.map((name) => `beans:${name}`) }));
}

export const valueType = { "value-type": optional("The type that each text inside converts to.") };
export const keyType = { "key-type": optional("The type that each key given as text converts to.") };
export const propsValueType = { "value-type": optional("Has no effect: the values are always text.") };

const merge = oneOf(DEFAULTABLE, "Whether this adds to the parent bean's collection instead of replacing it.");
const value = optional("Text, converted to the type of the place that it goes to.");
const ref = optional("The name of the bean to pass.");
const local = optional('An old spelling of "bean".');
const keyAndValue = z.strictObject({ key: required("The entry's name."), value: required("The entry's text.") });

function collection(description: string): ElementDeclaration {
  return { description, attributes: z.strictObject({ ...valueType, merge }), content: LIST_CONTENT };
}

/** The grammar alone: document-parser, bean-parser and value-parser give these elements their meaning. */
export const beans = new Namespace({
  prefix: "beans",
  elements: {
    beans: {
      description: "A file of beans, or a group of them with its own profile and defaults.",
      attributes: z.strictObject({
        profile: optional('The profiles under which this is read, such as "dev,test" or "prod & !eu".'),
        "default-lazy-init": oneOf(DEFAULTABLE, "The lazy-init of beans that give none."),
        "default-merge": oneOf(DEFAULTABLE, "The merge of collections that give none."),
        "default-autowire": oneOf(AUTOWIRE_MODES, "The autowire of beans that give none."),
        "default-autowire-candidates": optional(
          'Patterns, such as "*Dao,*Service", for the beans that autowiring may pick.',
        ),
        "default-init-method": optional("A method to call after wiring, on each bean that has it."),
        "default-destroy-method": optional("A method to call on close, on each bean that has it."),
        "default-dependency-check": oneOf(DEPENDENCY_CHECKS, "Old: the dependency-check of beans that give none."),
      }),
      foreignAttributes: true,
      content: [DESCRIPTION, { elements: ["import", "alias", "bean"], foreign: true }, { elements: ["beans"] }],
    },
    description: { description: "A note for people who read the file.", content: "text" },
    import: {
      description: "Reads other bean files at this point.",
      attributes: z.strictObject({
        resource: required(
          "A path from this file, or a classpath:, classpath*: or file: location. It may be a pattern.",
        ),
      }),
    },
    alias: {
      description: "Gives a bean one more name.",
      attributes: z.strictObject({ name: required("A name that the bean has."), alias: required("The new name.") }),
    },
    bean: {
      description: "An object that the container makes and wires.",
      attributes: z.strictObject({
        id: optional("The bean's name."),
        name: optional("More names, separated by commas, semicolons or spaces."),
        class: optional('The class, as "./module#Export", "package#Export" or "com.shop.Name".'),
        parent: optional("A bean whose settings this one starts from."),
        scope: optional("singleton (the default), prototype, request, session, or a scope of your own."),
        abstract: flag("Whether this is only a template for other beans, and never made."),
        "lazy-init": oneOf(DEFAULTABLE, "Whether a singleton waits to be made until it is first needed."),
        autowire: oneOf(AUTOWIRE_MODES, "How to find beans for what the file does not set."),
        "depends-on": optional("Beans to make before this one, and to destroy after it."),
        "autowire-candidate": oneOf(DEFAULTABLE, "Whether autowiring by type may pick this bean."),
        primary: flag("Whether this bean wins when several fit a type."),
        "init-method": optional("A method to call once the bean is wired."),
        "destroy-method": optional("A method to call when the bean is destroyed."),
        "factory-method": optional("A method that makes the bean: a static one of the class, or one of factory-bean."),
        "factory-bean": optional("The bean whose factory-method makes this one."),
        singleton: oneOf(["true", "false"], 'An old spelling of scope="singleton" and scope="prototype".'),
        "dependency-check": oneOf(DEPENDENCY_CHECKS, "Old: which properties must have been set."),
      }),
      foreignAttributes: true,
      content: [
        DESCRIPTION,
        {
          elements: ["meta", "constructor-arg", "property", "qualifier", "lookup-method", "replaced-method"],
          foreign: true,
        },
      ],
    },
    meta: { description: "A named text for tools and post-processors.", attributes: keyAndValue },
    "constructor-arg": {
      description: "An argument for the constructor or the factory method.",
      attributes: z.strictObject({
        index: optional("The parameter's position, counting from 0."),
        name: optional("The parameter's name."),
        type: optional("The parameter's type."),
        value,
        ref,
      }),
      content: [DESCRIPTION, ONE_VALUE],
    },
    property: {
      description: "Sets a property through its setX method, its setter or its field.",
      attributes: z.strictObject({
        name: required('The property, or a path such as "address.city" or "limits[max]".'),
        value,
        ref,
      }),
      content: [DESCRIPTION, { elements: ["meta"] }, ONE_VALUE],
    },
    qualifier: {
      description: "A label by which an injection point can ask for this bean.",
      attributes: z.strictObject({ type: optional("The kind of qualifier."), value: optional("The label.") }),
      content: [{ elements: ["attribute"] }],
    },
    attribute: { description: "A further condition of a qualifier.", attributes: keyAndValue },
    "lookup-method": {
      description: "Makes a method return a bean, looked up at each call.",
      attributes: z.strictObject({
        name: optional("The method."),
        bean: optional("The bean to return. Without it, the method's return type decides."),
      }),
    },
    "replaced-method": {
      description: "Hands the calls of a method to another bean.",
      attributes: z.strictObject({
        name: optional("The method."),
        replacer: optional("The bean whose reimplement method takes the calls."),
      }),
      content: [{ elements: ["arg-type"] }],
    },
    "arg-type": {
      description: "The type of one parameter of a replaced method.",
      attributes: z.strictObject({ match: optional("The type's name, or a part of it.") }),
      content: "text",
    },
    ref: {
      description: "Another bean.",
      attributes: z.strictObject({ bean: ref, parent: optional("The name of a bean in the parent context."), local }),
    },
    idref: {
      description: "The name of a bean as text, checked to exist.",
      attributes: z.strictObject({ bean: optional("The name."), local }),
    },
    value: {
      description: "Text, with its spaces and line ends kept.",
      attributes: z.strictObject({ type: optional("The type that it converts to.") }),
      content: "text",
    },
    null: { description: "The value null.", content: "text" },
    array: collection("An array."),
    list: collection("An array, unless the target's type asks for another collection."),
    set: collection("A Set, unless the target's type asks for another collection."),
    map: {
      description: "A Map, or a plain object where the target's type asks for one.",
      attributes: z.strictObject({ ...keyType, ...valueType, merge }),
      content: MAP_CONTENT,
    },
    entry: {
      description: "A key of a map, and its value.",
      attributes: z.strictObject({
        key: optional("The key, as text."),
        "key-ref": optional("The name of the bean that is the key."),
        value,
        "value-ref": optional("The name of the bean that is the value."),
        "value-type": optional('The type that "value" converts to.'),
      }),
      content: [{ elements: ["key"], atMostOne: true }, DESCRIPTION, ONE_VALUE],
    },
    key: { description: "The key of an entry, as an element.", content: [DESCRIPTION, ONE_VALUE] },
    props: {
      description: "A plain object of texts.",
      attributes: z.strictObject({ ...propsValueType, merge }),
      content: PROPS_CONTENT,
    },
    prop: {
      description: "One text of props, trimmed.",
      attributes: z.strictObject({ key: required("Its name.") }),
      content: "text",
    },
  },
});
