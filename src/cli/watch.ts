import { watch, type FSWatcher } from "node:fs";
import path from "node:path";

/** An editor's save is often several writes and a rename. */
const QUIET_MS = 80;

/** A file of such a kind may start to count merely by being created. */
const CONFIGURATION = /\.(xml|properties|ya?ml|env)$|^(beanwire\.config|tsconfig.*|package)\.json$/;
const MODULE = /\.[cm]?[jt]sx?$/;

export interface Watcher {
  /** Watches these files, and configuration files and modules in their folders and in `folders`. */
  update(files: Iterable<string>, folders?: Iterable<string>): void;
  close(): void;
}

/** Folders are watched, not files, because a save by rename would end the watch of a file. */
export function watchFiles(onChange: (file: string) => void): Watcher {
  const watchers = new Map<string, FSWatcher>();
  let known = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function open(folder: string): void {
    try {
      const watcher = watch(folder, (_, name) => {
        const file = path.join(folder, name ?? "");
        if (name && !known.has(file) && !CONFIGURATION.test(name) && !MODULE.test(name)) return;
        clearTimeout(timer);
        timer = setTimeout(onChange, QUIET_MS, file);
      });
      watchers.set(
        folder,
        watcher.on("error", () => watcher.close()),
      );
    } catch (error) {
      // A folder of the default classpath need not exist.
      if (!/^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    }
  }

  function closeAll(): void {
    for (const watcher of watchers.values()) watcher.close();
    watchers.clear();
  }

  return {
    update(files, folders = []): void {
      known = new Set([...files].filter((file) => !file.split(path.sep).includes("node_modules")));
      // Opened anew each time, since a folder may have been deleted and made again, as a build does.
      const earlier = [...watchers.values()];
      watchers.clear();
      for (const folder of new Set([...folders, ...Array.from(known, (file) => path.dirname(file))])) open(folder);
      for (const watcher of earlier) watcher.close();
    },
    close(): void {
      clearTimeout(timer);
      closeAll();
    },
  };
}
