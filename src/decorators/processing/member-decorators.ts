// The last pass: what the decorators of each bean's class add to its definition, wherever the bean was defined.
import { BeanDefinition } from "../../definitions/bean-definition";
import { applyEarlierPasses } from "../../definitions/placeholders";
import type { ConstructorArgument, Injection, MethodOverride, Value } from "../../definitions/values";
import type { Engine } from "../../factory/engine";
import type { ResolvedClass } from "../../types/class-source";
import type { ObjectType } from "../../types/model";
import { isOpen } from "../../types/relations";
import { matchArguments } from "../../wiring/match-arguments";
import { startPlanning, type BeanNode } from "../../wiring/plan";
import { Decorations } from "../reading/decorations";
import { readerOf, type DecoratedMember, type DecoratorReader } from "../reading/decorator-reader";
import { INJECTING, type DecoratorName } from "../reading/grammar";
import { injectedArguments, injectedValue, keepsDefault, propertyOf } from "./injected-values";
import { COMPONENT, qualifiersOf } from "./definitions";
import { inactiveFeatures } from "./inactive-features";
import { rewriteInnerBeans } from "./inner-beans";
import { warnOfLostDecorators, warnOfMarkedProducts } from "./lost-decorators";
import type * as Binding from "./property-binding";
import { checkReadable } from "./readable-classes";

type Changes = Partial<BeanDefinition>;

/** What a child definition would inherit. */
const INHERITED_FIELDS = ["constructorArguments", "methodOverrides", "qualifiers", "properties"] as const;

function propertyName({ member }: DecoratedMember): string {
  return propertyOf(member) ?? member.name;
}

function injectionOf(decorated: DecoratedMember): Injection {
  const { member, decorations, parameters } = decorated;
  const position = member.position ?? decorations.all[0]!.position;
  const name = propertyName(decorated);
  if (member.kind !== "method") {
    return { member: member.name, position, values: [injectedValue({ name, decorations, position })] };
  }
  const values = parameters.map(({ parameter, decorations: own }): Value => {
    const isPlain = own.all.length === 0 && !decorations.first("Value", "Resource");
    if (isPlain && keepsDefault(parameter)) return { kind: "object", value: undefined };
    return injectedValue({
      name: own.first("Resource") ? parameter.name : name,
      decorations: new Decorations([...own.all, ...decorations.all]),
      position: parameter.position ?? position,
    });
  });
  return { member: member.name, position, values: parameters.at(-1)?.parameter.rest ? values.slice(0, -1) : values };
}

function lookupOf({ member, decorations }: DecoratedMember): MethodOverride {
  const lookup = decorations.first("Lookup")!;
  return { kind: "lookup", method: member.name, bean: lookup.text("name") || undefined, position: lookup.position };
}

class MemberPass {
  hasListeners = false;
  /** The beans that a method makes, whose class may turn out to have more decorators than their type. */
  readonly products: string[] = [];
  readonly #reader: DecoratorReader;
  readonly #constructed = new Set<ResolvedClass>();

  constructor(private readonly engine: Engine) {
    this.#reader = readerOf(engine);
  }

