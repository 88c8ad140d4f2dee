// Nothing says which files of a folder load together. One that is not whole by itself is given those that it needs.
import path from "node:path";
import type { Problem } from "../errors/problem";
import type { Analysis } from "./analysis-types";
import { isMissingBean, isMissingKey } from "./doubts";

type Analyze = (files: readonly string[]) => Analysis;

/** What one file, with its imports, has to give. */
interface Offer {
  readonly file: string;
  readonly names: ReadonlySet<string>;
  /** It may supply what has no bean's name: keys, scopes, or beans out of sight. */
  readonly configures: boolean;
}

function offerOf(file: string, { host: { registry }, wiring, hasUnseenBeans }: Analysis): Offer {
  const processors = wiring.nodesWithMethod("postProcessBeanFactory", "postProcessBeanDefinitionRegistry");
  const names = new Set([...registry.definitions.keys(), ...registry.aliases.keys()]);
  return { file, names, configures: hasUnseenBeans || processors.length > 0 };
}

function isLack(problem: Problem): boolean {
  return isMissingBean(problem) || isMissingKey(problem) || problem.code === "unknown-scope";
}

function sharedFolders(a: string, b: string): number {
  const [first, second] = [path.dirname(a).split(path.sep), path.dirname(b).split(path.sep)];
  const differing = first.findIndex((folder, index) => folder !== second[index]);
  return differing < 0 ? first.length + (first.length === second.length ? 1 : 0) : differing;
}

export class Companions {
  readonly #offers = new Map<string, Offer>();

  constructor(
    private readonly files: readonly string[],
    private readonly analyze: Analyze,
  ) {}

  /** The file last, after those that it needs, and their analysis. */
  of(file: string): { files: string[]; analysis: Analysis } {
    let files = [file];
    let analysis = this.analyze(files);
    // Files of one name in different folders belong to different applications.
    const others = this.files
      .filter((other) => path.basename(other) !== path.basename(file))
      .sort((a, b) => sharedFolders(file, b) - sharedFolders(file, a));
    const tried = new Set<string>();
    for (;;) {
      const left = others.filter((other) => !files.includes(other));
      const definers = this.#definers(analysis, left);
      const next = definers.length > 0 ? undefined : this.#helper(files, analysis, left, tried);
      if (definers.length === 0 && !next) return { files, analysis };
      files = [...(next ? [next.file] : definers), ...files];
      analysis = next?.analysis ?? this.analyze(files);
    }
  }

  #offer(file: string): Offer {
    let offer = this.#offers.get(file);
    if (!offer) this.#offers.set(file, (offer = offerOf(file, this.analyze([file]))));
    return offer;
  }

  /** For each bean that is missing, the nearest file that defines it. */
  #definers({ errors, warnings }: Analysis, others: readonly string[]): string[] {
    const definers: string[] = [];
    for (const { subject } of [...errors, ...warnings].filter(isMissingBean)) {
      const defines = (file: string): boolean => subject !== undefined && this.#offer(file).names.has(subject);
      const definer = definers.some(defines) ? undefined : others.find(defines);
      if (definer) definers.push(definer);
    }
    return definers;
  }

  /** The nearest file with which fewer things are lacking, such as one with the placeholder configurer. */
  #helper(
    files: readonly string[],
    before: Analysis,
    others: readonly string[],
    tried: Set<string>,
  ): { file: string; analysis: Analysis } | undefined {
    const lacks = before.errors.filter(isLack);
    if (lacks.length === 0) return undefined;
    const needsCandidate = lacks.some(({ code }) => code === "no-candidate");
    const ownFiles = before.loader.documents;
    for (const file of others) {
      if (tried.has(file) || !(needsCandidate || this.#offer(file).configures)) continue;
      tried.add(file);
      const analysis = this.analyze([file, ...files]);
      const left = analysis.errors.filter((problem) => isLack(problem) && ownFiles.has(problem.position?.file ?? ""));
      // A file that cannot be read hides what is lacking without supplying it.
      const isReadable = analysis.errors.every(
        (problem) =>
          !/^(resource-not-found|malformed-xml|bad-encoding)$/.test(problem.code) ||
          ownFiles.has(problem.position?.file ?? ""),
      );
      if (isReadable && left.length < lacks.filter(({ position }) => ownFiles.has(position?.file ?? "")).length)
        return { file, analysis };
    }
    return undefined;
  }
}
