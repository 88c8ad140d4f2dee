import { homedir } from "node:os";
import { failureOf, withVariables } from "../../test/support/host";
import { DEFAULT_LIMITS } from "../errors/limits";
import { Environment } from "./environment";
import { matchesProfiles, profileNames } from "./profiles";

describe("placeholders", () => {
  const properties = { a: 1, stage: "dev", "url.dev": "h:${port:80}", "x:y": "whole", empty: "", escaped: "\\${a}" };
  const environment = new Environment({ properties });

  test.each([
    ["${a}$<a>${a}", "111"],
    ["${url.${stage}} $<url.$<stage>> ${url.$<stage>}", "h:80 h:80 h:80"],
    ["${no:${nor:a:b}}|$<no:>|${empty:x}", "a:b||"],
    ["${url.${no:dev}:other}", "h:80"],
    ["${a:${no}}", "1"],
    ["${no:{b}} $<no:<b>>", "{b} <b>"],
    ["${x:y}", "whole"],
    ["\\${a} \\$<a> ${escaped} \\$5", "${a} $<a> ${a} \\$5"],
    ["$< ${a} ${a", "$< 1 ${a"],
    ["${constructor:x}${__proto__:y}", "xy"],
  ])("resolves %s", (text, expected) => expect(environment.resolveRequiredPlaceholders(text)).toBe(expected));

  test("leaves or reports a missing key", () => {
    expect(environment.resolvePlaceholders("${a} ${url.${no}}")).toBe("1 ${url.${no}}");
    expect(environment.resolver().resolve("${no} ${url.${nor}} ${no}").missing).toEqual([
      { key: "no" },
      { key: "nor" },
    ]);
    const { message } = failureOf(() => environment.getRequiredProperty("url.dve"));
    expect(message).toMatch(/Did you mean "url.dev"[^]*systemProperties, systemEnvironment[^]*URL_DVE/);
  });

  test("does not show a piece of a secret as a key", () => {
    const secretive = new Environment({ properties: { "db.password": "a${hunter2}" } });
    expect(failureOf(() => secretive.getProperty("db.password")).message).not.toContain("hunter2");
  });

  test("names a cycle", () => {
    const error = failureOf(() =>
      new Environment({ properties: { x: "${y}", y: "${x:1}" } }).resolvePlaceholders("${x}"),
    );
    expect(error).toMatchObject({ code: "circular-placeholder", message: expect.stringContaining("x → y → x") });
  });

  test.each(["", "x"])("stops a doubling of %j", (seed) => {
    const doubling = Array.from({ length: 40 }, (_, n) => [`k${n + 1}`, `\${k${n}}\${k${n}}`]);
    const bomb = new Environment({ properties: { k0: seed, ...Object.fromEntries(doubling) } });
    expect(bomb.getProperty("k3")).toBe(seed.repeat(8));
    expect(failureOf(() => bomb.getProperty("k40")).message).toContain("limits.placeholderExpansion");
  });

  test("nests up to the limit, and never overflows the stack", () => {
    const nested = (depth) => `${"${no:".repeat(depth)}x${"}".repeat(depth)}`;
    expect(environment.resolvePlaceholders(nested(DEFAULT_LIMITS.nesting))).toBe("x");
    expect(failureOf(() => environment.resolvePlaceholders(nested(DEFAULT_LIMITS.nesting + 1))).message).toContain(
      "limits.nesting",
    );
    const chain = Object.fromEntries(Array.from({ length: 50_000 }, (_, n) => [n, `\${${n + 1}}`]));
    const raised = new Environment({ properties: chain, limits: { ...DEFAULT_LIMITS, nesting: 1e9 } });
    expect(failureOf(() => raised.getProperty("0")).code).toBe("limit-exceeded");
  });
});

describe("sources", () => {
  test("come in order, with relaxed variable names and Java's properties", () => {
    withVariables({ APP_DB_HOST: "variable", APP_MAX_SIZE: "5" }, () => {
      const environment = new Environment({ properties: { "app.db.host": "given" } });
      expect(environment.resolvePlaceholders("${app.db.host} ${app.max-size}")).toBe("given 5");
      expect(environment.systemProperties).toMatchObject({ "app.db.host": "given", "user.home": homedir() });
      expect(environment.systemEnvironment.APP_MAX_SIZE).toBe("5");
      expect(environment.getProperty("APP_MAX_SIZE\0x", "none")).toBe("none");
    });
  });

  test("can be rearranged", () => {
    const environment = new Environment();
    const sources = environment.getPropertySources();
    const named = (name) => ({ name, getProperty: (key) => (key === "who" ? name : undefined) });
    sources.addLast(named("a"));
    sources.addBefore("a", named("b"));
    sources.addAfter("systemProperties", named("a"));
    sources.replace("systemEnvironment", named("c"));
    sources.addFirst(named("b"));
    expect([...sources].map(({ name }) => name)).toEqual(["b", "systemProperties", "a", "c"]);
    sources.remove("b");
    expect(new Environment({ parent: environment }).getProperty("who")).toBe("a");
    expect(failureOf(() => sources.addAfter("none", named("d"))).code).toBe("invalid-options");
  });
});

describe("profiles", () => {
  test("come from the option, else the property, else the defaults, and from the parent", () => {
    const properties = { "spring.profiles.active": "a, b" };
    const parent = new Environment({ properties, profiles: [] });
    expect(parent.getActiveProfiles()).toEqual(["a", "b"]);
    expect(new Environment({ properties, profiles: ["c"] }).getActiveProfiles()).toEqual(["c"]);
    expect(new Environment({ parent, profiles: ["c"] }).getActiveProfiles()).toEqual(["c", "a", "b"]);
    expect(new Environment().acceptsProfiles("default")).toBe(true);
    expect(new Environment({ properties: { "spring.profiles.default": "d" } }).acceptsProfiles("d & !default")).toBe(
      true,
    );
    parent.addActiveProfile("e");
    expect(parent.getActiveProfiles()).toEqual(["a", "b", "e"]);
    expect(failureOf(() => parent.setActiveProfiles("!a")).code).toBe("invalid-profile");
  });

  const matches = (expression) => matchesProfiles(expression, (name) => name === "a" || name === "b");
  test.each(["", "a", "x,a", "x; a", "x a", "!x", "a & b", "x|a", "(x | a) & !(x & b)", "x, a & b"])(
    "%j holds",
    (text) => {
      expect(matches(text)).toBe(true);
    },
  );
  test.each(["x", "!a", "a & x", "x y", "!(a | x)"])("%j does not hold", (text) => expect(matches(text)).toBe(false));
  test.each(["a & b | x", "a | b & x", "(a", "a)", "a &", "!", "()", "(a, b)", "a && b", "(".repeat(50_000)])(
    "refuses a broken expression (%#)",
    (text) => expect(matches(text)).toMatchObject({ code: "invalid-profile" }),
  );
  test("lists names", () => expect(profileNames("!a,(b|a) & c")).toEqual(["a", "b", "c"]));
});
