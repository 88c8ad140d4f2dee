import { closeSync, existsSync, lstatSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describeThrown, displayPath } from "../../errors/format";
import { EXIT_FAILED, say } from "../output";
import { starterFiles, type StarterFile } from "./starter-files";

type State = "absent" | "same" | "different";

function stateOf(folder: string, { name, content }: StarterFile): State {
  const file = path.join(folder, name);
  try {
    // lstat, since a link that leads nowhere is still the user's.
    lstatSync(file);
  } catch {
    return "absent";
  }
  try {
    return readFileSync(file, "utf8").replaceAll("\r\n", "\n") === content ? "same" : "different";
  } catch {
    return "different";
  }
}

/** All of the files or none. */
function writeAll(folder: string, files: readonly StarterFile[]): void {
  const made: string[] = [];
  try {
    for (const { name, content } of files) {
      const file = path.join(folder, name);
      const firstNewFolder = mkdirSync(path.dirname(file), { recursive: true });
      if (firstNewFolder !== undefined) made.push(firstNewFolder);
      const descriptor = openSync(file, "wx");
      made.push(file);
      try {
        writeFileSync(descriptor, content);
      } finally {
        closeSync(descriptor);
      }
    }
  } catch (error) {
    for (const entry of made.reverse()) rmSync(entry, { recursive: true, force: true });
    throw error;
  }
}

function isInstalled(folder: string): boolean {
  for (let at = folder; ; at = path.dirname(at)) {
    if (existsSync(path.join(at, "node_modules", "beanwire"))) return true;
    if (path.dirname(at) === at) return false;
  }
}

function nextSteps(folder: string, isOurs: (name: string) => boolean): string[] {
  const shown = displayPath(folder);
  const install = isOurs("package.json") ? "npm install" : "npm install beanwire";
  return [
    ...(shown === "." ? [] : [`cd ${/^[\w./\\:-]+$/.test(shown) ? shown : `"${shown}"`}`]),
    ...(isInstalled(folder) ? [] : [install]),
    "npx beanwire validate beans.xml   # check the wiring without running it",
    "npx beanwire run beans.xml        # start the beans",
    ...(isOurs("src/main.ts") ? ["npx tsx src/main.ts               # start them from your own code"] : []),
  ];
}

function refuse(reason: string): void {
  say(`error: Nothing was written. ${reason}`);
  process.exitCode = EXIT_FAILED;
}

export function writeStarter(given: string): void {
  const folder = path.resolve(given);
  const files = starterFiles(path.basename(folder));
  const states = new Map(files.map((file) => [file.name, stateOf(folder, file)]));
  const shown = ({ name }: StarterFile): string => displayPath(path.join(folder, name));
  const inTheWay = files.filter(({ name, essential }) => essential && states.get(name) === "different");
  if (inTheWay.length > 0) {
    const names = inTheWay.map(shown).join(", ");
    return refuse(
      `The application needs its own ${names}, and init overwrites no file. Name a new folder, as in: beanwire init hello`,
    );
  }
  const absent = files.filter(({ name }) => states.get(name) === "absent");
  try {
    writeAll(folder, absent);
  } catch (error) {
    return refuse(describeThrown(error));
  }
  const report = files.map((file) => `${absent.includes(file) ? "created" : "kept   "} ${shown(file)}`);
  const steps = nextSteps(folder, (name) => states.get(name) !== "different");
  process.stdout.write([...report, "", "Next:", ...steps.map((step) => `  ${step}`), ""].join("\n"));
}
