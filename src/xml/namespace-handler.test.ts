import { loadBody, textAt } from "../../test/support/bean-files";
import { BeanDefinition, RuntimeBeanReference } from "../definitions/bean-definition";
import type { NamespaceHandler } from "./namespace-handler";

const load = (body: string, handler: NamespaceHandler) => loadBody(body, { handlers: { "urn:x": handler } });

const pools: NamespaceHandler = {
  parse(element, context) {
    const definition = new BeanDefinition("Pool");
    for (const child of element.children)
      definition.getConstructorArgumentValues().addGenericArgumentValue(context.parseValue(child));
    definition.getPropertyValues().add("log", new RuntimeBeanReference("log"));
    return definition;
  },
};

test("a returned definition is registered by id or a generated name, or is an inner bean", () => {
  const { names, bean, errors } = load(
    '<x:pool id="main"/><x:pool/><bean id="a"><property name="v"><x:pool/></property></bean>',
    pools,
  );
  expect([errors, names]).toEqual([[], ["main", "Pool#0", "a"]]);
  expect(bean("main")).toMatchObject({ element: "x:pool", origin: "beans.xml" });
  expect(textAt(bean("main").properties[0]!.value.position)).toBe('<x:pool id="main"/>');
  expect(bean("a").properties[0]!.value).toMatchObject({ kind: "bean", definition: { className: "Pool" } });
});

test("nested values are read, and checked, as anywhere else", () => {
  const { bean, errors } = load('<x:pool id="a"><list><ref bean="b"/></list><bean clas="B"/><x:pool/></x:pool>', pools);
  expect(bean("a").constructorArguments.map(({ value }) => value)).toMatchObject([
    { kind: "list", items: [{ name: "b" }] },
    { definition: { className: "B", element: "bean" } },
    { definition: { className: "Pool" } },
  ]);
  expect(errors).toMatchObject([{ code: "unknown-attribute" }]);
});

test("a handler may register beans and aliases itself", () => {
  const { names, registry } = load('<x:group><bean class="A"/></x:group>', {
    parse(element, context) {
      const definition = context.parseBean(element.children[0]!)!;
      context.registerBeanDefinition("first", definition);
      context.registerAlias("first", "other");
      context.registerWithGeneratedName(new BeanDefinition("B"));
      return definition;
    },
  });
  expect([names, registry.canonicalName("other")]).toEqual([["first", "B#0"], "first"]);
});

test("decorate changes a bean, or replaces it", () => {
  const { bean } = load('<bean id="a" class="A" x:size="2" p:v="1"><x:wrap/></bean>', {
    decorate(node, definition) {
      if ("value" in node) return void definition.getPropertyValues().add(node.localName, node.value);
      const wrapper = new BeanDefinition("Wrapper");
      wrapper.getPropertyValues().add("target", definition);
      return wrapper;
    },
  });
  const target = { className: "A", properties: [{ name: "v" }, { name: "size" }] };
  expect(bean("a")).toMatchObject({ className: "Wrapper", properties: [{ value: { definition: target } }] });
});

test.each<[string, NamespaceHandler, string, string]>([
  [
    "reports",
    { parse: (element, context) => context.error("Too small.", element.attributes[0]) },
    "invalid-attribute",
    "Too small.",
  ],
  ["throws", { parse: () => JSON.parse("{") }, "invalid-element", "The handler for urn:x failed"],
  ["is async", { parse: (() => Promise.reject(new Error("late"))) as any }, "invalid-element", "cannot be async"],
  ["only decorates", { decorate: () => undefined }, "unknown-namespace", "<x:pool>"],
])("a handler that %s gives a problem with a position", (_, handler, code, words) => {
  expect(load('<x:pool size="0"/>', handler).errors).toMatchObject([
    { code, message: expect.stringContaining(words), position: { line: 2 } },
  ]);
});
