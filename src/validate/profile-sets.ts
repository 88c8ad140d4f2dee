import type { Statement } from "../definitions/document";
import { matchesProfiles, profileNames } from "../environment/profiles";
import type { Analysis } from "./analysis-types";

/** The subsets of an expression's names are tried in turn, so there must be few. */
const MOST_NAMES = 10;

type ProfileBlock = Extract<Statement, { kind: "profile" }>;

function holds(expression: string, active: readonly string[]): boolean {
  return matchesProfiles(expression, (name) => active.includes(name)) === true;
}

/** `active` with some of the expression's names, such that it holds. */
function satisfying(expression: string, active: readonly string[]): string[] | undefined {
  let sets = [[...active]];
  for (const name of profileNames(expression).slice(0, MOST_NAMES)) {
    if (!active.includes(name)) sets = [...sets, ...sets.map((set) => [...set, name])];
  }
  return sets.sort((a, b) => a.length - b.length).find((set) => holds(expression, set));
}

/** The blocks that the loader came to, each with whether it went in. */
function blocksMet({ loader, host }: Analysis): [ProfileBlock, boolean][] {
  const met: [ProfileBlock, boolean][] = [];
  const groups = [...loader.documents.values()].map(({ statements }) => statements);
  for (const statements of groups) {
    for (const block of statements) {
      if (block.kind !== "profile") continue;
      const entered = matchesProfiles(block.expression, (name) => host.environment.isProfileActive(name)) === true;
      met.push([block, entered]);
      if (entered) groups.push(block.statements);
    }
  }
  return met;
}

/**
 * Analyzes under `given`, then with each declared profile added, and at last under whatever combination a block that
 * none of those reached needs, such as "prod & eu". Each analysis comes with the name of its profiles.
 */
export function* underEachProfile(
  given: readonly string[],
  analyzeUnder: (profiles: readonly string[]) => Analysis,
): Generator<[label: string, Analysis]> {
  const sets = new Map([[given.join(","), given]]);
  const entered = new Set<string>();
  const unreached = new Map<string, string[] | undefined>();
  const add = (set: readonly string[]): unknown => sets.set([...new Set(set)].join(","), set);
  let done = 0;
  for (const [label, profiles] of sets) {
    const analysis = analyzeUnder(profiles);
    const active = analysis.host.environment.getActiveProfiles();
    yield [active.join(",") || "default", analysis];
    // The environment has made a profile active, so the default is still to be checked.
    if (label === "" && active.length > 0) add(["default"]);
    for (const name of analysis.loader.profileNames) if (name !== "default") add([...given, name]);
    for (const [{ expression, position }, isEntered] of blocksMet(analysis)) {
      const key = `${position.file}:${position.line}:${position.column}`;
      if (isEntered) entered.add(key);
      else if (!unreached.get(key)) unreached.set(key, satisfying(expression, profiles));
    }
    if (++done < sets.size) continue;
    for (const [key, set] of unreached) if (set && !entered.has(key)) add(set);
  }
}