  run(): void {
    const { wiring, host } = this.engine;
    const { definitions } = host.registry;
    // Every change is worked out before any is made, since a child's node is merged from its parent's definition.
    const changed = new Map<string, Changes>();
    const nodes = wiring.nodes().filter(({ definition }) => !definition.infrastructure);
    for (const node of nodes) {
      const changes = this.#changesTo(node, definitions.get(node.name)!);
      if (changes) changed.set(node.name, changes);
      if (changes?.injections?.length || changes?.postConstruct?.length) this.#warnIfMade(node);
      const isWarnedOf = warnOfLostDecorators(this.engine, node);
      if (node.definition.factoryMethodName !== undefined && !isWarnedOf) this.products.push(node.name);
    }
    // Validation has a rule for these, which needs no annotation-config.
    if (!host.problems.thorough) for (const problem of inactiveFeatures(wiring, nodes)) host.problems.warn(problem);
    const children = nodes.filter((node) => this.#wouldInherit(definitions.get(node.name)!, changed));
    for (const { name, definition } of children) {
      changed.set(name, { ...definition, ...this.#changesTo(wiring.node(name)!, definition) });
    }
    for (const [name, changes] of changed) Object.assign(definitions.get(name)!, changes);
    checkReadable(this.engine, this.#constructed);
  }

  /** What a class's decorators add to one bean is not for that bean's children, which are then merged beforehand. */
  #wouldInherit({ parentName }: BeanDefinition, changed: ReadonlyMap<string, Changes>): boolean {
    if (parentName === undefined || changed.size === 0) return false;
    const { registry } = this.engine.host;
    const line = new Set([registry.canonicalName(parentName)]);
    for (const name of line) {
      if (INHERITED_FIELDS.some((field) => changed.get(name)?.[field])) return true;
      const next = registry.definitions.get(name)?.parentName;
      if (next !== undefined) line.add(registry.canonicalName(next));
    }
    return false;
  }

  #warnIfMade({ name, definition: { position } }: BeanNode): void {
    const record = this.engine.existingRecord(name);
    if (!record?.ready || record.given) return;
    const message = `The bean "${name}" was needed by a post-processor before decorators were applied, so those of its members have no effect. Use its constructor, or make the Bean method that returns the post-processor static.`;
    this.engine.host.problems.warn({ code: "inactive-decorator", message, position });
  }

  /** `own` is the definition as it was written, without what the node has from a parent. */
  #changesTo(node: BeanNode, own: BeanDefinition): Changes | undefined {
    if (node.problem) return undefined;
    const { wiring } = this.engine;
    const inner = rewriteInnerBeans(own, (value) => {
      const innerNode = wiring.innerNode(node, value);
      // A parent that is a bean itself may gain what is not for its children.
      const { parentName } = value.definition;
      const isMerged = parentName !== undefined && !wiring.find(parentName)?.node?.definition.abstract;
      const base = isMerged ? innerNode.definition : value.definition;
      const changes = this.#changesTo(innerNode, base);
      return changes || (isMerged && !innerNode.problem) ? Object.assign(base.clone(), changes) : undefined;
    });
    const added = node.definition.abstract ? undefined : this.#additions(node);
    if (!added) return inner;
    applyEarlierPasses(this.engine.host, added);
    const changes: Changes = { ...inner };
    for (const field of [...INHERITED_FIELDS, "injections", "postConstruct", "preDestroy"] as const) {
      if (added[field].length > 0)
        Object.assign(changes, { [field]: [...(inner?.[field] ?? own[field]), ...added[field]] });
    }
    if (added.order !== undefined) changes.order = own.order ?? added.order;
    if (added.constructorArguments.length > 0 && own.autowire === "no") changes.autowire = "constructor";
    return changes;
  }

  #additions(node: BeanNode): BeanDefinition | undefined {
    const { definition } = node;
    const { instance, resolved } = this.engine.wiring.shapeOf(node);
    if (instance.kind !== "object" || definition.value || resolved?.builtIn) return undefined;
    const constructed =
      definition.factoryMethodName === undefined && resolved?.constructors.length ? resolved : undefined;
    if (constructed) this.#constructed.add(constructed);
    const decorations = this.#reader.ofClass(instance);
    const members = this.#reader.members(instance);
    const binding = this.#binding(node, instance, decorations, constructed);
    const bound = binding?.constructorArguments ?? [];
    const needsArguments = constructed && (definition.element !== COMPONENT || binding);
    const args = needsArguments ? this.#missingArguments(node, instance, constructed, bound) : [];
    if (decorations.all.length + members.length + args.length === 0 && !binding) return undefined;

    const having = (...names: readonly DecoratorName[]): DecoratedMember[] =>
      members.filter((one) => one.decorations.first(...names));
    const isSet = (name: string): boolean => definition.properties.some((property) => property.name === name);
    const isOverridden = ({ method }: MethodOverride): boolean =>
      definition.methodOverrides.some((override) => override.method === method);
    this.hasListeners ||= having("EventListener").length > 0;
    const added = new BeanDefinition();
    added.position = definition.position;
    added.constructorArguments = [...bound, ...args];
    added.properties = binding?.properties.filter(({ name }) => !isSet(name)) ?? [];
    added.injections = having(...INJECTING)
      .filter((one) => !isSet(propertyName(one)))
      .map(injectionOf);
    added.postConstruct = having("PostConstruct").map(({ member }) => member.name);
    added.preDestroy = having("PreDestroy")
      .sort((a, b) => a.height - b.height)
      .map(({ member }) => member.name);
    added.methodOverrides = having("Lookup")
      .map(lookupOf)
      .filter((override) => !isOverridden(override));
    added.order = decorations.first("Order")?.number("order");
    if (definition.element !== COMPONENT) added.qualifiers = qualifiersOf(decorations);
    return added;
  }

  #binding(
    node: BeanNode,
    type: ObjectType,
    decorations: Decorations,
    constructed: ResolvedClass | undefined,
  ): Binding.Bound | undefined {
    const { factoryMethodName, element } = node.definition;
    if (!decorations.first("ConfigurationProperties") && (element === "bean" || !factoryMethodName)) return undefined;
    return (require("./property-binding") as typeof Binding).bindProperties(this.engine, node, type, constructed);
  }

  /** As in Spring, a class's only constructor is autowired as far as the definition leaves it open. */
  #missingArguments(
    node: BeanNode,
    type: ObjectType,
    { constructors }: ResolvedClass,
    bound: readonly ConstructorArgument[],
  ): ConstructorArgument[] {
    const { definition } = node;
    const [signature] = constructors;
    if (constructors.length > 1 || signature!.parameters.length <= definition.constructorArguments.length) return [];
    const planning = startPlanning({ wiring: this.engine.wiring, node });
    const pairings = matchArguments(planning, signature!, true, false);
    if (!Array.isArray(pairings)) return [];
    const parameters = this.#reader.constructorParameters(type, signature!.parameters);
    const args = injectedArguments(
      parameters,
      definition.position,
      // The core has its own words for a parameter that can only be given, not found.
      ({ optional, rest, type: wanted }) => !optional && !rest && !isOpen(wanted),
    );
    return args.filter(({ index }) => !pairings[index!]?.argument && !bound.some((one) => one.index === index));
  }
}

/** `checkProducts` is for when the singletons exist. */
export function applyMemberDecorators(engine: Engine): { readonly hasListeners: boolean; checkProducts(): void } {
  const pass = new MemberPass(engine);
  pass.run();
  const { hasListeners, products } = pass;
  return { hasListeners, checkProducts: () => warnOfMarkedProducts(engine, products) };
}
