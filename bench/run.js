// npm run bench -- [--rounds N] [suite…]. It prints the tables of docs/performance.md.
const os = require("node:os");
const { parseArgs } = require("node:util");
const { dependencies } = require("./package.json");
const { hasSpring } = require("./suites/spring");

const SUITES = {
  ...require("./suites/peers"),
  ...require("./suites/first-start"),
  ...require("./suites/scale"),
  ...require("./suites/advice"),
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: "string", default: "7" } },
});
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown !== undefined || !(Number(values.rounds) >= 1)) {
  console.error(`Usage: npm run bench -- [--rounds N] [${Object.keys(SUITES).join(" | ")}]…`);
  process.exit(2);
}

const installed = require("./package-lock.json").packages;
console.log(
  `Node ${process.version} on ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.type()} ${os.arch()}.`,
);
console.log(
  Object.keys(dependencies)
    .map((name) => `${name} ${installed[`node_modules/${name}`].version}`)
    .join(", "),
);
if (!hasSpring) console.log("Spring is left out: it needs a JDK and Debian's libspring-context-java.");
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) SUITES[name](Number(values.rounds));
