// Turns classes into definitions, and follows what configuration classes bring in.
import type { SourcePosition } from "../../errors/position";
import { isProblem } from "../../errors/problem";
import type { DefaultListableBeanFactory } from "../../factory/default-listable-bean-factory";
import type { Engine } from "../../factory/engine";
import type { Steps } from "../../factory/steps";
import type { ClassReference } from "../../types/class-source";
import { awaited, hasMethod, withoutNull } from "../../types/relations";
import { misuse, type Decoration } from "../reading/decorations";
import { readerOf } from "../reading/decorator-reader";
import { scan, type ScanRequest } from "../scanning/scan";
import { decoratorScan, type PreparedScan } from "../scanning/scan-requests";
import { AUTO_CONFIGURER, chooseAutoConfigurations, starterNames } from "./auto-configuration";
import type { AutoConfigurationRequest } from "./auto-configuration";
import { beanClassOf, beanMethodsOf, referenceTo, type BeanClass, type BeanMethod } from "./bean-class";
import { defaultNames, duplicateComponent, givenNames, holderOf, removeWithTarget } from "./bean-names";
import { Conditions, dependsOnBeans, type Subject } from "./conditions";
import { BEAN_METHOD, beanMethodDefinition, beanMethodNames, COMPONENT, componentDefinition } from "./definitions";
import type { ComponentDefaults } from "./definitions";
import { infrastructureDefinition, registerInfrastructure } from "./infrastructure";
import { documentLoaderOf, PropertyFiles, relativeTo } from "./resources";
import { survey } from "./survey";

type Work = () => Steps<void> | void;

interface Arrival extends ComponentDefaults {
  /** An imported class takes another name where its own is in use. */
  readonly imported?: boolean;
}

export class Registrar {
  readonly conditions: Conditions;
  /** The scans that were made, and the ids of the classes that any profile or property could bring in. For `validate`. */
  readonly scans: ScanRequest[] = [];
  readonly surveyed = new Set<string>();
  readonly #engine: Engine;
  readonly #propertyFiles: PropertyFiles;
  /** Each by the id of a class. */
  readonly #admitted = new Map<string, boolean>();
  readonly #registered = new Set<string>();
  readonly #expanded = new Set<string>();
  readonly #filesRead = new Set<string>();
  /** Bean methods and bean files wait for every scan and PropertySource. What asks about beans waits for those. */
  readonly #later: Work[] = [];
  readonly #last: Work[] = [];
  readonly #autoRequests: AutoConfigurationRequest[] = [];
  #isAutoConfiguring = false;

  /** Without `expands`, components are registered and nothing more: `annotation-config="false"`. */
  constructor(
    factory: DefaultListableBeanFactory,
    mayAwait: boolean,
    private readonly expands: boolean,
  ) {
    this.#engine = factory.engine;
    this.conditions = new Conditions(factory, mayAwait);
    this.#propertyFiles = new PropertyFiles(factory.engine);
  }

