import fc from "fast-check";
import { BeansException } from "beanwire";
import { fuzzOptions } from "../support/fuzz";
import { aspect, findings, start } from "./support";

const name = fc.constantFrom(
  "*",
  "..",
  "String",
  "int[]",
  "Object",
  "value",
  "bank.Account",
  "bank..*",
  "Ledger+",
  "Overdrawn",
  "Audited",
  "a",
  "a.b",
  "constructor",
  "__proto__",
);
const names = fc.array(name, { maxLength: 2 }).map((some) => some.join());
const designator = fc.oneof(
  fc.tuple(name, name, names).map(([returns, method, parameters]) => `execution(${returns} ${method}(${parameters}))`),
  fc
    .tuple(
      fc.constantFrom(
        "within",
        "this",
        "target",
        "args",
        "bean",
        "@annotation",
        "@target",
        "aspects.Places.withdrawal",
      ),
      names,
    )
    .map(([word, inside]) => `${word}(${inside})`),
);
const pointcut = fc.oneof(
  designator,
  fc.tuple(designator, fc.constantFrom(" and ", " or ", " and !"), designator).map((parts) => parts.join("")),
);

test("a start fails with our error just where validate reports one, and otherwise every call works", async () => {
  await fc.assert(
    fc.asyncProperty(pointcut, fc.constantFrom("note", "text"), async (text, method) => {
      const beans = `<bean id="a" class="bank.Account"/><bean id="spy" class="advice.Spy"/>${aspect(`<aop:before method="${method}" pointcut="${text}"/>`)}`;
      const errors = (await findings(beans)).filter((found) => found.startsWith("error"));
      if (errors.length > 0) return void expect(() => start(beans)).toThrow(BeansException);
      const account = start(beans).getBean("a");
      for (const thing of [null, "text", [1], new Error(), Object.create(null)]) account.accept(thing);
      expect(await account.deposit(2).withdraw(1)).toBe(1);
    }),
    fuzzOptions(150),
  );
});
