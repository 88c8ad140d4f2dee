// A merged definition as plain data, with the origin of each value and with its secrets masked.
import type { BeanDefinition } from "../../definitions/bean-definition";
import type { TextValue, Value } from "../../definitions/values";
import type { SourcePosition } from "../../errors/position";
import { isSecretName, maskValue } from "../../errors/secrets";
import { childPlans, type BeanNode, type BeanPlan, type ValuePlan } from "../../wiring/plan";
import type { Wiring } from "../../wiring/wiring";
import { reportedPosition } from "./analyze-files";
import { Lineage, writtenClass } from "./lineage";
import type { ReportedDefinition, ReportedValue } from "./schemas";

type Member = ReportedDefinition["properties"][number];

/** Where a value stands. */
interface Place {
  readonly wiring: Wiring;
  readonly node: BeanNode;
  readonly lineage: Lineage;
  /** The first name on the way here that marks a secret. All that lies under it is masked. */
  readonly secretName: string | undefined;
}

function under(place: Place, ...names: (string | undefined)[]): Place {
  return { ...place, secretName: place.secretName ?? names.find(isSecretName) };
}

function explainText({ text, written, placeholders = [] }: TextValue, { secretName }: Place): ReportedValue {
  const mask = (shown: string): string => maskValue(shown, secretName, ...placeholders.map(({ key }) => key));
  if (placeholders.length === 0) return { kind: "text", text: mask(text) };
  return {
    kind: "text",
    text: mask(text),
    written: written && mask(written),
    placeholders: placeholders.map(({ key, source, position }) => ({
      key,
      source,
      position: reportedPosition(position),
    })),
  };
}

function chosenBeans(plan: ValuePlan): NonNullable<ReportedValue["chosen"]> {
  if (plan.kind === "bean") return [{ bean: plan.name, reason: plan.reason ?? "" }];
  if (plan.kind === "container") return [{ bean: "(the container)", reason: "it has the type that is asked for" }];
  return childPlans(plan).flatMap(chosenBeans);
}

function explainAutowired(plan: ValuePlan | undefined): ReportedValue {
  return { kind: "autowired", chosen: plan ? chosenBeans(plan) : [] };
}

function explainContent(value: Value, place: Place, plan: ValuePlan | undefined): ReportedValue {
  switch (value.kind) {
    case "text":
      return explainText(value, place);
    case "null":
      return { kind: "null" };
    case "ref":
    case "idref":
      return { kind: value.kind, text: value.name };
    case "bean": {
      const inner = place.wiring.innerNode(place.node, value);
      const definition = explainDefinition(place.wiring, inner, [place.secretName]);
      return { kind: "bean", text: value.name, definition };
    }
    case "list":
    case "set":
    case "array":
      return { kind: value.kind, items: value.items.map((item) => explainValue(item, place)) };
    case "map":
    case "props": {
      const entries = value.entries.map(([key, item]) => ({
        key: explainValue(key, { ...place, secretName: key.kind === "text" ? undefined : place.secretName }),
        value: explainValue(item, key.kind === "text" ? under(place, key.text) : place),
      }));
      return { kind: value.kind, entries };
    }
    case "constant":
      return { kind: "constant", text: value.field };
    case "path":
      return { kind: "path", text: value.path, target: explainValue(value.target, place) };
    case "autowired":
      return explainAutowired(plan);
    case "object":
      return { kind: "unknown" };
  }
}

function explainValue(value: Value, place: Place, plan?: ValuePlan, around?: SourcePosition): ReportedValue {
  const position = value.position ?? around;
  const inheritedFrom = place.lineage.ownerOfValueAt(position);
  return { ...explainContent(value, place, plan), position: reportedPosition(position), inheritedFrom };
}

function explainArguments(place: Place, plan: BeanPlan | undefined): Member[] {
  const written = place.node.definition.constructorArguments;
  const args =
    plan?.args ?? written.map(({ name, index }, rank) => ({ name: name ?? `argument ${index ?? rank}`, rank }));
  return args.flatMap(({ name, rank }, index): Member[] => {
    const planned = plan?.args[index]?.value;
    // The rank of an indexed argument counts from the end; an autowired one lies past it.
    const argument = written.at(rank);
    if (!argument) return planned?.kind === "constant" ? [] : [{ name, value: explainAutowired(planned) }];
    // Where the parameter has no telling name, the bean's is the only clue to a secret.
    const isNameless = /^(arg(ument)?s? ?\d*|value)?$/.test(name);
    const inside = under(place, name, argument.name, isNameless ? place.node.name : undefined);
    return [{ name, value: explainValue(argument.value, inside, planned, argument.position) }];
  });
}

