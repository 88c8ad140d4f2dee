import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

const inRepository = (file: string) => JSON.stringify(path.join(REPOSITORY, file));

const project = scratchProject({
  "box.js": "exports.Box = class Box { size = 0; };",
  "beans.xml": `<beans><bean id="box" class="./box#Box"><property name="size" value="3"/></bean></beans>`,
  "main.js": `const early = process.argv[2] && require(${inRepository("dist/errors/exceptions.js")});
    const { BeansException, ClassPathXmlApplicationContext } = require(${inRepository(".")});
    const context = new ClassPathXmlApplicationContext("beans.xml");
    console.log(JSON.stringify({
      size: context.getBean("box").size,
      joined: /preload\\.cjs/.test(stackOf(() => context.getBean("none"))),
      oneClass: (early || require(${inRepository("dist/errors/exceptions.js")})).BeansException === BeansException,
    }));
    function stackOf(action) { try { action(); } catch (error) { return error.stack; } }`,
});

const WORKS = { size: 3, joined: true, oneClass: true };
const codeEntries = () => fs.readdirSync(project.cache).filter((name) => name.startsWith("code-"));

test("the joined script shares its modules with those that are required by file, before or after", () => {
  expect(project.json(["main.js"])).toEqual(WORKS);
  expect(project.json(["main.js", "early"])).toEqual(WORKS);
  expect(codeEntries()).toHaveLength(1);
});

test("damaged compiled code is passed over and written anew", () => {
  project.node(["main.js"]);
  const entry = path.join(project.cache, codeEntries()[0]);
  const damaged = fs.readFileSync(entry).fill(0x55, 5000, 9000);
  fs.writeFileSync(entry, damaged);
  expect(project.json(["main.js"])).toEqual(WORKS);
  expect(fs.readFileSync(entry).equals(damaged)).toBe(false);
});

test("it works with the cache switched off", () => {
  expect(project.json(["main.js"], { BEANWIRE_CACHE_DIR: "off" })).toEqual(WORKS);
});
