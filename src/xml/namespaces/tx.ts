import { z } from "zod";
import type { Value } from "../../definitions/values";
import { flag, Namespace, oneOf, optional, required } from "../declarations";
import type { ElementNode } from "../nodes";
import { textValue } from "../value-slots";
import { mode, order, proxyTargetClass, registerOnce, registerProxyCreator, settingsBean } from "./settings-beans";

const MANAGER_SETTING = { "transaction-manager": "transactionManagerBeanName" };
const transactionManager = optional('The manager\'s bean. By default "transactionManager", or else the only one.');

/** In the text form that a TransactionInterceptor takes. */
function methodEntry(method: ElementNode): readonly [Value, Value] {
  const prefixed = (prefix: string, attribute: string): string[] =>
    (method.getAttribute(attribute) ?? "").split(",").flatMap((part) => (part.trim() ? prefix + part.trim() : []));
  const words = [
    ...prefixed("PROPAGATION_", "propagation"),
    ...prefixed("ISOLATION_", "isolation"),
    ...prefixed("timeout_", "timeout"),
    ...(method.getAttribute("read-only") === "true" ? ["readOnly"] : []),
    ...prefixed("-", "rollback-for"),
    ...prefixed("+", "no-rollback-for"),
  ];
  return [textValue(method.getAttribute("name") ?? "", method.position), textValue(words.join(), method.position)];
}

export const tx = new Namespace({
  prefix: "tx",
  elements: {
    advice: {
      description: "An interceptor that runs methods in transactions, for an aop:advisor to apply.",
      attributes: z.strictObject({ id: required("The bean's name."), "transaction-manager": transactionManager }),
      content: [{ elements: ["attributes"], atMostOne: true }],
      parse(element, context) {
        const definition = settingsBean("aop.TransactionInterceptor", element, context, MANAGER_SETTING);
        for (const { children, position } of element.children) {
          const value: Value = { kind: "props", entries: children.map(methodEntry), position };
          definition.properties = [...definition.properties, { name: "transactionAttributes", value, position }];
        }
        return definition;
      },
    },
    attributes: {
      description: "The methods that get a transaction. Without it, those with the Transactional decorator do.",
      content: [{ elements: ["method"], required: true }],
    },
    method: {
      description: "The transaction of the methods of one name. The exact name wins, and then the longest pattern.",
      attributes: z.strictObject({
        name: required('A name, in which "*" stands for any characters.'),
        propagation: oneOf(
          ["REQUIRED", "SUPPORTS", "MANDATORY", "REQUIRES_NEW", "NOT_SUPPORTED", "NEVER", "NESTED"],
          "What to do inside and outside a transaction. The default is REQUIRED.",
        ),
        isolation: oneOf(
          ["DEFAULT", "READ_UNCOMMITTED", "READ_COMMITTED", "REPEATABLE_READ", "SERIALIZABLE"],
          "The isolation level. The default is the database's.",
        ),
        timeout: optional("Seconds, or -1 for the manager's default."),
        "read-only": flag("Whether the database refuses writes."),
        "rollback-for": optional("Error classes, between commas, that roll back even so."),
        "no-rollback-for": optional("Error classes, between commas, that do not roll back."),
      }),
    },
    "annotation-driven": {
      description: "Switches on the Transactional decorator.",
      attributes: z.strictObject({
        "transaction-manager": transactionManager,
        "proxy-target-class": proxyTargetClass,
        mode,
        order,
      }),
      parse(element, context) {
        registerProxyCreator(element, context);
        registerOnce(
          settingsBean("aop.AnnotationTransactions", element, context, { ...MANAGER_SETTING, order: "order" }),
          context,
        );
      },
    },
  },
  unsupported: ["jta-transaction-manager"],
});
