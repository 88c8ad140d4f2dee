import type { Problem } from "../errors/problem";
import type { Candidate, CandidatePool } from "./type-index";
import type { Wiring } from "./wiring";

const MOST_LISTED = 8;

export interface Choice {
  readonly candidate: Candidate;
  readonly reason: string;
}

export function listNames(candidates: readonly { readonly name: string }[]): string {
  const names = candidates.slice(0, MOST_LISTED).map(({ name }) => `"${name}"`);
  return names.join(", ") + (candidates.length > MOST_LISTED ? ` and ${candidates.length - MOST_LISTED} more` : "");
}

/** `needs` starts the message: `"dao" of Service needs one Dao`. */
export function ambiguity(needs: string, candidates: readonly Candidate[]): Problem {
  const primaries = candidates.filter(({ definition }) => definition?.primary);
  const rivals = primaries.length > 1 ? primaries : candidates;
  const message =
    rivals === primaries
      ? `${needs}, but ${rivals.length} are marked primary: ${listNames(rivals)}.`
      : `${needs}, but ${rivals.length} beans fit: ${listNames(rivals)}. Name one, by ref or @Qualifier(), or mark one primary.`;
  const related = rivals
    .slice(0, MOST_LISTED)
    .flatMap(({ name, definition }) =>
      definition?.position ? [{ message: `"${name}" is defined here`, position: definition.position }] : [],
    );
  return { code: "ambiguous-candidates", message, related };
}

/** Spring's tie-breaks: the only one, else the primary one, else the one of the wanted name. */
export function chooseCandidate(
  wiring: Wiring,
  { all, primaries, byName }: CandidatePool,
  admits: (candidate: Candidate) => boolean,
  wantedName?: string,
): Choice | "none" | "ambiguous" {
  const first = all.findIndex(admits);
  if (first < 0) return "none";
  if (all.findLastIndex(admits) === first) return { candidate: all[first]!, reason: "the only bean of its type" };
  const marked = primaries.filter(admits);
  const local = marked.filter((candidate) => candidate.wiring === wiring);
  if (local.length > 1) return "ambiguous";
  if (marked[0]) return { candidate: local[0] ?? marked[0], reason: "the primary bean of its type" };
  const named = wantedName === undefined ? undefined : byName.get(wiring.find(wantedName)?.name ?? wantedName);
  if (named && admits(named)) return { candidate: named, reason: `of its type, the bean named "${wantedName}"` };
  return "ambiguous";
}
