import fs from "node:fs";
import { beansXml } from "../support/bean-files";
import { beanwire } from "../support/cli";
import { REPOSITORY, scratchProject } from "../support/scratch-project";

const project = scratchProject({
  "beans.xml": beansXml(`<context:component-scan base-package="./app"/>`),
  "app/beans.ts": `
    import { Autowired, Bean, Component, ConditionalOnProperty, Configuration, Value } from "beanwire/decorators";
    export class Cache {}
    @Configuration()
    export class Caching {
      @Bean() @ConditionalOnProperty("cache.token") cache(): Cache { return new Cache(); }
      @Bean() @ConditionalOnProperty("spare.on") spare(): Cache { return new Cache(); }
    }
    @Component() @ConditionalOnProperty("shop.on")
    export class Shop {
      @Autowired() cache!: Cache;
      @Value("\${cache.token}") credential!: string;
    }`,
});
fs.mkdirSync(project.file("node_modules"));
fs.symlinkSync(REPOSITORY, project.file("node_modules/beanwire"), "junction");

function inspect(...args: string[]) {
  const result = beanwire(project, ["inspect", "-D", "cache.token=s3cret", "-D", "shop.on=true", ...args]);
  expect(result.stdout + result.stderr).not.toContain("s3cret");
  return result;
}

test("the listing says which conditions matched and why", () => {
  const { status, stdout } = inspect();
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Shop +@?ConditionalOnProperty.* matched +shop.on is "true"/m);
  expect(stdout).toMatch(/^Caching.spare .* not matched +.*spare.on/m);
});

test.each([
  ["shop", "Shop"],
  ["cache", "Caching.cache"],
])("--bean %s has the conditions of %s alone", (name, subject) => {
  const { bean } = JSON.parse(inspect("--bean", name, "--format", "json").stdout);
  expect(bean.conditions).toMatchObject([{ subject, outcome: "matched" }]);
});

test("--bean explains injected members", () => {
  expect(inspect("--bean", "shop").stdout).toMatch(
    /cache = autowired +\(app\/beans.ts:11\)\n +cache: the only bean of its type\n +credential = "\*{6}"/,
  );
});

test("--bean says which condition ruled a bean out", () => {
  expect(inspect("--bean", "spare").stderr).toMatch(/No bean is named "spare".* on Caching.spare did not match/);
});

test("a Bean method's bean needs its configuration, and not the other way round", () => {
  const { stdout } = beanwire(project, ["graph", "-D", "cache.token=on", "--format", "json"]);
  expect(JSON.parse(stdout).edges).toMatchObject([{ from: "cache", to: "caching" }]);
  expect(inspect("--bean", "caching").stdout).toMatch(/scope: singleton\n\nNeeded by\n +cache, as factory-bean .*\n$/);
});
