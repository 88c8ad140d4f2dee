// Mistakes that leave no trace in the definitions: a decorator that will not load, and a class that a scan passes over.
import { existingRegistrar } from "../../decorators/processors";
import { GRAMMAR, STEREOTYPES } from "../../decorators/reading/grammar";
import { ADVICE, CACHING } from "../../decorators/reading/homes";
import type { ClassUses, ModuleUses } from "../../decorators/scanning/decorator-syntax";
import { projectFiles } from "../../decorators/scanning/lazy-project-files";
import type { ScanRequest } from "../../decorators/scanning/scan";
import { isTypeScript } from "../../types/finding/paths";
import type { ObjectType } from "../../types/model";
import { ancestorsOf } from "../../types/relations";
import type { Analysis } from "../analysis-types";

const FEATURES = ["EnableAspectJAutoProxy", "EnableTransactionManagement", "EnableCaching", "EnableScheduling"];
const EXPORTS: Readonly<Record<string, readonly string[]>> = {
  "beanwire/decorators": [...GRAMMAR.keys(), ...FEATURES, "composeDecorators"],
  "beanwire/aop": ["Aspect", "Pointcut", ...ADVICE, ...CACHING, "Scheduled"],
  "beanwire/sql": ["Transactional", "Propagation", "Isolation"],
};

/** The core has a type of this name too. */
const ALSO_IN_CORE = "PropertySource";

/** With one of these, or with a decorator that is not ours, a class that is no bean may well be meant so. */
const DELIBERATE = new Set<string>([...STEREOTYPES, "AutoConfiguration", ""]);

function checkImports(analysis: Analysis, { taken }: ModuleUses): void {
  for (const { name, from, position } of taken) {
    const home = Object.keys(EXPORTS).find((entryPoint) => EXPORTS[entryPoint]!.includes(name));
    if (home === undefined || home === from || (name === ALSO_IN_CORE && from === "beanwire")) continue;
    const message = `"${from}" has no ${name}. Import it from "${home}".`;
    analysis.error({ code: "invalid-decorator", message, position });
  }
}

function checkParameters(analysis: Analysis, { file, parameterDecorator }: ModuleUses): void {
  if (!parameterDecorator || !projectFiles().hasStandardDecorators(file)) return;
  const { parameter, position } = parameterDecorator;
  const message = `A decorator can stand on a parameter only with "experimentalDecorators" in tsconfig.json. Without it, put @Parameter("${parameter}", …) on the method, or for a constructor on the class.`;
  analysis.error({ code: "invalid-decorator", message, position });
}

function warnIfPassedOver(analysis: Analysis, { name, position, onClass, onMembers }: ClassUses): void {
  if (onClass.some((decorator) => DELIBERATE.has(decorator))) return;
  const isAspect = onClass.includes("Aspect");
  if (!isAspect && !onMembers.includes("Bean")) return;
  const [has, mend] = isAspect ? ["@Aspect()", "@Component()"] : ["Bean methods", "@Configuration()"];
  const message = `${name} has ${has}, but it is no bean, so the scan passes it over. Add ${mend}.`;
  analysis.warn({ code: "inactive-decorator", message, position });
}

/** The classes of the beans, those that another profile would bring in, and all that they extend. */
function classesInUse({ wiring, nodes }: Analysis, surveyed: Iterable<string>): Set<string> {
  const types = new Set([
    ...nodes.map((node) => wiring.shapeOf(node)).flatMap(({ instance, resolved }) => [instance, resolved?.type]),
    ...Array.from(surveyed, (id): ObjectType => ({ kind: "object", id, name: "" })),
  ]);
  const lines = [...types].flatMap((type) => (type?.kind === "object" ? ancestorsOf(wiring.classes, type) : []));
  return new Set(lines.map(({ id }) => id));
}

function modulesOf({ host }: Analysis, scans: readonly ScanRequest[]): string[] {
  return scans
    .flatMap(({ basePackages, origin }) =>
      basePackages.map((name) => projectFiles().modulesIn(name, origin, host.resources.classpath)),
    )
    .flat()
    .filter((module) => typeof module === "string");
}

export function check(analysis: Analysis): void {
  const { scans = [], surveyed = [] } = existingRegistrar(analysis.context.engine) ?? {};
  const inUse = classesInUse(analysis, surveyed);
  const declaring = [...inUse].flatMap((id) => analysis.wiring.classes.declaration(id)?.position?.file ?? []);
  const scanned = new Set(
    modulesOf(
      analysis,
      scans.filter(({ useDefaultFilters }) => useDefaultFilters),
    ),
  );
  const modules = [...new Set([...scanned, ...declaring])].filter((file) => isTypeScript(file));
  if (modules.length === 0) return;
  for (const uses of projectFiles().decoratorUses(modules)) {
    checkImports(analysis, uses);
    checkParameters(analysis, uses);
    for (const one of scanned.has(uses.file) ? uses.classes : []) {
      if (!inUse.has(`${uses.file}#${one.name}`)) warnIfPassedOver(analysis, one);
    }
  }
}
