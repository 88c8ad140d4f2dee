import fs from "node:fs";
import path from "node:path";
import { beansXml } from "../support/bean-files";
import { beanwire } from "../support/cli";
import { scratchProject } from "../support/scratch-project";

export const ODD_NAMES = [
  `say "hi" [now] (or) {never}|'`,
  "</script><script>alert(1)</script>",
  "<!--<script>",
  "<img src=x onerror=alert(1)>",
  "__proto__",
  "constructor",
  "end",
  "subgraph",
  "direction TB",
  "%%{init: {}}%%",
  "`**bold**` _it_ $$x$$ fa:fa-car",
  "back\\slash\\N\\",
  "a&amp;b #35;",
  "1. 数据源 🫘",
  "n0",
];

const attribute = (text: string) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

export function bean(id: string, ...refs: string[]) {
  const properties = refs.map((ref, index) => `<property name="p${index}" ref="${attribute(ref)}"/>`);
  return `<bean id="${attribute(id)}" class="x.Thing">${properties.join("")}</bean>`;
}

export const ODD_BEANS = [bean("root", ...ODD_NAMES.slice(0, 8)), ...ODD_NAMES.map((name) => bean(name))];

/** Modules of 15 beans in three layers, which share a logger; a few lean on the module before. */
export function application(modules: number) {
  const layer = (size: number, make: (index: number) => string) => Array.from({ length: size }, (_, at) => make(at));
  const beans = Array.from({ length: modules }, (_, m) => [
    ...layer(4, (at) => bean(`web${m}.${at}`, `service${m}.${at}`, `service${m}.${at + 2}`, "logger")),
    ...layer(6, (at) => bean(`service${m}.${at}`, `dao${m}.${at % 5}`, `dao${m - (m % 2)}.0`, "logger")),
    ...layer(5, (at) => bean(`dao${m}.${at}`, "logger")),
  ]);
  return [bean("logger"), ...beans.flat()];
}

/** The graph of some beans whose classes do not exist. It goes through a file, which may be large. */
export function graphOf(beans: string[], format: string) {
  const project = scratchProject({ "beans.xml": beansXml(beans.join("\n")) });
  const result = beanwire(project, ["graph", "--no-classes", "--out", `graph.${format}`]);
  const file = project.file(`graph.${format}`);
  return { ...result, file, text: fs.readFileSync(file, "utf8") };
}

export function onPath(...programs: string[]) {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return programs.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((one) => fs.existsSync(one));
}
