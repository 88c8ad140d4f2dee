// One measurement in a process of its own: node measure.js <contender> <work>, in the folder of a shape.
const path = require("node:path");

const [contender, work] = process.argv.slice(2);
const WARM_UP_MS = 300;
const MEASURE_MS = 500;

/** Results go here, so that the compiler cannot drop the work that made them. */
const kept = new Array(128);

function check(condition, what) {
  if (!condition) throw new Error(`${contender} is wrong: ${what}`);
}

function checkObject(shape, classes, object, name) {
  const { type, needs } = shape.beans[Number(name.slice(1))];
  check(object instanceof classes[type], `the class of ${name}`);
  return needs.map((other, index) => [index === 0 ? object.first : object.second, other]);
}

async function checkSingletons(shape, classes, get) {
  for (const { name } of shape.beans) {
    for (const [held, other] of checkObject(shape, classes, get(name), name))
      check(held === get(other), `${other} in ${name}`);
  }
}

async function checkGraph(shape, classes, get) {
  const root = shape.beans.at(-1).name;
  const pending = [
    [await get(root), root],
    [await get(root), root],
  ];
  for (const [object, name] of pending) pending.push(...checkObject(shape, classes, object, name));
  check(new Set(pending.map(([object]) => object)).size === 2 * shape.beans.length, "new objects each time");
}

function batchOf(get, keys) {
  if (get(keys[0]) instanceof Promise) {
    return async () => {
      for (let index = 0; index < 100; index++) kept[index] = await get(keys[index]);
      return 100;
    };
  }
  return () => {
    for (let round = 0; round < 20; round++) for (let index = 0; index < 100; index++) kept[index] = get(keys[index]);
    return 2000;
  };
}

async function nanosecondsPerCall(get, keys) {
  const batch = batchOf(
    get,
    Array.from({ length: 100 }, (_, index) => keys[index % keys.length]),
  );
  let result;
  for (const duration of [WARM_UP_MS, MEASURE_MS]) {
    const began = performance.now();
    let calls = 0;
    while (performance.now() - began < duration) calls += await batch();
    result = ((performance.now() - began) * 1e6) / calls;
  }
  return result;
}

async function main() {
  const shape = require(path.resolve("shape.json"));
  const classes = require(path.resolve("dist/classes.js"));
  const byClass = work === "by-class";
  const keyOf = (name) => (byClass ? classes[name.replace("b", "C")] : name);
  const get = await require(`./contenders/${contender}`).build({ ...shape, classes, keyOf, warm: work !== "cold" });
  const verify = () => (work === "graph" ? checkGraph : checkSingletons)(shape, classes, (name) => get(keyOf(name)));
  await verify();
  let ns;
  if (work !== "cold") {
    ns = await nanosecondsPerCall(
      get,
      (work === "graph" ? shape.beans.slice(-1) : shape.beans).map(({ name }) => keyOf(name)),
    );
    await verify();
  }
  require("node:fs").writeSync(1, `${JSON.stringify({ ns, kib: process.resourceUsage().maxRSS })}\n`);
}

void main();
