// What lies beyond the files: other namespaces' handlers and, without classes, all that a Java project keeps in code and jars.
import type { Problem } from "../errors/problem";
import type { BeanNode } from "../wiring/plan";
import type { Analysis, Unseen } from "./analysis-types";
import { isMissingBean, isMissingKey, isNearMiss } from "./doubts";
import type { Doubt } from "./findings";
import { COMPONENT_SCAN } from "./processor-guard";
import { hasConfigurer, namesGivenIn, sourceAt, statementsOf } from "./unread-definitions";
import { listed } from "./wording";

/** Without a class, its name is all that tells a post-processor from an ordinary bean. */
const FILLS_PLACEHOLDERS = /Placeholder|Propert\w*Configurer|PropertySource/i;
const DEFINES_BEANS = /ScannerConfigurer|(Factory|Registry)PostProcessor|ConfigurationClassPostProcessor/;

const MOST_LABELS = 40;

/** Where libraries keep their files, inside their jars. */
const IN_A_JAR = /^classpath:\/?(META-INF|org|com|net|io)\//;
/** Maven and Gradle may fill in the placeholders of these files as they build. */
const BUILD_RESOURCE = /[\\/]src[\\/](main|test)[\\/]resources[\\/]/;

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
function classlessBeans({ wiring }: Analysis, className: RegExp): BeanNode[] {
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

/** The subject of the note below, by which a report knows to make one of those of all its contexts. */
export const UNSEEN = "(unseen)";

export function unseenNote(unseen: readonly Unseen[]): Problem {
  const labels = listed(
    unseen.map(({ label }) => label),
    MOST_LABELS,
  );
  const message = `Not checked: ${labels}. A bean that is missing may come from there, so that is only a warning.`;
  return { code: "unchecked", message, position: unseen[0]!.position, subject: UNSEEN };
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
      whyUnchecked: `No file has a configurer, which may come from ${anywhere}.`,
    },
  ];
}

export function doubtsFromClassless(analysis: Analysis): Doubt[] {
  const { noClasses } = analysis.options;
  const doubts: Doubt[] = [];
  // With classes, these beans have an error of their own, and the rest is its echo.
  for (const { definition } of classlessBeans(analysis, FILLS_PLACEHOLDERS)) {
    doubts.push({
      covers: isMissingKey,
      whyUnchecked: noClasses ? `${definition.className} may supply them.` : undefined,
    });
  }
  for (const { definition } of classlessBeans(analysis, /Scope/).slice(0, 1)) {
    const excuse = (): string => `${definition.className} may register it.`;
    doubts.push({
      covers: (problem) => problem.code === "unknown-scope" && !isNearMiss(problem),
      excuse: noClasses ? excuse : undefined,
    });
  }
  if (!noClasses) return doubts;
  const readsBuildResource = [...analysis.host.resources.filesRead].some(
    (file) => BUILD_RESOURCE.test(file) && !file.endsWith(".xml"),
  );
  const isFiltered = ({ code, message, subject, related = [] }: Problem): boolean =>
    code === "circular-placeholder"
      ? readsBuildResource && message.includes(`: ${subject} → ${subject}.`)
      : code === "unresolved-placeholder" && related.some(({ position }) => BUILD_RESOURCE.test(position.file));
  return [
    ...doubts,
    { covers: ({ code }) => code === "missing-types" || code === "unknown-class" || code === "unknown-export" },
    {
      covers: isFiltered,
      whyUnchecked: "Their property file leaves them for the build to fill in, as Maven's filtering does.",
    },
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
