// The decorators of beanwire/aop and beanwire/sql that nothing will act on. A start asks too, so neither is loaded here.
import { overriddenNames } from "../../definitions/host";
import type { Problem } from "../../errors/problem";
import { counterpartOf } from "../../types/counterparts";
import type { Annotation, Member, TypeDeclaration } from "../../types/model";
import { ancestorsOf } from "../../types/relations";
import { exposedType } from "../../wiring/bean-shape";
import type { BeanNode } from "../../wiring/plan";
import type { Wiring } from "../../wiring/wiring";
import { ownAnnotations } from "../reading/flatten";
import { ADVICE, CACHING } from "../reading/homes";

interface Switch {
  readonly decorators: readonly string[];
  readonly ways: string;
  /** A bean of any of these classes of ours means that it is on. */
  readonly classes: readonly string[];
}

const SWITCHES: readonly Switch[] = [
  {
    decorators: ["Aspect"],
    ways: "<aop:aspectj-autoproxy/> or @EnableAspectJAutoProxy()",
    classes: ["AspectJAutoProxy", "AnnotationAwareAspectJAutoProxyCreator"],
  },
  {
    decorators: ["Transactional"],
    ways: "<tx:annotation-driven/> or @EnableTransactionManagement()",
    classes: ["AnnotationTransactions", "TransactionInterceptor"],
  },
  { decorators: CACHING, ways: "<cache:annotation-driven/> or @EnableCaching()", classes: ["AnnotationCaching"] },
  {
    decorators: ["Scheduled"],
    ways: "<task:annotation-driven/> or @EnableScheduling()",
    classes: ["AnnotationScheduling"],
  },
];

const ADVISED = ["Transactional", ...CACHING];

function inactive({ name, position }: Annotation, why: string): Problem {
  return { code: "inactive-decorator", message: `@${name}() has no effect, since ${why}.`, position };
}

function onNonPublic({ name, hidden, signatures, kind, annotations }: Member): Problem[] {
  if (!hidden && signatures && kind !== "accessor") return [];
  const why = `"${name}" is not a public method, and only calls from other beans are advised`;
  return ownAnnotations(annotations, ADVISED).map((annotation) => inactive(annotation, why));
}

function onStatic({ name, annotations }: Member): Problem[] {
  const why = `"${name}" is static, and the container deals only with a bean's own methods`;
  return ownAnnotations(annotations, [...ADVISED, ...ADVICE, "Scheduled"]).map((one) => inactive(one, why));
}

/** One warning for each switch that is off says all there is to say. */
function switchedOff(wiring: Wiring, holders: readonly (TypeDeclaration | Member)[]): Problem[] {
  if (holders.length === 0) return [];
  const present = new Set(
    wiring.nodes().map(({ definition: { abstract, className } }) => !abstract && counterpartOf(className ?? "")?.[1]),
  );
  return SWITCHES.filter(({ classes }) => !classes.some((name) => present.has(name))).flatMap(
    ({ decorators, ways }) => {
      const [first] = holders.flatMap(({ annotations }) => ownAnnotations(annotations, decorators));
      return first ? [inactive(first, `the context has no ${ways}`)] : [];
    },
  );
}

export function inactiveFeatures(wiring: Wiring, nodes: readonly BeanNode[]): Problem[] {
  const { classes } = wiring;
  const overridden = overriddenNames(wiring.host);
  const shapes = nodes
    .filter(({ name, definition }) => !definition.infrastructure && !definition.abstract && !overridden.has(name))
    .map((node) => wiring.shapeOf(node));
  const types = [...new Set(shapes.map(exposedType))].filter((type) => type.kind === "object");
  const isDecorated = ({ annotations }: TypeDeclaration | Member): boolean => annotations !== undefined;
  const declarations = types.flatMap((type) =>
    ancestorsOf(classes, type).flatMap(({ id }) => classes.declaration(id) ?? []),
  );
  const members = types.flatMap(({ id }) => classes.declaration(id)?.members?.filter(isDecorated) ?? []);
  const statics = [...new Set(shapes.map(({ resolved }) => resolved))].flatMap((one) => one?.statics ?? []);
  return [
    ...switchedOff(wiring, [...declarations.filter(isDecorated), ...members]),
    ...members.flatMap(onNonPublic),
    ...statics.flatMap(onStatic),
  ];
}
