// Compiling is recording: the wiring is worked out as for `validate`, and what it asked for is kept for replay.
import type { AnalysisOptions } from "../validate/analysis";
import type { ValidateOptions } from "../validate/diagnostic";
import { BeanTypes } from "./bean-types";
import { needsCharsets } from "./charsets";
import { declarationsText, moduleText } from "./module-text";
import { findNamedTypes } from "./named-types";
import { OutputFile } from "./output-file";
import { PortablePaths } from "./portable-paths";
import { Selection } from "./selection";
import { Specifiers, type ImportKind } from "./specifiers";
import { store } from "./store";
import { survey } from "./survey";
import { judge, type Verdict } from "./verdict";

export interface CompileOptions extends AnalysisOptions, Pick<ValidateOptions, "rules"> {
  readonly out: string;
  readonly imports?: ImportKind;
  /** Names that the program computes and gives to `typeNamed`. */
  readonly types?: readonly string[];
}

export interface Compilation extends Verdict {
  /** Unset where there are errors. */
  readonly output?: {
    /** The text of each file, by its path. Nothing has been written. */
    readonly files: ReadonlyMap<string, string>;
    readonly importsTypeScript: boolean;
    readonly unbuilt: readonly string[];
  };
}

export function compile(locations: readonly string[], options: CompileOptions): Compilation {
  // The analysis would pass over an assumed key, and the survey needs to hear of it.
  const { out: outFile, imports, types = [], assume, rules, ...analysisOptions } = options;
  const surveyed = survey(locations, analysisOptions);
  const verdict = judge(surveyed.runs, { assume, rules });
  if (verdict.errors.length > 0) return verdict;

  const out = new OutputFile(outFile);
  const { project } = surveyed.recording;
  const { namedTypes, errors } = findNamedTypes(surveyed, types, out.project);
  if (errors.length > 0) return { ...verdict, errors };
  const selection = new Selection(surveyed, namedTypes);
  const specifiers = new Specifiers(project, out, selection.named, imports);
  const paths = new PortablePaths(out.root);
  const { limits, allowBeanDefinitionOverriding } = options;
  const ingredients = { survey: surveyed, selection, namedTypes, specifiers, paths };
  const stored = store(ingredients, { limits, allowBeanDefinitionOverriding });
  const beans = new BeanTypes(project, specifiers).of(surveyed.runs.map(({ analysis }) => analysis));
  const content = {
    ...paths.serialize(stored.context),
    specifiers: stored.specifiers,
    beans,
    needsCharsets: needsCharsets(stored.context),
  };

  const files = new Map([[out.file, moduleText(out, content)]]);
  if (out.declarationsFile) files.set(out.declarationsFile, declarationsText(content));
  const { importsTypeScript, unbuilt } = specifiers;
  return { ...verdict, output: { files, importsTypeScript, unbuilt: [...unbuilt] } };
}
