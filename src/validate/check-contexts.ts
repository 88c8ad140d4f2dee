import path from "node:path";
import { displayPath } from "../errors/format";
import { defaultClasspath } from "../resources/resource-loader";
import type { ClassSource } from "../types/class-source";
import { analyze, type Analysis, type AnalysisOptions } from "./analysis";
import { filesReached, findBeanFiles, kindOf, withoutImported } from "./bean-files";
import { Companions } from "./companions";
import type { ValidateOptions } from "./diagnostic";
import { underEachProfile } from "./profile-sets";
import { Report } from "./report";
import { listed } from "./wording";

export interface CheckSettings extends Pick<ValidateOptions, "allProfiles" | "rules"> {
  /** The options of a context over these locations. */
  optionsFor(locations: readonly string[]): AnalysisOptions;
}

/** The resource folders of the Maven or Gradle project that a file is in. */
function javaResourceFolders(file: string): string[] {
  const [, project, sourceSet] = /^(.*[\\/]src)[\\/](main|test)[\\/]/.exec(file) ?? [];
  return project === undefined
    ? []
    : [...new Set([sourceSet!, "main"])].map((set) => path.join(project, set, "resources"));
}

/** One run of validation over any number of contexts. */
export class Check {
  readonly report: Report;
  readonly #classCache = new Map<string, ClassSource>();

  constructor(private readonly settings: CheckSettings) {
    this.report = new Report(settings.rules);
  }

  /** The bean files in a folder or glob. Finding none is an error, since a check of nothing must not pass. */
  find(folderOrGlob: string): string[] {
    const files = findBeanFiles(folderOrGlob);
    if (files.length === 0) this.#noBeanFiles([folderOrGlob]);
    return files;
  }

  reach(locations: readonly string[]): Set<string> {
    return filesReached(locations, this.#options(locations));
  }

  /** `first` is an analysis of these locations under the given profiles, if one has been made. */
  together(locations: readonly string[], first?: Analysis): void {
    const { report } = this;
    const given = this.#options(locations).profiles ?? [];
    const under = (profiles: readonly string[]): Analysis =>
      (profiles === given && first) || this.#analyze(locations, profiles);
    const analyses = this.settings.allProfiles ? underEachProfile(given, under) : [[undefined, under(given)] as const];
    for (const [profile, analysis] of analyses) {
      report.addAnalysis(analysis, locations, profile);
      if (analysis.loader.documents.size === 0 && analysis.errors.length === 0) this.#noBeanFiles(locations);
      if (analysis.options.noClasses)
        report.notes.add("Classes were not checked: their names, properties, arguments, methods and types.");
    }
  }

  /** Each file that no other imports is a context, together with those of the others that it cannot do without. */
  apart(found: readonly string[]): void {
    const roots = withoutImported([...new Set(found)], (file) => this.reach([file]));
    const companions = new Companions(roots, (files) => this.#analyze(files));
    const checked = new Set<string>();
    for (const root of roots) {
      if (checked.has(root)) continue;
      const { files, analysis } = companions.of(root);
      for (const file of files) checked.add(file);
      this.together(files, analysis);
      if (files.length === 1) continue;
      const needed = listed(files.slice(0, -1).map((file) => displayPath(file)));
      this.report.notes.add(`${displayPath(root)} is not whole by itself, and was checked together with ${needed}.`);
    }
  }

  #options(locations: readonly string[]): AnalysisOptions {
    const options = { ...this.settings.optionsFor(locations), classCache: this.#classCache };
    const folders = options.noClasses
      ? locations.flatMap((one) => javaResourceFolders(path.resolve(one))).filter(kindOf)
      : [];
    return folders.length === 0
      ? options
      : { ...options, classpath: [...(options.classpath ?? defaultClasspath()), ...folders] };
  }

  #analyze(locations: readonly string[], profiles?: readonly string[]): Analysis {
    const options = this.#options(locations);
    return analyze(locations, { ...options, profiles: profiles ?? options.profiles });
  }

  #noBeanFiles(places: readonly string[]): void {
    const named = listed(places.map((place) => `"${displayPath(place)}"`));
    const message = `There is no bean file in ${named}. A bean file is an XML file whose root element is <beans>.`;
    this.report.add("error", { code: "no-bean-files", message }, places[0]!);
  }
}
