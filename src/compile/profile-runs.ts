// Analyses under enough combinations of profiles that every branch of every file has been seen in use.
import type { Statement } from "../definitions/document";
import { matchesProfiles, profileNames } from "../environment/profiles";
import type { Analysis } from "../validate/analysis";

export const NO_PROFILE = "default";

/** With more profiles than this, their pairs would take longer than they are worth. */
const MOST_PAIRED = 6;
/** A condition that mentions more is tried with only so many. */
const MOST_IN_CONDITION = 12;

export interface ProfileRun {
  readonly profiles: readonly string[];
  readonly analysis: Analysis;
  /** "named" by the user; "declared" by the files; "mixed" by us, only to see what else it needs. */
  readonly reason: "named" | "declared" | "mixed";
}

/** Each statement with the profile expressions around it. */
export function* statementsIn(statements: readonly Statement[]): Generator<[Statement, readonly string[]]> {
  const groups: [readonly Statement[], readonly string[]][] = [[statements, []]];
  for (const [group, conditions] of groups) {
    for (const statement of group) {
      if (statement.kind === "profile") groups.push([statement.statements, [...conditions, statement.expression]]);
      else yield [statement, conditions];
    }
  }
}

function satisfies(profiles: readonly string[], conditions: readonly string[]): boolean {
  return conditions.every((condition) => matchesProfiles(condition, (name) => profiles.includes(name)) === true);
}

function normalized(profiles: readonly string[]): string[] {
  return profiles.length === 0 ? [NO_PROFILE] : [...new Set(profiles)].sort();
}

/** The fewest changes to `base` that meet the conditions. */
function meeting(base: readonly string[], conditions: readonly string[]): string[] | undefined {
  const names = [...new Set(conditions.flatMap(profileNames))].slice(0, MOST_IN_CONDITION);
  const active = base.filter((name) => name !== NO_PROFILE);
  const changes = names.reduce<string[][]>((sets, name) => [...sets, ...sets.map((set) => [...set, name])], [[]]);
  return changes
    .sort((a, b) => a.length - b.length)
    .map((flips) => normalized([...active, ...flips].filter((name) => active.includes(name) !== flips.includes(name))))
    .find((profiles) => satisfies(profiles, conditions));
}

/** For each file, the conditions under which something in it counts. */
function conditionsOf({ loader }: Analysis): [file: string, conditions: readonly string[]][] {
  return [...loader.documents].flatMap(([file, { statements }]) => {
    const distinct = new Set(Array.from(statementsIn(statements), ([, conditions]) => conditions));
    return Array.from(distinct, (conditions): [string, readonly string[]] => [file, conditions]);
  });
}

export function runProfiles(
  named: readonly string[],
  analyzeUnder: (profiles: readonly string[]) => Analysis,
): ProfileRun[] {
  const runs = new Map<string, ProfileRun>();
  const run = (given: readonly string[] | undefined, reason: ProfileRun["reason"]): void => {
    const profiles = given && normalized(given);
    if (!profiles || runs.has(profiles.join())) return;
    runs.set(profiles.join(), { profiles, reason, analysis: analyzeUnder(profiles) });
  };
  const isMet = (conditions: readonly string[], file: string): boolean =>
    [...runs.values()].some(
      ({ profiles, analysis }) => analysis.loader.documents.has(file) && satisfies(profiles, conditions),
    );
  if (named.length > 0) run(named, "named");
  run([], "declared");
  const names = new Set<string>();
  // The loop also takes up the runs that it adds, whose imports may declare further profiles.
  for (const { profiles, analysis } of runs.values()) {
    for (const name of analysis.loader.profileNames) names.add(name);
    for (const name of names) run([name], "declared");
    for (const [file, conditions] of conditionsOf(analysis)) {
      if (!isMet(conditions, file)) run(meeting(profiles, conditions), "declared");
    }
  }
  if (names.size <= MOST_PAIRED) for (const one of names) for (const other of names) run([one, other], "mixed");
  run([...names], "mixed");
  return [...runs.values()];
}
