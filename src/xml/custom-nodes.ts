import { BeanDefinition } from "../definitions/bean-definition";
import { describeThrown } from "../errors/format";
import type { BeanMembers } from "./bean-members";
import { Namespace } from "./declarations";
import type { NamespaceHandler } from "./namespace-handler";
import type { ElementNode } from "./nodes";
import { ReaderContext, type XmlNode } from "./reader-context";

/** Has the element's handler read it. At the top level, the definition that results is registered. */
export function parseCustomElement(element: ElementNode, outer: ReaderContext): BeanDefinition | undefined {
  const context = new ReaderContext(outer.scope, element, outer.getContainingBeanDefinition());
  const definition = callHandler(context, "parse", (handler) => handler.parse!(element, context));
  if (definition && !context.isNested() && !context.registered?.has(definition)) {
    const id = element.getAttribute("id");
    if (id?.trim()) context.registerBeanDefinition(id, definition);
    else context.registerWithGeneratedName(definition);
  }
  return definition;
}

/** Has the node's handler change, or replace, the definition of the bean that the node is part of. */
export function decorateBean(node: XmlNode, members: BeanMembers, outer: ReaderContext): void {
  const { definition } = members;
  const context = new ReaderContext(outer.scope, node, outer.getContainingBeanDefinition(), members);
  members.definition =
    callHandler(context, "decorate", (handler) => handler.decorate!(node, definition, context) ?? definition) ??
    definition;
}

function callHandler(
  context: ReaderContext,
  method: keyof NamespaceHandler,
  call: (handler: NamespaceHandler) => BeanDefinition | undefined | void,
): BeanDefinition | undefined {
  const { node, scope } = context;
  const handler = scope.state.handlers.get(node.namespaceURI);
  if (handler instanceof Namespace) return call(handler) ?? undefined;
  if (handler) scope.state.usedForeignHandler = true;
  if (!handler?.[method]) return void context.unhandled(node);

  const failed = `The handler for ${node.namespaceURI} failed on "${node.name}"`;
  let result: unknown;
  try {
    result = call(handler);
  } catch (cause) {
    return void context.report("invalid-element", `${failed}: ${describeThrown(cause)}`, node, { cause });
  } finally {
    context.registered?.forEach((definition) => context.locate(definition));
  }
  if (result instanceof BeanDefinition) {
    context.locate(result);
    return result;
  }
  // The error below stands for its rejection too, which must not end the process.
  if (result instanceof Promise) result.catch(() => undefined);
  if (result) context.error(`${failed}: ${method}() must return a BeanDefinition or nothing, and cannot be async.`);
  return undefined;
}
