import path from "node:path";
import { ClassPathXmlApplicationContext, validate } from "beanwire";
import { log } from "../../fixtures/aop/log";
import { folderWith } from "../support/host";

export const FIXTURES = path.resolve(__dirname, "../../fixtures/aop");

const NAMESPACES = ["p", "aop", "tx", "cache", "task", "context"]
  .map((prefix) => `xmlns:${prefix}="http://www.springframework.org/schema/${prefix}"`)
  .join(" ");

beforeEach(() => void (log.length = 0));

/** Its first bean is on line 2. */
export const beansXml = (beans: string) =>
  `<beans xmlns="http://www.springframework.org/schema/beans" ${NAMESPACES}>\n${beans}\n</beans>`;

export const beanFile = (beans: string) => path.join(folderWith({ "beans.xml": beansXml(beans) }), "beans.xml");

export function start(beans: string, options = {}): any {
  return new ClassPathXmlApplicationContext(beanFile(beans), { classpath: [FIXTURES], ...options });
}

export function create(beans: string, options = {}): Promise<any> {
  return ClassPathXmlApplicationContext.create(beanFile(beans), { classpath: [FIXTURES], ...options });
}

/** Each as "severity code file:line message". */
export async function findings(beans: string, options = {}) {
  const { diagnostics } = await validate(beanFile(beans), { classpath: [FIXTURES], ...options });
  return diagnostics.map(
    ({ severity, code, file, line, message }) => `${severity} ${code} ${path.basename(file)}:${line} ${message}`,
  );
}

export const aspect = (advice: string, ref = "spy") =>
  `<aop:config><aop:aspect ref="${ref}">${advice}</aop:aspect></aop:config>`;
