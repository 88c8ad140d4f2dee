const path = require("node:path");
const { alternate, BIN, execute, median, memory, printTable, project, ratio, summary, TSC } = require("../harness");
const { SHAPES, typeScriptOf, xmlOf } = require("../shapes");
const { hasSpring, prepareSpring } = require("./spring");

const MEASURE = path.join(__dirname, "../measure.js");
const PEERS = ["inversify", "awilix", "tsyringe", "typed-inject", "nestjs"];
const WITHOUT_CLASS_KEYS = ["awilix", "typed-inject"];

function prepare(name) {
  const shape = SHAPES[name];
  const root = project(name, {
    "shape.json": shape,
    "src/classes.ts": typeScriptOf(shape),
    "tsconfig.json": {
      compilerOptions: { target: "es2022", module: "node20", rootDir: "src", outDir: "dist", strict: true },
    },
    "beans.xml": xmlOf(shape, (type) => `./dist/classes#${type}`),
  });
  execute(root, [TSC]);
  if (name === "cold") execute(root, [BIN, "compile", "beans.xml", "--out", "dist/context.js"]);
  // This fills beanwire's cache.
  execute(root, [MEASURE, "beanwire", name === "graph" ? name : "cold"]);
  return { root, spring: hasSpring && prepareSpring(root, shape) };
}

function compare(title, { root, spring }, work, rounds, against) {
  const peers = PEERS.filter((name) => work !== "by-class" || !WITHOUT_CLASS_KEYS.includes(name));
  const names = ["by-hand", "beanwire", ...(work === "cold" ? ["beanwire-compiled"] : []), ...peers];
  const entrants = Object.fromEntries(names.map((name) => [name, () => execute(root, [MEASURE, name, work])]));
  const samples = alternate(title, rounds, spring ? { ...entrants, "Spring 4.3": () => spring(work) } : entrants);
  const unit = work === "cold" ? "ms" : "ns";
  const timeOf = (name) => median(samples.get(name), unit);
  const base = against ?? peers.toSorted((a, b) => timeOf(a) - timeOf(b))[0];
  const rows = [...samples].map(([name, runs]) => [
    name,
    summary(runs, unit, unit),
    ratio(timeOf(name), timeOf(base)),
    memory(runs),
  ]);
  printTable(title, ["Container", "Time", `Against ${base}`, "Peak memory"], rows);
}

exports.lookup = (rounds) => {
  const prepared = prepare("lookup");
  compare("A singleton by name", prepared, "by-name", rounds);
  compare("A singleton by class", prepared, "by-class", rounds);
};

exports.graph = (rounds) => compare("A graph of ten prototypes", prepare("graph"), "graph", rounds, "inversify");

// Whole processes vary more, and cost less, than warm loops.
exports.cold = (rounds) => compare("Cold start of 1,000 singletons", prepare("cold"), "cold", rounds * 3, "awilix");
