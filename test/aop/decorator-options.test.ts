import { validate } from "beanwire";
import { decoratedProject } from "../decorators/project";
import { beansXml } from "./support";

const MISTAKES = [
  ["@a.Cacheable", "@Cacheable() needs its parentheses."],
  ["@a.Scheduled", "@Scheduled() needs its parentheses."],
  [`@a.Cacheable({ cacheNames: "a", unles: "true" })`, 'has no option "unles". Did you mean "unless"?'],
  [`@a.Cacheable({ cacheNames: "a", value: "b" })`, 'takes "value" or "cacheNames", not both.'],
  [`@a.Cacheable(nameOf("postgres://me:s3cret@db/shop"))`, 'cannot take nameOf("postgres://me:******@db/shop")'],
];

test("mistakes in the options of a decorator are reported at its line", async () => {
  const project = decoratedProject({
    "beans.xml": beansXml(`<cache:annotation-driven/><task:annotation-driven/><aop:aspectj-autoproxy/>
      <bean id="cacheManager" class="beanwire/aop#LruCacheManager"/>
      <bean class="./src/beans#Shop"/><bean class="./src/beans#Audit"/>`),
    "src/beans.ts": [
      `import * as a from "beanwire/aop"; declare function nameOf(url: string): string; export class Shop {`,
      ...MISTAKES.map(([decorator], index) => `${decorator} method${index}(): void {}`),
      "} @a.Aspect export class Audit {}",
    ].join("\n"),
  });
  const { diagnostics } = await validate(project.file("beans.xml"));
  expect(diagnostics.toSorted((a, b) => a.line - b.line)).toMatchObject(
    [...MISTAKES.map(([, message]) => message), "@Aspect() needs its parentheses."].map((message, index) => ({
      code: "invalid-decorator",
      line: index + 2,
      message: expect.stringContaining(message),
    })),
  );
});
