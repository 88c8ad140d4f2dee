// The text of the compiled module and of its declarations. Whatever the user wrote enters them only in string literals.
import path from "node:path";
import { COMPILED_FORMAT } from "../runtime/compiled/stored-context";
import { KNOWN_TYPE } from "./bean-types";
import type { OutputFile } from "./output-file";

/** It also tells a file that compiling may replace from one of the user's own. */
export const HEADING = "// Written by `beanwire compile`. Do not edit it: compile again.";

const CHARSETS = '"beanwire/runtime/charsets"';

const PREAMBLE = [HEADING, "/* eslint-disable */", "// @ts-nocheck"];

export interface ModuleContent {
  readonly specifiers: readonly string[];
  readonly json: string;
  readonly mark: string;
  readonly needsCharsets: boolean;
  readonly beans: ReadonlyMap<string, string>;
}

/** In single quotes, since JSON is full of double ones; and in ASCII, which V8 reads fastest. */
function literal(json: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `'${json.replace(/[\\']/g, "\\$&").replace(/[^ -~]/g, escape)}'`;
}

function beansInterface({ beans }: ModuleContent): string[] {
  return [
    'import type { CompiledContext, CompiledContextOptions } from "beanwire/runtime";',
    "",
    KNOWN_TYPE,
    "",
    "/** The type of each bean, by its name. */",
    "export interface Beans {",
    ...Array.from(beans, ([name, type]) => `  ${JSON.stringify(name)}: ${type};`),
    "}",
    "",
    "export type Context = CompiledContext<Beans>;",
    "",
  ];
}

const FUNCTIONS = [
  ["createContext", "Context", "Starts the context. If any bean awaits as it starts, write `await createContext()`."],
  ["createContextAsync", "Promise<Context>", "Like `createContext`, but it always gives a promise."],
] as const;

function locationLines({ isEsModule }: OutputFile): string[] {
  return [
    "function location() {",
    "  // A bundle in the other module format does not have it.",
    "  try {",
    `    return ${isEsModule ? "import.meta.url" : "__filename"};`,
    "  } catch {",
    "    return undefined;",
    "  }",
    "}",
  ];
}

function exportLines(out: OutputFile): string[] {
  return FUNCTIONS.flatMap(([name, result, comment]) => {
    const call = `runtime.${name}(compiled, options)`;
    if (!out.isTypeScript && !out.isEsModule) return [`exports.${name} = (options) => ${call};`];
    const signature = out.isTypeScript ? `(options?: CompiledContextOptions): ${result}` : "(options)";
    return [`/** ${comment} */`, `export function ${name}${signature} {`, `  return ${call};`, "}"];
  });
}

export function moduleText(out: OutputFile, content: ModuleContent): string {
  const usesImport = out.isEsModule || out.isTypeScript;
  const specifiers = content.specifiers.map((specifier) => JSON.stringify(specifier));
  const imports = usesImport
    ? [
        'import * as runtime from "beanwire/runtime";',
        ...specifiers.map((one, at) => `import * as m${at} from ${one};`),
      ]
    : ['"use strict";', 'const runtime = require("beanwire/runtime");'];
  return [
    ...PREAMBLE,
    ...imports,
    ...(content.needsCharsets ? [usesImport ? `import ${CHARSETS};` : `require(${CHARSETS});`] : []),
    ...(out.isTypeScript ? beansInterface(content) : [""]),
    ...locationLines(out),
    "",
    "const compiled = {",
    `  format: ${COMPILED_FORMAT},`,
    `  file: ${JSON.stringify(path.relative(out.root, out.file).split(path.sep).join("/"))},`,
    "  location: location(),",
    ...(usesImport ? ["  namespaces: true,"] : []),
    "  modules: [",
    ...specifiers.map((one, at) => `    () => ${usesImport ? `m${at}` : `require(${one})`},`),
    "  ],",
    `  mark: ${JSON.stringify(content.mark)},`,
    `  data: ${literal(content.json)},`,
    "};",
    "",
    ...exportLines(out),
    "",
  ].join("\n");
}

export function declarationsText(content: ModuleContent): string {
  const functions = FUNCTIONS.flatMap(([name, result, comment]) => [
    `/** ${comment} */`,
    `export declare function ${name}(options?: CompiledContextOptions): ${result};`,
  ]);
  return [...PREAMBLE, ...beansInterface(content), ...functions, "export {};", ""].join("\n");
}
