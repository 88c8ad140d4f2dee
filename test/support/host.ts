import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { BeanDefinition } from "../../src/definitions/bean-definition";
import { DefinitionRegistry } from "../../src/definitions/registry";
import { Environment } from "../../src/environment/environment";
import { BeansException, exceptionFor } from "../../src/errors/exceptions";
import { DEFAULT_LIMITS } from "../../src/errors/limits";
import { ResourceLoader } from "../../src/resources/resource-loader";

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A temporary folder that holds these files. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "beanwire é ")));
  folders.push(folder);
  for (const [name, content] of Object.entries<any>(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

/** The exception of ours that `action` throws. */
export function failureOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof BeansException) return error;
    throw error;
  }
  throw new Error("Nothing was thrown.");
}

/** A definition host without a factory. It collects problems as `validate` does, unless `throwing`. */
export function testHost({ files = {}, properties = {}, throwing = false } = {}) {
  const folder = folderWith(files);
  const [errors, warnings] = [[], []];
  const problems = {
    thorough: !throwing,
    warn: (problem) => warnings.push(problem),
    error(problem) {
      if (throwing) throw exceptionFor(problem);
      errors.push(problem);
    },
  };
  const host = {
    registry: new DefinitionRegistry(problems),
    environment: new Environment({ properties }),
    resources: new ResourceLoader({ classpath: [folder] }),
    limits: DEFAULT_LIMITS,
    problems,
    unresolved: new Set<string>(),
  };
  let line = 0;
  const nextPosition = () => ({ file: path.join(folder, "config", "beans.xml"), line: ++line, column: 1 });
  /** Registers a bean with text properties. The bean and each property take a line of their own. */
  const define = (name, texts = {}, fields = {}) => {
    const definition = Object.assign(new BeanDefinition("app.Thing"), { position: nextPosition() });
    definition.properties = Object.entries<any>(texts).map(([property, text]) => {
      const position = nextPosition();
      return { name: property, position, value: { kind: "text", text, position } };
    });
    host.registry.register(name, Object.assign(definition, fields));
    return definition;
  };
  /** Sets a helper up as the container would. */
  const wire = (helper, values = {}) => {
    const name = host.registry.generateName("helper");
    define(name, Object.fromEntries(Object.entries(values).filter(([, value]) => typeof value === "string")));
    for (const [property, value] of Object.entries(values)) {
      const setter = `set${property[0].toUpperCase()}${property.slice(1)}`;
      if (setter in helper) helper[setter](value);
      else helper[property] = value;
    }
    helper.setBeanName(name);
    helper.setBeanFactory({ host });
    return helper;
  };
  return { host, folder, errors, warnings, define, wire };
}

export function textsOf(definition) {
  return Object.fromEntries(definition.properties.map(({ name, value }) => [name, value.text ?? null]));
}

/** Runs `action` with these environment variables set. */
export function withVariables(variables, action) {
  const before = Object.keys(variables).map((name) => [name, process.env[name]]);
  Object.assign(process.env, variables);
  try {
    return action();
  } finally {
    for (const [name, value] of before) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  }
}
