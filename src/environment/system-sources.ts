import path from "node:path";
import type { PropertySource } from "./property-sources";

export const SYSTEM_PROPERTIES = "systemProperties";
export const SYSTEM_ENVIRONMENT = "systemEnvironment";
export const VARIABLES_BY_EXACT_NAME = "environment variables (by exact name)";

function os(): typeof import("node:os") {
  return require("node:os") as typeof import("node:os");
}

function userName(): string | undefined {
  try {
    return os().userInfo().username;
  } catch {
    return process.env.USER ?? process.env.USERNAME; // A container's user may have no entry in /etc/passwd.
  }
}

/** Java's usual system properties that mean something in Node. */
const JAVA_PROPERTIES = new Map<string, () => string | undefined>([
  ["user.home", () => os().homedir()],
  ["user.dir", () => process.cwd()],
  ["user.name", userName],
  ["java.io.tmpdir", () => os().tmpdir()],
  ["file.separator", () => path.sep],
  ["path.separator", () => path.delimiter],
  ["line.separator", () => os().EOL],
  ["os.name", () => os().type().replace("Darwin", "Mac OS X").replace("Windows_NT", "Windows")],
]);

export function javaProperty(key: string): string | undefined {
  return JAVA_PROPERTIES.get(key)?.();
}

export function systemPropertiesSource(
  given: ReadonlyMap<string, string>,
): Required<Omit<PropertySource, "positionOf">> {
  return {
    name: SYSTEM_PROPERTIES,
    getProperty: (key) => given.get(key) ?? javaProperty(key),
    keys: () => new Set([...given.keys(), ...JAVA_PROPERTIES.keys()]),
  };
}

/** The variables that can supply a key, in the order in which Spring tries them. */
export function relaxedNames(key: string): string[] {
  const spellings = (name: string): string[] => [
    name,
    name.replaceAll(".", "_"),
    name.replaceAll("-", "_"),
    name.replace(/[.-]/g, "_"),
  ];
  return [...new Set([...spellings(key), ...spellings(key.toUpperCase())])];
}

/** The usual variable for a key: DB_HOST for db.host. */
export function variableFor(key: string): string {
  return key.replace(/[.-]/g, "_").toUpperCase();
}

/** The variable of exactly this name. */
function readVariable(name: string): string | undefined {
  // The system would stop reading the name at a NUL or "=", and process.env inherits from Object.
  return !name.includes("\0") && !name.includes("=") && Object.hasOwn(process.env, name)
    ? process.env[name]
    : undefined;
}

/** The variable that is set for a key, under any of its relaxed names. */
export function findVariable(key: string): string | undefined {
  return relaxedNames(key).find((name) => readVariable(name) !== undefined);
}

export const systemEnvironmentSource: PropertySource = {
  name: SYSTEM_ENVIRONMENT,
  getProperty(key) {
    const name = findVariable(key);
    return name === undefined ? undefined : readVariable(name);
  },
  keys: () => Object.keys(process.env),
};

/** For the older configurer, which knows no relaxed names. */
export const exactVariablesSource: PropertySource = { name: VARIABLES_BY_EXACT_NAME, getProperty: readVariable };
