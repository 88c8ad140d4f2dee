// What lies beyond the files: other namespaces' handlers and, without classes, all that a Java project keeps in code and jars.
import type { SourcePosition } from "../errors/position";
import type { Problem } from "../errors/problem";
import type { BeanNode } from "../wiring/plan";
import type { Analysis } from "./analysis-types";
import { isMissingBean, isMissingKey, isNearMiss } from "./doubts";
import type { Doubt } from "./findings";
import { COMPONENT_SCAN } from "./processor-guard";
import { hasConfigurer, namesGivenIn, sourceAt, statementsOf } from "./unread-definitions";
import { listed } from "./wording";

/** Without a class, its name is all that tells a post-processor from an ordinary bean. */
const FILLS_PLACEHOLDERS = /Placeholder|Propert\w*Configurer|PropertySource/i;
const DEFINES_BEANS = /ScannerConfigurer|(Factory|Registry)PostProcessor|ConfigurationClassPostProcessor/;

/** Where libraries keep their files, inside their jars. */
const IN_A_JAR = /^classpath:\/?(META-INF|org|com|net|io)\//;
/** Maven and Gradle may fill in the placeholders of these files as they build. */
const BUILD_RESOURCE = /[\\/]src[\\/](main|test)[\\/]resources[\\/]/;

/** Something that may define beans which validation does not see. */
export interface Unseen {
  readonly label: string;
  readonly position: SourcePosition | undefined;
}

export function isUncheckedNamespace({ options }: Analysis, problem: Problem): boolean {
  if (problem.code !== "unknown-namespace" || isNearMiss(problem)) return false;
  return options.noClasses === true || options.declaredNamespaces?.includes(problem.subject ?? "") === true;
}

export function mayBeInAJar({ options }: Analysis, { code, subject = "" }: Problem): boolean {
  return options.noClasses === true && code === "resource-not-found" && IN_A_JAR.test(subject);
}

function labelOf({ position }: Problem): string {
  const [, bracket, name = ""] = /^(<?)([^\s/>=]*)/.exec(sourceAt(position))!;
  return bracket ? `<${name}>` : name;
}

/** The top-level beans whose class is not to be had, and whose class's name fits. */
export function classlessBeans({ wiring }: Analysis, className: RegExp): BeanNode[] {
  return wiring.nodes().filter((node) => {
    const { abstract, className: name = "" } = node.definition;
    return (
      !abstract && className.test(name.slice(name.lastIndexOf(".") + 1)) && wiring.shapeOf(node).problem !== undefined
    );
  });
}

function unseenWithoutClasses(analysis: Analysis): Unseen[] {
  const scans = analysis.wiring.nodes().filter(({ definition }) => definition.element === COMPONENT_SCAN);
  const statements = statementsOf([...analysis.loader.documents.values()].flatMap((document) => document.statements));
  return [
    ...scans.map(({ definition }) => ({ label: `<${COMPONENT_SCAN}>`, position: definition.position })),
    ...classlessBeans(analysis, DEFINES_BEANS).map(({ definition }) => ({
      label: definition.className!,
      position: definition.position,
    })),
    ...statements.flatMap((one) =>
      one.kind === "import" && one.location.startsWith("classpath*:")
        ? { label: `"${one.location}" in jars`, position: one.position }
        : [],
    ),
  ];
}

export function findUnseen(analysis: Analysis, problems: readonly Problem[]): Unseen[] {
  const foreign = problems.filter((problem) => isUncheckedNamespace(analysis, problem));
  return [
    ...foreign.map((problem) => ({ label: labelOf(problem), position: problem.position })),
    ...(analysis.options.noClasses ? unseenWithoutClasses(analysis) : []),
  ];
}

export function unseenNote(unseen: readonly Unseen[]): Problem {
  const message = `Not checked: ${listed(unseen.map(({ label }) => label))}. A bean that is missing may come from there, so that is only a warning.`;
  return { code: "unchecked", message, position: unseen[0]!.position };
}

export function doubtsFromUnseen(analysis: Analysis, unseen: readonly Unseen[]): Doubt[] {
  if (unseen.length === 0) return [];
  const givers = new Map(
    unseen.flatMap(({ label, position }) => namesGivenIn(sourceAt(position)).map((name) => [name, label])),
  );
  const configured = hasConfigurer(analysis);
  const anywhere = listed(unseen.map(({ label }) => label)).replace(/ and (?=[^,]*$)/, " or ");
  return [
    { covers: (problem) => isUncheckedNamespace(analysis, problem) },
    {
      covers: (problem) => isMissingBean(problem) || (problem.code === "unknown-scope" && !isNearMiss(problem)),
      excuse: ({ subject = "" }) =>
        givers.has(subject)
          ? `It seems to come from ${givers.get(subject)}, which was not checked.`
          : `It may come from ${anywhere}.`,
    },
    {
      covers: (problem) => isMissingKey(problem) && !configured,
      excuse: () => `A configurer may come from ${anywhere}.`,
    },
  ];
}

export function doubtsFromClassless(analysis: Analysis): Doubt[] {
  const [configurer] = classlessBeans(analysis, FILLS_PLACEHOLDERS);
  const [scopes] = classlessBeans(analysis, /Scope/);
  // With classes, these beans have an error of their own, and the rest is its echo.
  const excuse = (node: BeanNode): Doubt["excuse"] =>
    analysis.options.noClasses ? () => `${node.definition.className} may supply it.` : undefined;
  const doubts: Doubt[] = [];
  if (configurer) doubts.push({ covers: isMissingKey, excuse: excuse(configurer) });
  if (scopes) doubts.push({ covers: ({ code }) => code === "unknown-scope", excuse: excuse(scopes) });
  if (!analysis.options.noClasses) return doubts;
  const isFiltered = (problem: Problem): boolean =>
    (isMissingKey(problem) || problem.code === "circular-placeholder") &&
    problem.related?.some(({ position }) => BUILD_RESOURCE.test(position.file)) === true;
  return [
    ...doubts,
    { covers: isFiltered, excuse: () => "The build may fill it in, as Maven's resource filtering does." },
    { covers: (problem) => mayBeInAJar(analysis, problem), excuse: () => "It may be in a jar." },
  ];
}

/** Our counterparts have fewer properties and methods than the Java classes, which is no mistake in a Java project. */
export function isOnlyLacking({ wiring, host, options }: Analysis, node: BeanNode, problem: Problem): boolean {
  if (!options.noClasses || isNearMiss(problem)) return false;
  const written = node.outer?.value.definition ?? host.registry.definitions.get(node.name);
  const className = node.definition.className ?? written?.className ?? "";
  const isCounterpart =
    /^(java|org\.springframework)\./.test(className) || wiring.shapeOf(node).resolved?.builtIn === true;
  if (problem.code === "invalid-definition")
    return isCounterpart && /cannot make|counterpart|constructor argument/.test(problem.message);
  return isCounterpart && /^(unknown-(property|method)|argument-mismatch|type-mismatch)$/.test(problem.code);
}
