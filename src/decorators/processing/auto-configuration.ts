// Which of the configuration classes that dependencies offer are used, and in what order.
import { formatBeanPath } from "../../errors/format";
import type { SourcePosition } from "../../errors/position";
import { isProblem } from "../../errors/problem";
import { didYouMean } from "../../errors/suggest";
import type { Engine } from "../../factory/engine";
import { discover } from "../../types/discovery";
import { misuse, type Decoration } from "../reading/decorations";
import { projectFiles } from "../scanning/lazy-project-files";
import type { Starters } from "../scanning/starters";
import { beanClassOf, type BeanClass } from "./bean-class";
import { isDecorated } from "./readable-classes";

export const AUTO_CONFIGURER = "beanwire.annotations.AutoConfigurer";

const EXCLUDE_KEY = "spring.autoconfigure.exclude";

export interface AutoConfigurationRequest {
  readonly origin: string | undefined;
  readonly position: SourcePosition | undefined;
  /** Names of packages or classes, or ids of types. */
  readonly exclude: readonly string[];
}

interface Offered {
  readonly beanClass: BeanClass;
  /** All that an exclusion, `before` or `after` may call it. */
  readonly names: readonly string[];
}

export function startersOf({ classes }: Engine, origin: string | undefined): Starters {
  return discover(classes, `starters for "${origin ?? ""}"`, () => projectFiles().findStarters(origin));
}

export function starterNames(decoration: Decoration | undefined, option: string): string[] {
  return decoration ? [...decoration.texts(option), ...decoration.classes(option).map(({ id }) => id)] : [];
}

function offered(engine: Engine, { origin, position }: AutoConfigurationRequest): Offered[] {
  const { classes, host } = engine;
  const { offers, problems } = startersOf(engine, origin);
  for (const problem of problems) host.problems.error({ ...problem, position });
  classes.prepare(offers);
  return offers.flatMap(({ packageName, name, origin: from }) => {
    const beanClass = beanClassOf(engine, { name, origin: from });
    const intro = `The package ${packageName} offers the auto-configuration "${name}".`;
    if (isProblem(beanClass)) {
      host.problems.error({ ...beanClass, message: `${intro} ${beanClass.message}`, position });
    } else if (!isDecorated(classes, beanClass.resolved)) {
      const message = `${intro} No decorator can be read on it. It must be built by tsc, with each .d.ts file beside its .js file.`;
      host.problems.error({ code: "missing-types", message, position });
    } else {
      const { id, name: className } = beanClass.type;
      return [{ beanClass, names: [packageName, className, `${packageName}#${className}`, name, id] }];
    }
    return [];
  });
}

/** By `order`, then by package; and then each is moved behind those that it must come after. */
function inOrder({ host }: Engine, all: readonly Offered[]): Offered[] {
  const settings = ({ beanClass }: Offered): Decoration | undefined => beanClass.decorations.first("AutoConfiguration");
  const names = (one: Offered, option: string, other: Offered): boolean =>
    one !== other && starterNames(settings(one), option).some((name) => other.names.includes(name));
  const sorted = all.toSorted((a, b) => (settings(a)?.number("order") ?? 0) - (settings(b)?.number("order") ?? 0));
  const placed = new Set<Offered>();
  const place = (one: Offered, waiting: readonly Offered[]): void => {
    if (placed.has(one)) return;
    if (waiting.includes(one)) {
      const cycle = [...waiting.slice(waiting.indexOf(one)), one].map(({ beanClass }) => beanClass.type.name);
      return misuse(
        host.problems,
        `Each of these must come after the next: ${formatBeanPath(cycle)}.`,
        one.beanClass.position,
      );
    }
    for (const other of sorted)
      if (names(one, "after", other) || names(other, "before", one)) place(other, [...waiting, one]);
    placed.add(one);
  };
  for (const one of sorted) place(one, []);
  return [...placed];
}

export function chooseAutoConfigurations(
  engine: Engine,
  requests: readonly AutoConfigurationRequest[],
): { used: BeanClass[]; excluded: BeanClass[] } {
  const { environment, problems } = engine.host;
  const byId = new Map(
    requests.flatMap((request) => offered(engine, request)).map((one) => [one.beanClass.type.id, one]),
  );
  const all = [...byId.values()];
  const known = all.flatMap(({ names }) => names);
  const exclusions = [
    ...requests.flatMap(({ exclude }) => exclude),
    ...environment.getProperty(EXCLUDE_KEY, "").split(","),
  ]
    .map((name) => name.trim())
    .filter(Boolean);
  for (const name of exclusions.filter((one) => !known.includes(one))) {
    // The package may be installed elsewhere, so only a near miss is surely a mistake.
    const suggestion = didYouMean(name, known);
    const message = `No dependency offers the auto-configuration "${name}" that is excluded.${suggestion}`;
    const { position } = requests[0]!;
    if (suggestion) problems.error({ code: "unknown-class", message, position });
    else problems.warn({ code: "unchecked", message, position });
  }
  const isExcluded = ({ names }: Offered): boolean => names.some((name) => exclusions.includes(name));
  const classesOf = (some: readonly Offered[]): BeanClass[] => some.map(({ beanClass }) => beanClass);
  const kept = all.filter((one) => !isExcluded(one));
  return { used: classesOf(inOrder(engine, kept)), excluded: classesOf(all.filter(isExcluded)) };
}