  *scan(
    { request, problems }: PreparedScan,
    defaults: ComponentDefaults,
    position: SourcePosition | undefined,
  ): Steps<void> {
    const { host } = this.#engine;
    this.scans.push(request);
    const result = scan(this.#engine, request);
    for (const problem of [...problems, ...result.problems])
      host.problems.error({ ...problem, position: problem.position ?? position });
    if (result.names.length + problems.length + result.problems.length === 0) {
      const message = `The scan of ${request.basePackages.map((name) => `"${name}"`).join(", ")} finds no component.`;
      host.problems.warn({ code: "inactive-decorator", message, position });
    }
    const references = result.names.map((name) => ({ name }));
    yield* this.add(references, defaults, position);
  }

  *add(references: readonly ClassReference[], arrival: Arrival, position: SourcePosition | undefined): Steps<void> {
    const engine = this.#engine;
    engine.classes.prepare(references);
    const classes = references.flatMap((reference) => {
      const beanClass = beanClassOf(engine, reference);
      if (!isProblem(beanClass)) return [beanClass];
      engine.host.problems.error({ ...beanClass, position });
      return [];
    });
    yield this.#addClasses(classes, arrival);
  }

  /** Follows the configuration classes among the beans that bean files or code have defined. */
  *adoptDefined(): Steps<void> {
    const { wiring } = this.#engine;
    const defined = wiring.nodes().flatMap((node) => {
      const { className, origin, abstract, infrastructure, factoryMethodName, element } = node.definition;
      if (className === undefined || abstract || infrastructure || factoryMethodName || element === COMPONENT)
        return [];
      const beanClass = wiring.shapeOf(node).resolved && beanClassOf(this.#engine, { name: className, origin });
      return beanClass && !isProblem(beanClass) && !this.#expanded.has(beanClass.type.id) ? [{ node, beanClass }] : [];
    });
    for (const { node, beanClass } of defined) {
      if (!beanClass.declaration.annotations && beanMethodsOf(this.#engine, beanClass).length === 0) continue;
      yield* this.#prepare([beanClass]);
      if (yield* this.#admit(beanClass))
        yield* this.#whenBeansAllow({ owner: beanClass }, () => this.#expand(beanClass, node.name));
    }
  }

  /** Does all that has been put off. */
  *finish(): Steps<void> {
    for (let work = this.#nextWork(); work; work = this.#nextWork()) yield* work() ?? [];
  }

  requestAutoConfiguration(request: AutoConfigurationRequest): void {
    this.#autoRequests.push(request);
  }

  /** Each class is finished before the next begins, so that the next sees its beans. */
  *autoConfigure(): Steps<void> {
    const requests = this.#autoRequests.splice(0);
    if (requests.length === 0) return;
    this.#isAutoConfiguring = true;
    const { used, excluded } = chooseAutoConfigurations(this.#engine, requests);
    this.#survey(excluded);
    for (const owner of excluded) {
      this.#admitted.set(owner.type.id, false);
      this.conditions.record({ owner }, "auto-configuration", "not matched", "it is excluded");
    }
    for (const owner of used) {
      this.conditions.record({ owner }, "auto-configuration", "matched", "a dependency offers it");
      yield* this.#addClasses([owner], { imported: true });
      yield* this.finish();
    }
  }

  #nextWork(): Work | undefined {
    return this.#later.shift() ?? this.#last.shift();
  }

  #survey(classes: readonly BeanClass[]): void {
    if (this.#engine.host.problems.thorough) survey(this.#engine, classes, this.surveyed);
  }

  /** Property files come first, so that the conditions of the classes beside them do not depend on the order. */
  *#prepare(classes: readonly BeanClass[]): Steps<void> {
    for (const beanClass of this.expands ? classes : []) {
      const enable = beanClass.decorations.first("EnableAutoConfiguration");
      if (enable && (yield* this.#admit(beanClass))) this.#propertyFiles.addApplicationProperties(enable);
    }
    for (const owner of this.expands ? classes : []) {
      const readsNow = owner.decorations.first("PropertySource") && !dependsOnBeans({ owner });
      if (readsNow && (yield* this.#admit(owner))) this.#readPropertyFiles(owner);
    }
    this.#survey(classes);
  }

  #readPropertyFiles({ type, decorations }: BeanClass): void {
    if (this.#filesRead.has(type.id)) return;
    this.#filesRead.add(type.id);
    for (const decoration of decorations.named("PropertySource")) this.#propertyFiles.add(decoration);
  }

  *#admit(owner: BeanClass): Steps<boolean> {
    const { id } = owner.type;
    if (!this.#admitted.has(id)) this.#admitted.set(id, yield* this.conditions.admit({ owner }));
    return this.#admitted.get(id)!;
  }

  *#whenBeansAllow(subject: Subject, work: Work): Steps<void> {
    if (dependsOnBeans(subject)) this.#last.push(() => (this.conditions.admitAmongBeans(subject) ? work() : undefined));
    else yield* work() ?? [];
  }

  *#addClasses(classes: readonly BeanClass[], arrival: Arrival): Steps<void> {
    yield* this.#prepare(classes);
    const named: [BeanClass, string][] = [];
    for (const owner of classes) {
      // As in Spring, a scan finds a class that a bean file defines under another name, but an import does not.
      if (this.#registered.has(owner.type.id) || (arrival.imported && this.#expanded.has(owner.type.id))) continue;
      if (!(yield* this.#admit(owner))) continue;
      this.#registered.add(owner.type.id);
      if (dependsOnBeans({ owner })) {
        yield* this.#whenBeansAllow({ owner }, () => this.#expand(owner, this.#register(owner, arrival)));
        continue;
      }
      const name = this.#register(owner, arrival);
      if (name !== undefined) named.push([owner, name]);
    }
    for (const [owner, name] of named) yield* this.#expand(owner, name);
  }

  /** The bean's name, unless another definition has it. */
  #register(owner: BeanClass, arrival: Arrival): string | undefined {
    const { registry, problems } = this.#engine.host;
    const given = givenNames(owner);
    if (given.length > 1) {
      misuse(problems, `${owner.type.name} is given two names, "${given[0]}" and "${given[1]}".`, owner.position);
    }
    const names = given.length > 0 ? given.slice(0, 1) : defaultNames(owner);
    let name = names[0]!;
    const earlier = names.map((one) => holderOf(registry, one)).find(Boolean);
    if (earlier && arrival.imported && given.length === 0) name = registry.generateName(name);
    else if (earlier) {
      const isInDoubt = [earlier, owner].some(({ position }) => this.conditions.isUnevaluated(position));
      const clashes = earlier.element === COMPONENT && !this.#isAutoConfiguring && !isInDoubt;
      if (clashes) problems.error(duplicateComponent(name, owner, earlier));
      return undefined;
    }
    registry.register(name, componentDefinition(readerOf(this.#engine), owner, arrival));
    if (!earlier) for (const alias of names.slice(1)) registry.registerAlias(name, alias, owner.position);
    return name;
  }

  *#expand(owner: BeanClass, name: string | undefined): Steps<void> {
    const engine = this.#engine;
    const { type, decorations, declaration } = owner;
    if (name === undefined || !this.expands || this.#expanded.has(type.id)) return;
    this.#expanded.add(type.id);
    this.#readPropertyFiles(owner);
    for (const one of decorations.named("ComponentScan")) {
      yield* this.scan(decoratorScan(engine, one), { lazyInit: one.flag("lazyInit") }, one.position);
    }
    for (const one of decorations.named("Import"))
      yield* this.add(this.#imports(one), { imported: true }, one.position);
    for (const one of decorations.named("EnableAutoConfiguration")) this.#enableAutoConfiguration(one);
    registerInfrastructure(engine, declaration);
    for (const method of beanMethodsOf(engine, owner)) this.#later.push(() => this.#addBeanMethod(owner, method, name));
    for (const one of decorations.named("ImportResource")) this.#later.push(() => this.#importResources(one));
  }

  #imports(decoration: Decoration): ClassReference[] {
    const { classes, host } = this.#engine;
    return decoration.classes("classes").flatMap((type) => {
      const reference = referenceTo(classes, type);
      if (!reference)
        misuse(host.problems, `${type.name} is not exported, so the container cannot load it.`, decoration.position);
      return reference ?? [];
    });
  }

  #enableAutoConfiguration(decoration: Decoration): void {
    const { registry } = this.#engine.host;
    const { position } = decoration;
    this.requestAutoConfiguration({ origin: position.file, position, exclude: starterNames(decoration, "exclude") });
    if (registry.definitions.has(AUTO_CONFIGURER)) return;
    registry.register(AUTO_CONFIGURER, infrastructureDefinition(AUTO_CONFIGURER, "@EnableAutoConfiguration", position));
  }

  *#importResources(decoration: Decoration): Steps<void> {
    const loader = documentLoaderOf(this.#engine);
    for (const location of decoration.texts("locations")) {
      loader.load(location, relativeTo(location, decoration), decoration.position);
    }
    yield* this.adoptDefined();
  }

  *#addBeanMethod(owner: BeanClass, method: BeanMethod, ownerName: string): Steps<void> {
    const subject = { owner, method };
    if (!(yield* this.conditions.admit(subject))) return;
    yield* this.#whenBeansAllow(subject, () => this.#registerBeanMethod(owner, method, ownerName));
  }

  #registerBeanMethod(owner: BeanClass, method: BeanMethod, ownerName: string): void {
    const { registry, problems } = this.#engine.host;
    const [name, ...aliases] = beanMethodNames(method);
    const definition = beanMethodDefinition(owner, method, method.isStatic ? undefined : ownerName);
    if (name === ownerName) {
      return misuse(
        problems,
        `The Bean method "${name}" has the name of its own class's bean. Rename one of them.`,
        definition.position,
      );
    }
    const earlier = holderOf(registry, name);
    const yields = earlier && (this.#isAutoConfiguring || ![COMPONENT, BEAN_METHOD].includes(earlier.element));
    if (yields)
      this.conditions.record({ owner, method }, "Bean", "not matched", `a bean named "${name}" is defined already`);
    else {
      if (earlier?.element === COMPONENT) removeWithTarget(registry, name);
      registry.register(name, definition);
    }
    for (const alias of aliases) registry.registerAlias(name, alias, definition.position);
    if (!method.isStatic) this.#redirectCalls(owner, method, ownerName, name);
  }

  /** Calls of a Configuration's Bean method look the bean up. The factory alone calls the method itself. */
  #redirectCalls({ decorations }: BeanClass, { member }: BeanMethod, ownerName: string, name: string): void {
    const { classes, host } = this.#engine;
    const configuration = decorations.first("Configuration", "AutoConfiguration");
    const definition = holderOf(host.registry, ownerName);
    if (!definition || !configuration || configuration.flag("proxyBeanMethods") === false) return;
    const returned = withoutNull(awaited(member.signatures![0]!.returns));
    const isFactory = hasMethod(classes, returned, "getObject") && hasMethod(classes, returned, "getObjectType");
    const position = member.position ?? definition.position;
    const bean = isFactory ? `&${name}` : name;
    const lookup = { kind: "lookup", method: member.name, bean, position, ownProduct: true } as const;
    definition.methodOverrides = [...definition.methodOverrides, lookup];
    host.registry.touch();
  }
}
