// The application that `beanwire init` writes. It works in a CommonJS package and in an ES module package alike.

export interface StarterFile {
  /** With forward slashes. */
  readonly name: string;
  readonly content: string;
  /** The beans do not start without exactly this content. Any other file gives way to the user's own. */
  readonly essential: boolean;
}

const BEANS = `<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:context="http://www.springframework.org/schema/context">

  <context:property-placeholder location="app.properties"/>

  <!-- The parameter is a number, so the text is converted to one. -->
  <bean id="greeter" class="./src/friendly-greeter#FriendlyGreeter">
    <constructor-arg name="greeting" value="\${app.greeting}"/>
    <constructor-arg name="excitement" value="\${app.excitement:1}"/>
  </bean>

  <!-- byType gives its "greeter" field the one bean that implements Greeter. -->
  <bean id="welcome" class="./src/welcome#Welcome" autowire="byType" init-method="sayHello">
    <property name="guest" value="world"/>
  </bean>
</beans>
`;

const PROPERTIES = `# An environment variable such as APP_GREETING wins over this file.
app.greeting=Hello
`;

const GREETER = `export interface Greeter {
  greet(name: string): string;
}
`;

const FRIENDLY_GREETER = `import type { Greeter } from "./greeter.js";

export class FriendlyGreeter implements Greeter {
  constructor(
    private readonly greeting: string,
    private readonly excitement: number,
  ) {}

  greet(name: string): string {
    return \`\${this.greeting}, \${name}\${"!".repeat(this.excitement)}\`;
  }
}
`;

const WELCOME = `import type { Greeter } from "./greeter.js";

export class Welcome {
  greeter!: Greeter;
  guest!: string;

  sayHello(): void {
    console.log(this.greeter.greet(this.guest));
  }
}
`;

const MAIN = `import { ClassPathXmlApplicationContext } from "beanwire";
import { FriendlyGreeter } from "./friendly-greeter.js";

async function main(): Promise<void> {
  const context = await ClassPathXmlApplicationContext.create("beans.xml");
  try {
    console.log(context.getBean(FriendlyGreeter).greet("main.ts"));
  } finally {
    await context.close();
  }
}

void main();
`;

const TSCONFIG = {
  compilerOptions: {
    target: "es2022",
    module: "nodenext",
    types: ["node"],
    rootDir: "src",
    outDir: "dist",
    strict: true,
    skipLibCheck: true,
  },
  include: ["src"],
};

function packageManifest(folderName: string): object {
  const own = require("../../../package.json") as { version: string; dependencies: Record<string, string> };
  const tools = ["@types/node", "tsx", "typescript"];
  const name = folderName
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "");
  return {
    // npm refuses to install a package under one of the same name.
    name: name === "" || name === "beanwire" ? "beanwire-app" : name,
    private: true,
    scripts: { start: "tsx src/main.ts", validate: "beanwire validate beans.xml", build: "tsc" },
    dependencies: { beanwire: `^${own.version}` },
    devDependencies: Object.fromEntries(tools.map((tool) => [tool, own.dependencies[tool]])),
  };
}

export function starterFiles(folderName: string): StarterFile[] {
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  return [
    { name: "beans.xml", content: BEANS, essential: true },
    { name: "app.properties", content: PROPERTIES, essential: true },
    { name: "src/greeter.ts", content: GREETER, essential: true },
    { name: "src/friendly-greeter.ts", content: FRIENDLY_GREETER, essential: true },
    { name: "src/welcome.ts", content: WELCOME, essential: true },
    { name: "src/main.ts", content: MAIN, essential: false },
    { name: "package.json", content: json(packageManifest(folderName)), essential: false },
    { name: "tsconfig.json", content: json(TSCONFIG), essential: false },
  ];
}
