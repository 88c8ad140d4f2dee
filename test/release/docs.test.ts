import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "../support/scratch-project";
import { folderWith } from "../support/host";

const read = (page: string) => fs.readFileSync(path.join(REPOSITORY, page), "utf8");

/** A folder as `npm install beanwire` leaves it. */
function installedProject() {
  const root = folderWith({ "package.json": "{}" });
  fs.mkdirSync(path.join(root, "node_modules/.bin"), { recursive: true });
  fs.symlinkSync(REPOSITORY, path.join(root, "node_modules/beanwire"));
  fs.symlinkSync(path.join(REPOSITORY, "bin/beanwire.js"), path.join(root, "node_modules/.bin/beanwire"));
  fs.symlinkSync(path.join(REPOSITORY, "node_modules/.bin/tsx"), path.join(root, "node_modules/.bin/tsx"));
  return root;
}

const withoutTimes = (text: string) => text.replace(/[\d.]+ m?s\b/g, "N ms").trim();

// A block under a line such as "`beans.xml`:" is that file. A console block is run, and must print what it shows.
test.each(["README.md", "docs/getting-started.md"])("the examples of %s work as written", (page) => {
  const root = installedProject();
  let commands = 0;
  for (const [, file, language, body] of read(page).matchAll(/(?:`([\w./-]+)`:\n\n)?```(\w+)\n([^]*?)```/g)) {
    if (file) {
      fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
      fs.writeFileSync(path.join(root, file), body);
    }
    for (const exchange of language === "console" ? body.split(/^\$ /m).slice(1) : []) {
      const [command, ...shown] = exchange.split("\n");
      const { stdout } = spawnSync(`${command} 2>&1`, { cwd: root, shell: true, encoding: "utf8" });
      expect(`${command}\n${withoutTimes(stdout)}`).toBe(`${command}\n${withoutTimes(shown.join("\n"))}`);
      commands++;
    }
  }
  expect(commands).toBeGreaterThan(1);
});

const PAGES = [
  "README.md",
  ...fs
    .readdirSync(path.join(REPOSITORY, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

const anchorsOf = (page: string) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, target, anchor]) => {
    const linked = target ? path.join(path.dirname(page), target) : page;
    return !fs.existsSync(path.join(REPOSITORY, linked)) || (anchor && !anchorsOf(linked).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});