function explainProperties(place: Place, plan: BeanPlan | undefined): Member[] {
  const { injections, properties } = place.node.definition;
  const injected = injections.flatMap(({ member, values, position }) => {
    const planned = plan?.injections.find((one) => one.member === member);
    return values.map((value, index) => ({
      name: planned?.call ? `${member}(${values.length > 1 ? index : ""})` : member,
      value: explainValue(value, under(place, member), planned?.values[index], position),
    }));
  });
  const written = properties.map(({ name, value, position }) => {
    const planned = value.kind === "autowired" ? plan?.properties.find((one) => one.name === name) : undefined;
    return { name, value: explainValue(value, under(place, name), planned?.value, position) };
  });
  const autowired = (plan?.properties ?? [])
    .filter(({ autowired, name }) => autowired && name !== "")
    .map(({ name, value }) => ({ name, value: explainAutowired(value) }));
  return [...injected, ...written, ...autowired];
}

function explainSettings({ wiring, node, lineage }: Place): ReportedDefinition["settings"] {
  const { definition } = node;
  const settings: [name: string, value: string | false | undefined, inheritable?: keyof BeanDefinition][] = [
    ["element", definition.element !== "bean" && definition.element],
    ["class", writtenClass(wiring, node), "className"],
    ["factory-bean", definition.factoryBeanName, "factoryBeanName"],
    ["factory-method", definition.factoryMethodName, "factoryMethodName"],
    ["scope", definition.scope, "scope"],
    ["abstract", definition.abstract && "true"],
    ["lazy-init", definition.lazyInit && "true"],
    ["primary", definition.primary && "true"],
    ["autowire", definition.autowire !== "no" && definition.autowire],
    ["autowire-candidate", !definition.autowireCandidate && "false"],
    ["qualifier", definition.qualifiers.map(({ value, typeName }) => value ?? typeName).join(", ")],
    ["order", definition.order?.toString()],
    ["depends-on", definition.dependsOn.join(", ")],
    ["post-construct", definition.postConstruct.join(", ")],
    ["init-method", definition.initMethodName, "initMethodName"],
    ["pre-destroy", definition.preDestroy.join(", ")],
    ["destroy-method", definition.destroyMethodName, "destroyMethodName"],
    ["description", definition.description && maskValue(definition.description.trim().replace(/\s+/g, " "))],
  ];
  for (const { kind, method, bean } of definition.methodOverrides.filter(({ ownProduct }) => !ownProduct)) {
    settings.push([kind === "lookup" ? "lookup-method" : "replaced-method", `${method} → ${bean ?? "(by type)"}`]);
  }
  for (const [key, value] of definition.meta) settings.push(["meta", `${key} = ${maskValue(value, key)}`]);
  return settings.flatMap(([name, value, field]) =>
    value ? [{ name, value, inheritedFrom: field && lineage.ownerOfField(field) }] : [],
  );
}

function isWithinAbstract(node: BeanNode | undefined): boolean {
  return node !== undefined && (node.definition.abstract || isWithinAbstract(node.outer?.node));
}

/** `names` are those of the places that the bean goes to, which may mark all of it as a secret. */
export function explainDefinition(
  wiring: Wiring,
  node: BeanNode,
  names: readonly (string | undefined)[],
): ReportedDefinition {
  const { position, value, factoryTarget } = node.definition;
  const lineage = new Lineage(wiring, node);
  const place: Place = { wiring, node, lineage, secretName: names.find(isSecretName) };
  const head = {
    position: reportedPosition(position),
    parents: lineage.ancestors.map(({ name, definition }) => ({
      name,
      position: reportedPosition(definition.position),
    })),
    settings: explainSettings(place),
  };
  // An inner bean that contains itself has no end.
  if (node.problem?.code === "circular-dependency") return { ...head, constructorArgs: [], properties: [] };
  const plan = isWithinAbstract(node) ? undefined : wiring.planOf(node);
  const target = factoryTarget ? [{ name: "targetObject", value: explainValue(factoryTarget, place) }] : [];
  return {
    ...head,
    value: value && explainValue(value, under(place, node.name), undefined, position),
    constructorArgs: explainArguments(place, plan),
    properties: [...target, ...explainProperties(place, plan)],
  };
}
