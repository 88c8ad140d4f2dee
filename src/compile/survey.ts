// Works the context out in every way that it may run, so that the recording holds all that it can need.
import { INTERNAL } from "../factory/options";
import { defaultClasspath } from "../resources/resource-loader";
import { analyze, type Analysis, type AnalysisOptions } from "../validate/analysis";
import { recordDormantClasses } from "./dormant-classes";
import { runProfiles, type ProfileRun } from "./profile-runs";
import { Recording } from "./recording";

/** It converts to most types, and parses inside an expression. */
const STAND_IN = "0";

export interface Survey {
  readonly locations: readonly string[];
  readonly recording: Recording;
  readonly runs: readonly ProfileRun[];
  /** Those of the runs, and those made with stand-ins for missing properties. */
  readonly analyses: readonly Analysis[];
}

export function survey(locations: readonly string[], options: AnalysisOptions): Survey {
  const recording = new Recording(options.classpath ?? defaultClasspath());
  const analyses: Analysis[] = [];
  const analyzeWith = (changes: AnalysisOptions): Analysis => {
    analyses.push(analyze(locations, { ...options, ...changes, [INTERNAL]: { classSource: () => recording.classes } }));
    return analyses.at(-1)!;
  };
  const analyzeUnder = (profiles: readonly string[]): Analysis => {
    const analysis = analyzeWith({ profiles });
    // A text whose placeholder has no value is not converted or evaluated, which would hide the classes that it needs.
    const missing = analysis.errors.filter(({ code, subject }) => code === "unresolved-placeholder" && subject);
    const standIns = Object.fromEntries(missing.map(({ subject }) => [subject!, STAND_IN]));
    if (missing.length > 0) analyzeWith({ profiles, properties: { ...standIns, ...options.properties } });
    return analysis;
  };
  const runs = runProfiles(options.profiles ?? [], analyzeUnder);
  recordDormantClasses(recording, analyses);
  return { locations, recording, runs, analyses };
}
