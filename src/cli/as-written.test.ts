import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { beansXml } from "../../test/support/bean-files";
import { describeAsWritten, type AsWrittenOptions } from "./as-written";

const folder = mkdtempSync(path.join(tmpdir(), "beanwire-written-"));
const file = path.join(folder, "beans.xml");
afterAll(() => rmSync(folder, { recursive: true }));

function describeBody(body: string, options?: AsWrittenOptions) {
  writeFileSync(file, beansXml(body));
  return JSON.parse(JSON.stringify(describeAsWritten(file, options)));
}

test("gives the one file as it stands", () => {
  const body = `<import resource="\${unset}.xml"/><x:thing/><alias name="a" alias="b"/>
<bean id="a" parent="absent" c:_0="" p:__proto__="\${key}"><property name="v"><list><null/><x:thing/><ref bean="r"/></list></property><aop:scoped-proxy/></bean>
<beans profile="dev"><util:list id="l"/></beans>`;
  const properties = { ["__proto__"]: "${key}", v: { list: [null, { foreign: true }, { ref: "r" }] } };
  const constructorArgs = [{ index: 0, value: "" }];
  expect(describeBody(body)).toEqual({
    file,
    beans: [
      { element: "bean", name: "a", aliases: ["b"], parent: "absent", properties, constructorArgs, line: 3, column: 1 },
    ],
  });
  expect(describeBody(body, { profiles: ["dev"] }).beans[1]).toMatchObject({
    element: "util:list",
    value: { list: [] },
  });
});

test("gives the first error of a file that is refused, or missing", () => {
  expect(describeBody("<bean/>")).toMatchObject({
    file,
    error: expect.any(String),
    code: "invalid-definition",
    line: 2,
  });
  expect(describeAsWritten(path.join(folder, "absent.xml"))).toMatchObject({ code: "resource-not-found" });
});

test("passes over aspects, sound or not", () => {
  const body = `<bean id="a" class="x.A"/><aop:config><aop:aspect ref="a"><aop:before method="m"/></aop:aspect></aop:config>`;
  expect(describeBody(body).beans).toMatchObject([{ name: "a" }]);
});
