const fs = require("node:fs");
const path = require("node:path");
const { alternate, execute, median, memory, printTable, project, ratio, summary } = require("../harness");

const SIZES = [1000, 10_000, 100_000];
const KINDS = 50;

const kinds = Array.from({ length: KINDS }, (_, kind) => kind);

const CLASSES = kinds
  .map(
    (kind) =>
      `export class Store${kind} { readonly kind = ${kind}; }\nexport class User${kind} { size = 0; store!: Store${kind}; }`,
  )
  .join("\n");

const MAIN = `const { ClassPathXmlApplicationContext, validate } = require("beanwire");
const [work, file] = process.argv.slice(2);
(async () => {
  const began = performance.now();
  const right = work === "validate"
    ? (await validate(file)).diagnostics.length === 0
    : new ClassPathXmlApplicationContext(file).getBean("user99").store.kind === 99 % ${KINDS};
  if (!right) throw new Error("wrong");
  console.log(JSON.stringify({ ms: performance.now() - began, kib: process.resourceUsage().maxRSS }));
})();`;

function xmlOf(size, byType) {
  const users = Array.from({ length: size - KINDS }, (_, index) => {
    const kind = index % KINDS;
    const store = byType ? "" : `<property name="store" ref="store${kind}"/>`;
    return `<bean id="user${index}" class="./classes#User${kind}"><property name="size" value="${index}"/>${store}</bean>`;
  });
  const stores = kinds.map((kind) => `<bean id="store${kind}" class="./classes#Store${kind}"/>`);
  return `<beans default-autowire="${byType ? "byType" : "no"}">\n${[...users, ...stores].join("\n")}\n</beans>`;
}

exports.scale = (rounds) => {
  const root = project("scale", { "classes.ts": CLASSES, "main.js": MAIN });
  let edition = 0;
  const run = (work, size, byType) => {
    // A new comment each time, so that the XML is parsed and only the types come from the cache.
    fs.writeFileSync(path.join(root, "beans.xml"), `${xmlOf(size, byType)}<!-- ${edition++} -->`);
    return execute(root, ["main.js", work, "beans.xml"]);
  };
  run("start", SIZES[0], false);
  const rows = ["start", "validate"].flatMap((work) =>
    [false, true].flatMap((byType) => {
      const label = `${work}, ${byType ? "byType" : "by ref"}`;
      const entrants = Object.fromEntries(SIZES.map((size) => [size, () => run(work, size, byType)]));
      const samples = [...alternate(label, Math.ceil(rounds / 2), entrants).values()];
      const step = (index, key) =>
        index === 0 ? "" : ratio(median(samples[index], key), median(samples[index - 1], key));
      return samples.map((runs, index) => [
        label,
        SIZES[index].toLocaleString("en"),
        summary(runs, "ms", "ms"),
        step(index, "ms"),
        memory(runs),
        step(index, "kib"),
      ]);
    }),
  );
  printTable("Growth", ["Work", "Beans", "Time", "Step", "Peak memory", "Step"], rows);
};
