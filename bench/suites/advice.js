const { alternate, execute, median, printTable, project, ratio, summary } = require("../harness");

const FILES = {
  "classes.ts": `export class Adder { add(a: number, b: number): number { return a + b; } }
export class Counter { calls = 0; count(): void { this.calls++; } }`,
  "beans.xml": `<beans xmlns:aop="http://www.springframework.org/schema/aop">
  <bean id="adder" class="./classes#Adder"/>
  <bean id="counter" class="./classes#Counter"/>
  <aop:config><aop:aspect ref="counter"><aop:before method="count" pointcut="bean(adder)"/></aop:aspect></aop:config>
</beans>`,
  "main.js": `const context = new (require("beanwire").ClassPathXmlApplicationContext)("beans.xml");
const counter = context.getBean("counter");
const target = new (context.getBean("adder").constructor)();
class Wrapper {
  constructor(target, counter) { this.target = target; this.counter = counter; }
  add(a, b) { this.counter.count(); return this.target.add(a, b); }
}
const adder = process.argv[2] === "by-hand" ? new Wrapper(target, counter) : context.getBean("adder");
const CALLS = 100_000;
function batch(adder) {
  let sum = 0;
  counter.calls = 0;
  for (let index = 0; index < CALLS; index++) sum = adder.add(sum, 1);
  if (sum !== CALLS || counter.calls !== CALLS) throw new Error("wrong");
  return CALLS;
}
let ns;
for (const duration of [300, 500]) {
  const began = performance.now();
  let calls = 0;
  while (performance.now() - began < duration) calls += batch(adder);
  ns = ((performance.now() - began) * 1e6) / calls;
}
console.log(JSON.stringify({ ns }));`,
};

exports.advice = (rounds) => {
  const root = project("advice", FILES);
  const entrants = Object.fromEntries(
    ["by-hand", "beanwire"].map((name) => [name, () => execute(root, ["main.js", name])]),
  );
  const samples = alternate("Advice", rounds, entrants);
  const base = median(samples.get("by-hand"), "ns");
  const rows = [...samples].map(([name, runs]) => [name, summary(runs, "ns", "ns"), ratio(median(runs, "ns"), base)]);
  printTable("A call through one before-advice", ["Wrapper", "Time", "Against by-hand"], rows);
};
