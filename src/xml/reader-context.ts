import { BeanDefinition } from "../definitions/bean-definition";
import type { Statement } from "../definitions/document";
import type { ErrorCode } from "../errors/codes";
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { Value } from "../definitions/values";
import type { BeanMembers } from "./bean-members";
import type { CollectionFiller } from "./collection-filler";
import { Namespace } from "./declarations";
import type { BeanDefaults } from "./defaults";
import type { Grammar } from "./grammar";
import { locateDefinition } from "./locate-definition";
import type { NamespaceHandler, ParserContext } from "./namespace-handler";
import type { AttributeNode, ElementNode } from "./nodes";
import { isSlipFor } from "./uris";

export type XmlNode = ElementNode | AttributeNode;

/** What all of one file's elements share. */
export interface FileState {
  readonly file: string;
  readonly handlers: ReadonlyMap<string, NamespaceHandler>;
  readonly grammar: Grammar;
  readonly filler: CollectionFiller;
  /** Given from outside, since reading a value needs a context in turn. */
  readonly readValue: (element: ElementNode, context: ReaderContext, typeName?: string) => Value;
  /** What a user's handler makes may depend on more than the file's content, and so cannot be cached. */
  usedForeignHandler: boolean;
}

/** What the elements of one `<beans>` share. */
export interface BeansScope {
  readonly state: FileState;
  readonly defaults: BeanDefaults;
  readonly statements: Statement[];
}

/** Where the reader stands. Users' handlers see it as a ParserContext; ours use the rest as well. */
export class ReaderContext implements ParserContext {
  /** The definitions that were registered through this context. */
  registered: Set<BeanDefinition> | undefined;

  constructor(
    readonly scope: BeansScope,
    readonly node: XmlNode,
    private readonly containing?: BeanDefinition,
    /** Set while a `<bean>` is decorated. */
    readonly members?: BeanMembers,
  ) {}

  get defaults(): BeanDefaults {
    return this.scope.defaults;
  }

  isNested(): boolean {
    return this.containing !== undefined;
  }

  getContainingBeanDefinition(): BeanDefinition | undefined {
    return this.containing;
  }

  registerBeanDefinition(name: string, definition: BeanDefinition): void {
    if (typeof name !== "string" || name.trim() === "") return this.error("A bean cannot have an empty name.");
    this.#register({ kind: "bean", name, definition });
  }

  registerWithGeneratedName(definition: BeanDefinition): void {
    this.#register({ kind: "bean", definition });
  }

  /** For infrastructure that several elements may ask for. */
  registerIfAbsent(name: string, definition: BeanDefinition): void {
    this.#register({ kind: "bean", name, definition, ifAbsent: true });
  }

  registerAlias(name: string, alias: string): void {
    if (!name?.trim() || !alias?.trim()) {
      return this.report("invalid-alias", "An alias needs both a name and an alias, and neither can be empty.");
    }
    this.scope.statements.push({ kind: "alias", name, alias, position: this.node.position });
  }

  parseBean(element: ElementNode): BeanDefinition | undefined {
    const value = this.#readUnchecked(element);
    if (value?.kind === "bean") return value.definition;
    if (value && value.kind !== "object") this.error(`Expected a bean, not <${element.name}>.`, element);
    return undefined;
  }

  parseValue(element: ElementNode): unknown {
    // A definition hands out its values in the form in which it takes them back.
    const holder = new BeanDefinition();
    holder.properties = [{ name: "value", value: this.#readUnchecked(element) ?? { kind: "null" } }];
    return holder.getPropertyValues().get("value");
  }

  error(message: string, node: XmlNode = this.node): void {
    this.report("value" in node ? "invalid-attribute" : "invalid-element", message, node);
  }

  report(code: ErrorCode, message: string, node: XmlNode = this.node, more?: Partial<Problem>): void {
    this.scope.statements.push({ kind: "error", problem: { code, message, position: node.position, ...more } });
  }

  /** Reports what an element lacks, unless the grammar check has already said why. */
  lacks(message: string, element: ElementNode): void {
    if (!element.damaged) this.error(message, element);
  }

  warn(code: ErrorCode, message: string, position: SourcePosition, more?: Partial<Problem>): void {
    this.scope.statements.push({ kind: "warning", problem: { code, message, position, ...more } });
  }

  /** Reports a node that no handler knows. */
  unhandled(node: XmlNode): void {
    const { handlers } = this.scope.state;
    const uri = node.namespaceURI;
    const what = "value" in node ? `the attribute "${node.name}"` : `the element <${node.name}>`;
    const meant = [...handlers.keys()].find((known) => isSlipFor(uri, known));
    const message = handlers.has(uri)
      ? `There is no support here for ${what} of the namespace ${uri}.`
      : `No handler is registered for the namespace ${uri}, which ${what} belongs to.` +
        (meant ? ` Did you mean "${meant}"?` : "");
    this.report("unknown-namespace", message, node, { subject: uri });
  }

  /** The context for a node that is part of `definition`. */
  inside(definition: BeanDefinition, node: XmlNode = this.node): ReaderContext {
    return new ReaderContext(this.scope, node, definition);
  }

  /** A definition for the element being read, with its place and the file's default laziness. */
  newDefinition(className?: string): BeanDefinition {
    const definition = new BeanDefinition(className);
    definition.position = this.node.position;
    definition.origin = this.scope.state.file;
    definition.element = this.elementName();
    definition.lazyInit = this.defaults.lazyInit;
    return definition;
  }

  /** The name of the node being read, under the customary prefix where it is one of ours. */
  elementName(): string {
    const handler = this.scope.state.handlers.get(this.node.namespaceURI);
    return handler instanceof Namespace ? `${handler.prefix}:${this.node.localName}` : this.node.name;
  }

  /** Gives this node's place to whatever a handler built without one. */
  locate(definition: BeanDefinition): void {
    locateDefinition(definition, this.node.position, this.elementName());
  }

  #register(statement: Extract<Statement, { kind: "bean" }>): void {
    if (!(statement.definition instanceof BeanDefinition))
      return this.error("Only a BeanDefinition can be registered.");
    (this.registered ??= new Set()).add(statement.definition);
    this.scope.statements.push(statement);
  }

  /** The grammar check does not look inside a user's element until its handler asks for a child to be read. */
  #readUnchecked(element: ElementNode): Value | undefined {
    const { grammar, filler, readValue } = this.scope.state;
    if (!grammar.check(element)) return undefined;
    const value = readValue(element, this.inside(this.containing ?? new BeanDefinition()));
    filler.finish();
    return value;
  }
}
