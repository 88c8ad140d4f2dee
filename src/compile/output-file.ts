import path from "node:path";
import { nearestProject } from "../runtime/compiled/stored-context";
import { isTypeScript, siblingsOf } from "../types/finding/paths";
import { Projects } from "../types/finding/projects";
import { ObservedFiles } from "../types/observed-files";

export const OUTPUT_NAME = /(?<!\.d)\.[cm]?[jt]s$/;

/** The module that is to be written, and what its name and place say about its form. */
export class OutputFile {
  readonly projects = new Projects(new ObservedFiles());
  readonly file: string;
  readonly folder: string;
  /** The folder of the nearest package.json, if there is one. */
  readonly project: string | undefined;
  readonly isEsModule: boolean;
  readonly isTypeScript: boolean;

  constructor(file: string) {
    this.file = this.#realPlace(path.resolve(file));
    this.folder = path.dirname(this.file);
    this.project = nearestProject(this.folder);
    this.isEsModule = this.projects.isEsModule(this.file);
    this.isTypeScript = isTypeScript(this.file);
  }

  /** Stored paths are relative to it. */
  get root(): string {
    return this.project ?? this.folder;
  }

  get declarationsFile(): string | undefined {
    return this.isTypeScript ? undefined : siblingsOf(this.file, "declarations")[0];
  }

  /** Modules are known by their real paths, so this one must be too, though its folder may not exist yet. */
  #realPlace(file: string): string {
    const folder = path.dirname(file);
    if (folder === file) return file;
    const { files } = this.projects;
    return path.join(
      files.kind(folder) === "folder" ? files.realPath(folder) : this.#realPlace(folder),
      path.basename(file),
    );
  }
}
