import type { BeginOptions, QueryResult, Row } from "../data-source";

/** The part of a result that pg and PGlite share. */
export interface PostgresResult {
  readonly command?: string;
  readonly rows: Row[];
  readonly rowCount?: number | null;
  readonly fields: readonly unknown[];
}

export function beginStatement({ isolation, readOnly }: BeginOptions): string {
  return `BEGIN${isolation ? ` ISOLATION LEVEL ${isolation}` : ""}${readOnly ? " READ ONLY" : ""}`;
}

/** A script gives a result for each of its statements. */
export function lastResult(results: PostgresResult | PostgresResult[]): QueryResult {
  const result = Array.isArray(results) ? results.at(-1) : results;
  return { rows: result?.rows ?? [], rowCount: result?.rowCount ?? 0, columnCount: result?.fields.length ?? 0 };
}

/** After a failed statement, PostgreSQL answers COMMIT with ROLLBACK and no error. */
export function wasCommitted(result: PostgresResult): boolean {
  return result.command === "COMMIT";
}
