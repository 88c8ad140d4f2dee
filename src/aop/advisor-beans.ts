// Advisors that are defined as beans, by the aop namespace or by the class names of older files.
import { describeThrown } from "../errors/format";
import { EVERY_METHOD, type AdviceFinder, type Advisor, type Reading } from "./advisor";
import { methodAdvisor, orderOfBean } from "./aspects/advice-method";
import { isAdviceObject, objectAdvice } from "./aspects/advice-objects";
import type { AdviceKind } from "./aspects/wrappers";
import type { Matcher } from "./pointcut/match";
import { resolvePointcut } from "./pointcut/resolve";
import { namesOfType } from "./pointcut/type-patterns";
import { matchesName } from "./pointcut/wildcards";
import { placed, refuse, unknowable } from "./refusal";
import { beanNamed, isReplaced, type Referent, type Settings, type Text } from "./settings";
import { interceptorAdvice } from "./transactions/transaction-advice";

const NO_ADVICE: AdviceFinder = () => undefined;

type Selection = Pick<Advisor, "matcher" | "pointcutPosition">;

/** As Java's `matches` does, it must match the whole text. */
export function wholeTextPattern({ text, position }: Text): RegExp {
  try {
    return new RegExp(`^(?:${new RegExp(text).source})$`);
  } catch (error) {
    refuse("invalid-pointcut", `The pattern is no regular expression. ${describeThrown(error)}`, position);
  }
}

function expressionOf(settings: Settings): Text {
  return (
    settings.text("expression") ??
    refuse("invalid-pointcut", 'The pointcut needs the property "expression".', settings.position)
  );
}

function byExpression({ wiring, types }: Reading, { text, position }: Text): Selection {
  const { matcher } = placed(position, () => resolvePointcut(text, { wiring, types, origin: position?.file }));
  return { matcher, pointcutPosition: position };
}

function oneOrMany(settings: Settings, name: string): Text[] {
  const one = settings.text(name);
  return [...(one ? [one] : []), ...settings.texts(`${name}s`)];
}

function byName(settings: Settings): Matcher {
  const patterns = oneOrMany(settings, "mappedName");
  return { kind: "test", test: ({ name }) => patterns.some(({ text }) => matchesName(text, name)) };
}

function byRegexp(settings: Settings): Matcher {
  const included = oneOrMany(settings, "pattern").map(wholeTextPattern);
  const excluded = oneOrMany(settings, "excludedPattern").map(wholeTextPattern);
  const matches = (text: string): boolean =>
    included.some((one) => one.test(text)) && !excluded.some((one) => one.test(text));
  return {
    kind: "test",
    test: ({ name, declaringTypes }, { classes, type }) =>
      [type, ...declaringTypes].some((one) => {
        const [plain, ...dotted] = namesOfType(classes, one);
        return (dotted.length > 0 ? dotted : [plain]).some((owner) => matches(`${owner}.${name}`));
      }),
  };
}

/** The pointcut that a bean is, or has built in. */
function ownSelection(reading: Reading, settings: Settings | undefined): Selection | undefined {
  if (!settings?.ownClass) return undefined;
  const { ownClass, position: pointcutPosition } = settings;
  if (ownClass.startsWith("AspectJExpression")) return byExpression(reading, expressionOf(settings));
  if (ownClass.startsWith("NameMatch")) return { matcher: byName(settings), pointcutPosition };
  return ownClass.includes("RegexpMethod") ? { matcher: byRegexp(settings), pointcutPosition } : undefined;
}

function refuseAsPointcut({ label, settings, position }: Referent): never {
  if (settings?.wiring.host.problems.thorough && settings.wiring.shapeOf(settings.node).problem) unknowable();
  refuse(
    "invalid-pointcut",
    `The bean "${label}" is no pointcut that can be read. Write it as an <aop:pointcut>.`,
    position,
  );
}

export function selectionOf(reading: Reading, settings: Settings): Selection {
  const own = ownSelection(reading, settings);
  if (own) return own;
  const expression = settings.text("expression");
  if (expression) return byExpression(reading, expression);
  const pointcut = settings.bean("pointcut", "pointcutBeanName", "pointcut");
  return pointcut
    ? (ownSelection(reading, pointcut.settings) ?? refuseAsPointcut(pointcut))
    : { matcher: EVERY_METHOD };
}

