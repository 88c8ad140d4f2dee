import path from "node:path";
import { ClassPathXmlApplicationContext } from "beanwire";
import { journal, script } from "../../fixtures/container/journal";
import { beansXml } from "./bean-files";
import { folderWith } from "./host";

export const FIXTURES = path.resolve(__dirname, "../../fixtures/container");

beforeEach(() => {
  journal.length = 0;
  script.at = undefined;
});

/** A bean file whose first bean is on line 2. */
export function beanFile(beans: string, attributes = "") {
  return path.join(folderWith({ "beans.xml": beansXml(beans, attributes) }), "beans.xml");
}

/** Every bean that has `open` and `release` gets them called. */
const DEFAULTS = `default-init-method="open" default-destroy-method="release"`;

export function contextOf(beans: string, options = {}): any {
  return new ClassPathXmlApplicationContext(beanFile(beans, DEFAULTS), { classpath: [FIXTURES], ...options });
}

export function createContext(beans: string, options = {}): Promise<any> {
  return ClassPathXmlApplicationContext.create(beanFile(beans, DEFAULTS), { classpath: [FIXTURES], ...options });
}

export { thrownBy } from "./thrown-by";

/** The journal's entries for these stages. */
export const entries = (...stages: string[]) => journal.filter((entry) => stages.includes(entry.split(" ")[0]));
