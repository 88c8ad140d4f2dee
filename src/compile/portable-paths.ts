import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { isOwnFile, ownModule } from "../types/finding/own-package";
import { pathBelow } from "../types/finding/paths";

/** No path or name can hold it. It becomes the mark once the whole text is known. */
const PENDING_MARK = "\0\0root\0\0";

/** Takes this machine out of paths. `placePaths` puts them on the machine that runs the context. */
export class PortablePaths {
  readonly #known = new Map<string, string>();

  constructor(private readonly root: string) {}

  /** For a path, or a text that holds some: in quotes, or at its start or end. */
  of(text: string): string {
    if (!path.isAbsolute(text)) return this.#within(text);
    const file = this.#fileAtStart(text);
    if (!this.#known.has(file)) this.#known.set(file, this.#ofFile(file));
    return this.#known.get(file)! + this.#within(text.slice(file.length));
  }

  /** The data as JSON, and the mark that stands for the project's folder in it. */
  serialize(data: unknown): { readonly json: string; readonly mark: string } {
    const parts = JSON.stringify(data).split(JSON.stringify(PENDING_MARK).slice(1, -1));
    let mark = "~/";
    for (let attempt = 1; parts.some((part) => part.includes(mark)); attempt++) mark = `~${attempt}/`;
    return { json: parts.join(mark), mark };
  }

  /** An id goes on after a "#", but a folder's name may hold one too. */
  #fileAtStart(text: string): string {
    let hash = text.indexOf("#", pathBelow(this.root, text) === undefined ? 0 : this.root.length);
    while (hash >= 0 && /^[^"\n]*?[^\s"][\\/]|^[\\/]/.test(text.slice(hash + 1))) hash = text.indexOf("#", hash + 1);
    return hash < 0 ? text : text.slice(0, hash);
  }

  #within(text: string): string {
    if (!text.includes(path.sep)) return text;
    const quotedOrLast = /(?<=")(?:[a-z]:)?[\\/][^"\n]+(?=")|(?<= )(?:[a-z]:)?[\\/][^"\n]+$/gi;
    const replaced = text.replace(quotedOrLast, (found) => (path.isAbsolute(found) ? this.of(found) : found));
    return replaced.replaceAll(this.root + path.sep, PENDING_MARK);
  }

  #ofFile(file: string): string {
    const { root: top, dir } = path.parse(file);
    // A pattern such as "/admin/.*" only looks like a path.
    if (!existsSync(path.join(top, file.slice(top.length).split(/[\\/]/, 1)[0]!)) || dir === file) return file;
    const below = this.#belowRoot(file);
    // No relative path leads to another drive.
    return path.isAbsolute(below) ? file : PENDING_MARK + below.split(path.sep).join("/");
  }

  #belowRoot(file: string): string {
    if (isOwnFile(file)) {
      const ownPackage = path.dirname(path.dirname(ownModule("beanwire")!));
      return path.join("node_modules", "beanwire", path.relative(ownPackage, file));
    }
    const below = pathBelow(this.root, file);
    if (below !== undefined) return below;
    // Packages are installed anew elsewhere, so where they lie here means nothing.
    const packages = file.indexOf(`${path.sep}node_modules${path.sep}`);
    if (packages >= 0) return file.slice(packages + 1);
    return path.relative(this.root, existsSync(file) ? realpathSync(file) : file);
  }
}