function adviceOfBean(reading: Reading, bean: Referent): AdviceFinder {
  if (bean.source && !bean.source.path) reading.adviceBeans.add(bean.source.name);
  if (isReplaced(bean)) return NO_ADVICE;
  return bean.settings?.ownClass === "TransactionInterceptor"
    ? interceptorAdvice(bean.settings)
    : objectAdvice(reading, bean);
}

function aspectAdvisor(reading: Reading, settings: Settings): Advisor {
  const { wiring, position } = settings;
  const aspect = beanNamed(wiring, settings.text("aspectBeanName")!, "aspect");
  reading.adviceBeans.add(aspect.source!.name);
  if (isReplaced(aspect)) return { matcher: EVERY_METHOD, adviceFor: NO_ADVICE };
  const named = settings.bean("pointcut", "pointcutBeanName", "pointcut");
  if (named && named.settings?.ownClass !== "AspectJExpressionPointcut") refuseAsPointcut(named);
  const kind = settings.text("kind")!.text as AdviceKind;
  const advisor = methodAdvisor(reading, {
    kind,
    aspect,
    method: settings.text("method")!,
    pointcut: expressionOf(named?.settings ?? settings),
    outcome: settings.text("outcome"),
    argumentNames: settings.texts("argumentNames").map(({ text }) => text),
    position,
  });
  const declared = { aspect: aspect.label, index: settings.number("index")!, isAfter: kind.startsWith("after") };
  const order = settings.number("order");
  return { ...advisor, declared, ...(order === undefined ? orderOfBean(reading, aspect) : { order }) };
}

export function isAdvisorClass(name: string | undefined): boolean {
  return name?.endsWith("Advisor") ?? false;
}

export function readAdvisor(reading: Reading, settings: Settings): Advisor {
  if (settings.ownClass === "AspectAdvisor") return aspectAdvisor(reading, settings);
  const bean =
    settings.bean("advice", "adviceBeanName", "advice") ??
    refuse("invalid-definition", 'The advisor needs the property "advice".', settings.position);
  const adviceFor = adviceOfBean(reading, bean);
  const order = settings.number("order");
  return {
    ...selectionOf(reading, settings),
    adviceFor,
    ...(order === undefined ? orderOfBean(reading, bean) : { order }),
  };
}

export function isInterceptor(reading: Reading, bean: Referent): boolean {
  const name = bean.settings?.ownClass;
  return isAdvisorClass(name) || name === "TransactionInterceptor" || isAdviceObject(reading, bean);
}

/** A name that ends in "*" stands for all the advisors and advice whose names start like it, by their order. */
function expandName(reading: Reading, { text, position }: Text): Referent[] {
  const { wiring } = reading;
  if (!text.endsWith("*")) return [beanNamed(wiring, { text, position }, "interceptor")];
  const order = ({ settings }: Referent): number =>
    (settings?.ownClass ? settings.number("order") : settings?.node.definition.order) ?? Number.MAX_SAFE_INTEGER;
  return wiring
    .nodes()
    .filter(({ name, definition }) => name.startsWith(text.slice(0, -1)) && !definition.abstract)
    .map(({ name }) => beanNamed(wiring, { text: name, position }, "interceptor"))
    .filter((bean) => isInterceptor(reading, bean))
    .sort((a, b) => order(a) - order(b));
}

/** The advisors of a list such as `interceptorNames`. They run as listed, whatever order they have. */
export function listedAdvisors(reading: Reading, names: readonly Text[]): Advisor[] {
  return names
    .flatMap((name) => expandName(reading, name))
    .map((bean) => {
      if (!isAdvisorClass(bean.settings?.ownClass))
        return { matcher: EVERY_METHOD, adviceFor: adviceOfBean(reading, bean) };
      const { matcher, adviceFor, pointcutPosition } = readAdvisor(reading, bean.settings!);
      return { matcher, adviceFor, pointcutPosition };
    });
}
