import { z } from "zod";
import { Namespace, oneOf, optional, required, type ElementDeclaration } from "../declarations";
import type { ElementNode } from "../nodes";
import type { ReaderContext } from "../reader-context";
import { textValue } from "../value-slots";
import { addSettings, addText, hasAll, order, proxyTargetClass } from "./settings-beans";
import { register, registerOnce, registerProxyCreator, settingsBean } from "./settings-beans";

const ADVICE_ELEMENTS = ["before", "after", "after-returning", "after-throwing", "around"];
const POINTCUT_SETTINGS = { pointcut: "expression", "pointcut-ref": "pointcutBeanName" };

const id = optional("The bean's name.");
const pointcutAttributes = {
  pointcut: optional('Which methods it applies to, as in "execution(* shop..*Service.*(..))".'),
  "pointcut-ref": optional("The id of a pointcut."),
};
const proxyAttributes = {
  "proxy-target-class": proxyTargetClass,
  "expose-proxy": oneOf(["false"], "There is no AopContext. For advised calls to itself, inject a bean into itself."),
};

function hasOnePointcut(element: ElementNode, context: ReaderContext): boolean {
  const given = Object.keys(POINTCUT_SETTINGS).filter((name) => element.getAttribute(name));
  if (given.length === 0) context.lacks(`<${element.name}> needs "pointcut" or "pointcut-ref".`, element);
  if (given.length > 1) context.error(`<${element.name}> has both "pointcut" and "pointcut-ref". Remove one.`, element);
  return given.length === 1;
}

function readPointcut(element: ElementNode, context: ReaderContext): void {
  const definition = settingsBean("aop.AspectJExpressionPointcut", element, context, { expression: "expression" });
  if (!element.damaged) register(definition, element, context);
}

function readAdvisor(element: ElementNode, context: ReaderContext): void {
  if (!hasAll(element, context, "advice-ref") || !hasOnePointcut(element, context)) return;
  const settings = { "advice-ref": "adviceBeanName", order: "order", ...POINTCUT_SETTINGS };
  register(settingsBean("aop.DefaultPointcutAdvisor", element, context, settings), element, context);
}

function readAspect(aspect: ElementNode, context: ReaderContext): void {
  const hasAdvice = aspect.children.some(({ localName }) => ADVICE_ELEMENTS.includes(localName));
  const hasBean = hasAdvice && hasAll(aspect, context, "ref");
  aspect.children.forEach((element, index) => {
    if (element.localName === "pointcut") return readPointcut(element, context);
    if (!ADVICE_ELEMENTS.includes(element.localName)) return context.unhandled(element);
    if (!hasBean || !hasAll(element, context, "method") || !hasOnePointcut(element, context) || element.damaged) return;
    const settings = { method: "method", returning: "outcome", throwing: "outcome", "arg-names": "argumentNames" };
    const definition = settingsBean("aop.AspectAdvisor", element, context, { ...settings, ...POINTCUT_SETTINGS });
    addSettings(definition, aspect, { ref: "aspectBeanName", order: "order" });
    addText(definition, "kind", element.localName, element);
    addText(definition, "index", String(index), element);
    context.registerWithGeneratedName(definition);
  });
}

function advice(description: string, outcome: Record<string, z.ZodType<string | undefined>> = {}): ElementDeclaration {
  const attributes = z.strictObject({
    method: required("The method of the aspect's bean."),
    ...pointcutAttributes,
    "arg-names": optional("Names for the method's parameters, in place of their own."),
    ...outcome,
  });
  return { description, attributes };
}

export const aop = new Namespace({
  prefix: "aop",
  elements: {
    config: {
      description: "Pointcuts, advisors and aspects. The beans that they match are given proxies.",
      attributes: z.strictObject(proxyAttributes),
      content: [{ elements: ["pointcut"] }, { elements: ["advisor"] }, { elements: ["aspect"] }],
      parse(element, context) {
        registerProxyCreator(element, context);
        registerOnce(settingsBean("aop.AdvisorAutoProxy", element, context), context);
        for (const child of element.children) {
          if (child.localName === "pointcut") readPointcut(child, context);
          else if (child.localName === "advisor") readAdvisor(child, context);
          else readAspect(child, context);
        }
      },
    },
    pointcut: {
      description: "A pointcut that advice can name in pointcut-ref.",
      attributes: z.strictObject({ id: required("Its name."), expression: required("Which methods it matches.") }),
    },
    advisor: {
      description: "Applies an interceptor, such as a tx:advice, to the methods that a pointcut matches.",
      attributes: z.strictObject({
        id,
        "advice-ref": required("The interceptor's bean."),
        ...pointcutAttributes,
        order,
      }),
    },
    aspect: {
      description: "Uses methods of an ordinary bean as advice.",
      attributes: z.strictObject({ id: optional("A name for the reader."), ref: optional("The bean."), order }),
      content: [{ elements: ["pointcut", ...ADVICE_ELEMENTS] }],
    },
    before: advice("Runs before the method."),
    after: advice("Runs after the method, whether it returns or throws."),
    "after-returning": advice("Runs after the method has returned.", {
      returning: optional("The parameter that receives the result."),
    }),
    "after-throwing": advice("Runs after the method has thrown.", {
      throwing: optional("The parameter that receives the error."),
    }),
    around: advice("Runs in the place of the method, and calls proceed() for it."),
    "aspectj-autoproxy": {
      description: "Switches on the beans whose classes have the Aspect decorator.",
      attributes: z.strictObject(proxyAttributes),
      content: [{ elements: ["include"] }],
      parse(element, context) {
        const { position, children } = element;
        const definition = settingsBean("aop.AspectJAutoProxy", element, context);
        const items = children.map((child) => textValue(child.getAttribute("name") ?? "", child.position));
        definition.properties = [{ name: "includePatterns", value: { kind: "list", items, position }, position }];
        registerProxyCreator(element, context);
        registerOnce(definition, context);
      },
    },
    include: {
      description: "Limits the aspects to those whose bean names match.",
      attributes: z.strictObject({ name: required("A regular expression.") }),
    },
    "scoped-proxy": {
      description: "Puts a proxy in front of the bean, so that a longer-lived bean can hold it.",
      attributes: z.strictObject({ "proxy-target-class": proxyTargetClass }),
      decorate(_element, definition) {
        definition.scopedProxy = true;
      },
    },
  },
  unsupported: ["declare-parents"],
});
