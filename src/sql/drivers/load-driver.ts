import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { invalidSetting, messageOf } from "../failures";

/** Loads an optional peer with `loadNearby`, or else from the user's project, for when we are linked from outside it. */
export function loadDriver<T>(name: string, loadNearby: () => T): T {
  const origins = [process.argv[1], join(process.cwd(), "package.json")].filter((origin) => origin !== undefined);
  const attempts = [loadNearby, ...origins.map((origin) => (): T => createRequire(resolve(origin))(name) as T)];
  let broken: unknown;
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch (error) {
      if (!messageOf(error).includes(`Cannot find module '${name}'`)) broken ??= error;
    }
  }
  if (broken) throw invalidSetting(`The database driver "${name}" failed to load: ${messageOf(broken)}`, broken);
  throw invalidSetting(`The database driver "${name}" is not installed. Run: npm install ${name}`);
}
