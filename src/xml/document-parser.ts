import type { BeanDocument, Statement } from "../definitions/document";
import { BeansException } from "../errors/exceptions";
import type { Limits } from "../errors/limits";
import type { SourcePosition, SourceText } from "../errors/position";
import type { Problem } from "../errors/problem";
import { firstGiven } from "./bean-members";
import { parseBean, warnOfOldAttributes } from "./bean-parser";
import { CollectionFiller } from "./collection-filler";
import { parseCustomElement } from "./custom-nodes";
import { NO_DEFAULTS, readDefaults } from "./defaults";
import { parseElementTree } from "./element-tree";
import { Grammar } from "./grammar";
import type { NamespaceHandler } from "./namespace-handler";
import { NAMESPACES } from "./namespaces";
import type { ElementNode } from "./nodes";
import { ReaderContext, type BeansScope, type FileState } from "./reader-context";
import { readSuppressions } from "./suppressions";
import { BEANS_URI, isBeansNamespace, isForEditors } from "./uris";
import { readValue } from "./value-parser";

export interface ParsedDocument {
  readonly document: BeanDocument;
  /** Whether it has no errors and depends on nothing but the text. */
  readonly cacheable: boolean;
}

/** Reads one bean file. It does not throw: every mistake in the file becomes a statement. */
export function parseDocument(
  source: SourceText,
  limits: Limits,
  userHandlers: ReadonlyMap<string, NamespaceHandler> = new Map(),
): ParsedDocument {
  const { file } = source;
  const handlers = new Map<string, NamespaceHandler>([
    ...NAMESPACES.map((own) => [own.uri, own] as const),
    ...userHandlers,
  ]);
  const grammar = new Grammar(handlers);
  const state: FileState = {
    file,
    handlers,
    grammar,
    filler: new CollectionFiller(),
    readValue,
    usedForeignHandler: false,
  };
  try {
    const tree = parseElementTree(source, limits);
    const suppressions = readSuppressions(tree, grammar.problems);
    const scope: BeansScope = { state, defaults: NO_DEFAULTS, statements: [] };
    const context = new ReaderContext(scope, tree.root);
    if (readRoot(tree.root, context) && tree.dtd) {
      const message = `A DTD is an old spelling. Remove it, and write <beans xmlns="${BEANS_URI}">.`;
      grammar.problems.push({ kind: "warning", problem: { code: "old-spelling", message, position: tree.dtd } });
    }
    const statements = grammar.problems.concat(scope.statements);
    return {
      document: { file, statements, suppressions },
      cacheable: !state.usedForeignHandler && !hasErrors(statements),
    };
  } catch (thrown) {
    const statements = [{ kind: "error", problem: problemFor(thrown, source) } as const];
    return { document: { file, statements, suppressions: [] }, cacheable: false };
  }
}

function problemFor(thrown: unknown, source: SourceText): Problem {
  if (thrown instanceof BeansException) return thrown.problem;
  // Only a limit raised far above its default lets nesting get this deep.
  if (!/call stack/.test(String(thrown))) throw thrown;
  const message = "The file is nested too deeply to be read, although limits.nesting allows it.";
  return { code: "limit-exceeded", message, position: source.span(0) };
}

function hasErrors(statements: readonly Statement[]): boolean {
  return statements.some((one) => one.kind === "error" || (one.kind === "profile" && hasErrors(one.statements)));
}

/** Returns whether this is a bean file. As in Spring, its root may also be a single element that a handler reads. */
function readRoot(root: ElementNode, context: ReaderContext): boolean {
  const { grammar, handlers, filler } = context.scope.state;
  const inBeans = isBeansNamespace(root.namespaceURI);
  if (inBeans ? root.localName !== "beans" : !handlers.has(root.namespaceURI)) {
    const message =
      root.localName === "beans"
        ? `<${root.name}> is in the namespace ${root.namespaceURI}. Write "${BEANS_URI}".`
        : `This is not a bean file: its root element is <${root.name}>, not <beans>.`;
    context.report("unknown-element", message, root);
    return false;
  }
  if (!grammar.check(root)) return false;
  if (inBeans) readBeans(root, context.scope);
  else parseCustomElement(root, context);
  filler.finish();
  return true;
}

function readBeans(beans: ElementNode, outer: BeansScope): void {
  const profile = beans.getAttribute("profile")?.trim();
  const statements = profile ? [] : outer.statements;
  if (profile) outer.statements.push({ kind: "profile", expression: profile, statements, position: beans.position });
  const scope = { state: outer.state, defaults: readDefaults(beans, outer.defaults), statements };
  const context = new ReaderContext(scope, beans);
  warnOfOldAttributes(beans, "default-", context);
  for (const attribute of beans.attributes) {
    if (attribute.namespaceURI !== "" && !isForEditors(attribute.namespaceURI)) context.unhandled(attribute);
  }

  const usedNames = new Map<string, SourcePosition>();
  for (const child of beans.children) {
    if (!isBeansNamespace(child.namespaceURI)) parseCustomElement(child, context);
    else if (child.localName === "bean") readBean(child, usedNames, context);
    else if (child.localName === "beans") readBeans(child, scope);
    else if (child.localName === "import") readImport(child, context);
    else if (child.localName === "alias") readAlias(child, scope);
  }
}

/** A name may be used once in one `<beans>`; in another, even of the same file, it overrides. */
function readBean(element: ElementNode, usedNames: Map<string, SourcePosition>, context: ReaderContext): void {
  const bean = parseBean(element, context);
  if (!bean) return;
  const { name, definition } = bean;
  const names = name === undefined ? [] : [name, ...bean.aliases];
  const free = names.filter((one) => !usedNames.has(one));
  const taken = names.find((one) => usedNames.has(one));
  if (taken !== undefined) {
    const message = `The name "${taken}" is already used in this <beans>. Rename or remove one of the two.`;
    context.report("duplicate-bean", message, element, { subject: taken, ...firstGiven(usedNames.get(taken)) });
    if (free.length === 0) return;
  }
  for (const one of free) usedNames.set(one, element.position);
  const aliases = free.length > 1 ? free.slice(1) : undefined;
  context.scope.statements.push({ kind: "bean", name: free[0], aliases, definition });
}

function readImport(element: ElementNode, context: ReaderContext): void {
  const location = element.getAttribute("resource");
  if (location?.trim()) context.scope.statements.push({ kind: "import", location, position: element.position });
  else context.lacks(`The resource of an <${element.name}> cannot be empty.`, element);
}

function readAlias(element: ElementNode, scope: BeansScope): void {
  const name = element.getAttribute("name");
  const alias = element.getAttribute("alias");
  if (name !== undefined && alias !== undefined) new ReaderContext(scope, element).registerAlias(name, alias);
}
