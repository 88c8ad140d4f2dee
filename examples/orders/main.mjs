// The entry of the production bundle. `beanwire compile` writes dist/context.js.
import { createContext } from "./dist/context.js";

async function main() {
  const context = await createContext();
  context.registerShutdownHook();
  context.getBean("logger").info({ port: context.getBean("http").getPort() }, "listening");
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
